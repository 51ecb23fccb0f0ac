#include "krun/cli/host/cli_host.hpp"

#include <dlfcn.h>
#include <poll.h>
#include <sys/auxv.h>
#include <unistd.h>
#include <filesystem>

#include "krun/cli/host/line_editor.hpp"
#include "krun/cli/host/memory.hpp"
#include "krun/cli/host/output.hpp"
#include "krun/cli/host/watchdog.hpp"
#include "krun/posix/posix_host.hpp"

namespace krun {
namespace {

class CliHost final : public PosixHost {
 public:
  void write_file(const std::string& path, std::string_view text) override { krun::write_file(path, text); }
  void write_output(std::string_view text) override { write_stdout(text); }
  void flush_output() override { flush_stdout(); }
  void write_message(std::string_view text) override { write_stderr(text); }
  void report(const kcore::Diagnostic& diagnostic) override { print_diagnostic(diagnostic); }
  bool messages_have_color() override { return message_style().color; }

  void show_progress(std::string_view line) noexcept override {
    if (isatty(STDERR_FILENO) == 0) return;
    write_all(STDERR_FILENO, "\r\033[K");
    write_all(STDERR_FILENO, line);
  }

  bool wait_for_input(double seconds) override {
    pollfd input{.fd = STDIN_FILENO, .events = POLLIN};
    return poll(&input, 1, static_cast<int>(seconds * 1000)) != 0;
  }

  bool input_is_terminal() override { return isatty(STDIN_FILENO) != 0; }
  std::string edit_line(const std::string& prompt) override { return read_edited_line(prompt); }

  bool timed_out() override { return krun::timed_out(); }
  bool memory_limit_was_reached() override { return krun::memory_limit_was_reached(); }

  // A static binary has no dynamic linker.
  bool can_load_plugins() override { return getauxval(AT_BASE) != 0; }

  // The build tree has the layout of an installation.
  std::string plugin_folder() override {
    std::error_code error;
    return std::filesystem::read_symlink("/proc/self/exe", error).parent_path().parent_path() / KRUN_PLUGIN_FOLDER;
  }

  const krun_plugin* load_plugin(const std::string& path) override {
    if (!can_load_plugins()) throw std::runtime_error("this krun is linked statically");
    // With a bare name, dlopen would search the system's folders.
    void* library = dlopen(std::filesystem::absolute(path).c_str(), RTLD_NOW | RTLD_LOCAL);
    if (library == nullptr) throw std::runtime_error(dlerror());
    const auto get_plugin = reinterpret_cast<decltype(&krun_get_plugin)>(dlsym(library, "krun_get_plugin"));
    if (get_plugin == nullptr) throw std::runtime_error("it has no function krun_get_plugin");
    return get_plugin();
  }
};

// Not a static of the function below, since signal handlers call that.
CliHost the_host;

}  // namespace

Host& cli_host() { return the_host; }

}  // namespace krun
