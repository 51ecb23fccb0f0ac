#include "krun/cli/host/cli_host.hpp"

#include "krun/cli/host/host_memory.hpp"
#include "krun/cli/host/node/node_host.hpp"
#include "krun/cli/host/standard_streams.hpp"
#include "krun/wasm/script.hpp"

namespace krun {
namespace {

// It leaves the editing of a line to the terminal.
class CliHost final : public WithStandardStreams<NodeHost> {
 public:
  bool wait_for_input(double seconds) override { return script::call("waitForInput", {seconds}) != 0; }

  std::string edit_line(const std::string& prompt) override {
    write_stderr(prompt);
    return script::call_for_text("readLine").value_or("");
  }

 protected:
  bool poll_for_interrupt() const override { return script::krun_is_interrupted(); }
  void clear_polled_interrupt() override { script::call("clearInterrupt"); }
};

}  // namespace

Host& cli_host() {
  static CliHost host;
  return host;
}

uint64_t host_memory(const std::string& /*root*/) { return static_cast<uint64_t>(script::call("memory")); }

}  // namespace krun
