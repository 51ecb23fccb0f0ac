// The one entry of the playground's WebAssembly. A request and its answer are JSON, and `kind` says what is asked.
#include <memory>

#include "krun/lsp/server.hpp"
#include "krun/wasm/script.hpp"
#include "krun/web/page_host.hpp"
#include "krun/web/runs.hpp"

namespace krun::web {
namespace {

// A language server whose programs belong to one definition.
class PageServer {
 public:
  explicit PageServer(const std::string& definition)
      : server_(folder_, {.definition = definition}, [this](std::string_view message) { keep(message); }) {}

  // Gives an array of all that the server says to these messages.
  std::string exchange(const nlohmann::json& messages) {
    for (const nlohmann::json& message : messages) server_.receive(text_of(message));
    server_.publish();
    return "[" + std::exchange(sent_, {}) + "]";
  }

 private:
  void keep(std::string_view message) { sent_.append(sent_.empty() ? "" : ",").append(message); }

  EmptyFolder folder_;
  std::string sent_;
  lsp::Server server_;
};

std::string answer_to(const nlohmann::json& request) {
  static std::unique_ptr<PageServer> server;
  const std::string kind = request.at("kind");
  if (kind == "run") return run_for_page(request);
  if (kind == "record") return record_for_page(request);
  if (kind == "startServer") server = std::make_unique<PageServer>(request.at("definition"));
  return server->exchange(request.at("messages"));
}

}  // namespace

extern "C" void krun_answer_request() {
  script::call("answer", {answer_to(nlohmann::json::parse(script::call_for_text("request").value_or("")))});
}

}  // namespace krun::web
