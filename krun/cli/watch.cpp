// --watch: runs again whenever a file of the run is saved.
#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

#include "krun/cli/commands.hpp"
#include "krun/cli/host/child.hpp"
#include "krun/cli/host/cli_host.hpp"
#include "krun/cli/host/file_changes.hpp"
#include "krun/cli/host/output.hpp"
#include "krun/cli/host/process.hpp"
#include "krun/session/kompiled.hpp"
#include "krun/session/session.hpp"

namespace krun {
namespace {

// Asking by name a few times a second also sees editors that save by renaming, and files on shared drives.
constexpr int kPollMilliseconds = 100;

using Stamps = std::map<std::string, std::optional<FileStamp>>;

Stamps stamps_of(const std::set<std::string>& paths) {
  Stamps stamps;
  for (const std::string& path : paths) stamps[path] = stamp_of(path);
  return stamps;
}

// Of a definition that does not load, the files with errors are the ones that will be edited.
Message files_of_definition(const Options& options) {
  Message paths;
  try {
    const DefinitionPlace place = locate_definition(cli_host(), options);
    paths.push_back(place.name);
    kcore::Diagnostics remarks;
    const std::unique_ptr<kcore::Definition> definition = load_definition(cli_host(), place, remarks);
    for (const Source& source : definition->sources) paths.push_back(source->path());
  } catch (const kcore::Error& error) {
    for (const kcore::Diagnostic& diagnostic : error.diagnostics()) paths.push_back(diagnostic.path);
  }
  return paths;
}

void add_files_of_definition(const Options& options, std::set<std::string>& paths) {
  Child loader([&](int pipe) {
    send(pipe, files_of_definition(options));
    return kSuccess;
  });
  for (const Message& message : loader.finish().messages) paths.insert(message.begin(), message.end());
}

void say(const std::string& text) { print_diagnostic({kcore::Severity::Note, {}, text}); }

// Gives the file that changed, or nothing after a signal to end. A run that is still going is ended.
std::optional<std::string> run_until_change(const std::set<std::string>& paths, const std::function<int()>& run_once) {
  const Stamps before = stamps_of(paths);
  std::optional<Child> run(std::in_place, [&](int) { return run_once(); });
  Stamps seen = before;
  while (!end_was_requested()) {
    const std::vector<const Child*> running(run ? 1 : 0, run ? &*run : nullptr);
    if (!Child::wait_for_any(running, kPollMilliseconds).empty() && run) {
      const Ending ending = run->finish();
      run.reset();
      const std::string how =
          ending.signal ? fmt::format("signal {}", ending.signal) : fmt::format("status {}", ending.exit_status);
      if (!end_was_requested())
        say(fmt::format("the run ended with {}; waiting for a file to be saved (Ctrl-C to stop)", how));
    }
    // Waiting for one quiet interval keeps a half-written file from being read.
    const Stamps previous = std::exchange(seen, stamps_of(paths));
    if (seen == previous && seen != before) return std::mismatch(seen.begin(), seen.end(), before.begin()).first->first;
  }
  return std::nullopt;
}

}  // namespace

int watch_command(const Options& options, const std::function<int()>& run_once) {
  if (options.program == "-") throw kcore::Error({}, "--watch needs the program in a file");
  if (options.steps.debug) throw kcore::Error({}, "--watch and --debug exclude each other");
  std::set<std::string> paths = {options.program.value_or(""), options.expect_file};
  const InputRewinder input;
  catch_ending_signals();
  while (!end_was_requested()) {
    add_files_of_definition(options, paths);
    input.rewind();
    if (const std::optional<std::string> changed = run_until_change(paths, run_once))
      say(*changed + " has changed; running again");
  }
  return kInterrupted;
}

}  // namespace krun
