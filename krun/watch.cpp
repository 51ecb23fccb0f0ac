// --watch: runs again whenever a file of the run is saved.
#include <fmt/core.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <map>
#include <set>
#include <tuple>

#include "krun/commands.hpp"
#include "krun/kompiled.hpp"
#include "krun/system/child.hpp"
#include "krun/system/output.hpp"

namespace krun {
namespace {

// Asking by name a few times a second also sees editors that save by renaming, and files on shared drives.
constexpr int kPollMilliseconds = 100;

using Stamp = std::tuple<ino_t, off_t, time_t, long>;
using Stamps = std::map<std::string, std::optional<Stamp>>;

volatile std::sig_atomic_t should_end = 0;

void on_ending_signal(int) { should_end = 1; }

void handle_ending_signals(void (*handler)(int)) {
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) std::signal(signal, handler);
}

Stamps stamps_of(const std::set<std::string>& paths) {
  Stamps stamps;
  for (const std::string& path : paths) {
    struct stat status {};
    stamps[path] = std::nullopt;
    if (stat(path.c_str(), &status) != 0 || !S_ISREG(status.st_mode)) continue;
    stamps[path] = Stamp(status.st_ino, status.st_size, status.st_mtim.tv_sec, status.st_mtim.tv_nsec);
  }
  return stamps;
}

// Of a definition that does not load, the files with errors are the ones that will be edited.
Message files_of_definition(const Options& options) {
  Message paths;
  try {
    paths.push_back(locate_definition(options).name);
    kcore::Diagnostics remarks;
    const std::unique_ptr<kcore::Definition> definition = load_definition(options, remarks);
    for (const Source& source : definition->sources) paths.push_back(source->path());
  } catch (const kcore::Error& error) {
    for (const kcore::Diagnostic& diagnostic : error.diagnostics()) paths.push_back(diagnostic.path);
  }
  return paths;
}

void add_files_of_definition(const Options& options, std::set<std::string>& paths) {
  Child loader([&](int pipe) {
    handle_ending_signals(SIG_DFL);
    write_all(pipe, encode(files_of_definition(options)));
  });
  for (const Message& message : loader.finish().messages) paths.insert(message.begin(), message.end());
}

void say(const std::string& text) { print_diagnostic({kcore::Severity::Note, {}, text}); }

// Gives the file that changed, or nothing after a signal to end. A run that is still going is ended.
std::optional<std::string> run_until_change(const std::set<std::string>& paths, const std::function<int()>& run_once) {
  const Stamps before = stamps_of(paths);
  std::optional<Child> run(std::in_place, [&](int) {
    handle_ending_signals(SIG_DFL);
    _exit(run_once());
  });
  Stamps seen = before;
  while (should_end == 0) {
    pollfd end_of_run{.fd = run ? run->pipe() : -1, .events = POLLIN};
    if (poll(&end_of_run, 1, kPollMilliseconds) > 0 && run) {
      const Ending ending = run->finish();
      run.reset();
      const std::string how =
          ending.signal ? fmt::format("signal {}", ending.signal) : fmt::format("status {}", ending.exit_status);
      if (should_end == 0)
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
  const off_t start_of_input = lseek(STDIN_FILENO, 0, SEEK_CUR);
  handle_ending_signals(on_ending_signal);
  while (should_end == 0) {
    add_files_of_definition(options, paths);
    if (start_of_input >= 0) lseek(STDIN_FILENO, start_of_input, SEEK_SET);
    if (const std::optional<std::string> changed = run_until_change(paths, run_once))
      say(*changed + " has changed; running again");
  }
  return kInterrupted;
}

}  // namespace krun
