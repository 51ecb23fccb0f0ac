#include "krun/cli/host/cli_host.hpp"

#include <dlfcn.h>
#include <poll.h>
#include <unistd.h>
#include <filesystem>

#include "krun/cli/host/posix/executable.hpp"
#include "krun/cli/host/posix/line_editor.hpp"
#include "krun/cli/host/standard_streams.hpp"
#include "krun/posix/posix_host.hpp"

namespace krun {
namespace {

class CliHost final : public WithStandardStreams<PosixHost> {
 public:
  bool wait_for_input(double seconds) override {
    pollfd input{.fd = STDIN_FILENO, .events = POLLIN};
    return poll(&input, 1, static_cast<int>(seconds * 1000)) != 0;
  }

  std::string edit_line(const std::string& prompt) override { return read_edited_line(prompt); }

  bool can_load_plugins() override { return has_dynamic_linker(); }

  // The build tree has the layout of an installation.
  std::string plugin_folder() override { return executable_path().parent_path().parent_path() / KRUN_PLUGIN_FOLDER; }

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
