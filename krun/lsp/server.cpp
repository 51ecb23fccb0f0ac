#include "krun/lsp/server.hpp"

#include <map>
#include <set>

#include "krun/lsp/requests.hpp"
#include "krun/tools/editor/project.hpp"

namespace krun::lsp {
namespace {

enum class ErrorCode : int16_t {
  Parse = -32700,
  InvalidRequest = -32600,
  NoSuchMethod = -32601,
  InvalidParameters = -32602,
  Internal = -32603,
  NotInitialised = -32002
};

struct Refusal {
  ErrorCode code;
  std::string message;
};

// Whoever writes a value recurses on its depth.
Json parse_shallow(std::string_view text) {
  constexpr int kMaxDepth = 100;
  return Json::parse(
      text, [](int depth, Json::parse_event_t, Json&) { return depth < kMaxDepth; }, false);
}

}  // namespace

class Server::State {
 public:
  State(Host& host, const Options& options, Send send) : workspace(host, options), send_(std::move(send)) {}

  void receive(std::string_view text) {
    const Json message = parse_shallow(text);
    if (!message.is_object())
      return refuse(nullptr, {message.is_discarded() ? ErrorCode::Parse : ErrorCode::InvalidRequest,
                              "a message is one JSON object"});
    const Json id = message.value("id", Json());
    // The editor's answers have no method, and nothing here asks it anything.
    if (!message.contains("method")) return;
    try {
      const std::string method = message.at("method");
      const Json parameters = message.value("params", Json::object());
      if (id.is_null()) return take_notice(method, parameters);
      send({{"id", id}, {"result", result_of(method, parameters)}});
    } catch (const Refusal& refusal) {
      fail(id, refusal);
    } catch (const Json::exception& fault) {
      fail(id, {ErrorCode::InvalidParameters, fault.what()});
    } catch (const std::exception& fault) {
      fail(id, {ErrorCode::Internal, fault.what()});
    }
  }

  void publish() {
    if (!std::exchange(is_out_of_date, false)) return;
    std::map<std::string, kcore::Diagnostics> by_file = workspace.diagnostics();
    for (const auto& entry : published_) by_file[entry.first];
    for (const auto& [path, diagnostics] : by_file) {
      Json list = Json::array();
      for (const kcore::Diagnostic& diagnostic : diagnostics) list.push_back(to_json(diagnostic, files_));
      const auto known = published_.find(path);
      // An edit always gets its answer, so that the editor knows that the list is for the new text.
      if (edited_.erase(path) == 0 && (known == published_.end() ? list.empty() : known->second == list)) continue;
      Json parameters = {{"uri", uri_for(path)}, {"diagnostics", list}};
      if (const auto open = open_.find(path); open != open_.end() && open->second.version.is_number())
        parameters["version"] = open->second.version;
      send({{"method", "textDocument/publishDiagnostics"}, {"params", parameters}});
      published_[path] = std::move(list);
    }
    std::erase_if(published_, [](const auto& entry) { return entry.second.empty(); });
  }

  Workspace workspace;
  bool is_out_of_date = false;
  bool was_shut_down = false;
  bool has_exited = false;

 private:
  struct OpenFile {
    std::string uri;
    Json version;
  };

  void send(Json message) const {
    message["jsonrpc"] = "2.0";
    send_(message.dump(-1, ' ', false, Json::error_handler_t::replace));
  }

  void refuse(const Json& id, const Refusal& refusal) const {
    send({{"id", id}, {"error", {{"code", static_cast<int>(refusal.code)}, {"message", refusal.message}}}});
  }

  // A notice has nobody waiting for an answer.
  void fail(const Json& id, const Refusal& refusal) const {
    if (!id.is_null()) return refuse(id, refusal);
    send({{"method", "window/logMessage"}, {"params", {{"type", 1}, {"message", refusal.message}}}});
  }

  std::string path_in(const Json& parameters) {
    return workspace.real_path(path_of(parameters.at("textDocument").at("uri")));
  }

  std::string uri_for(const std::string& path) {
    if (!path.starts_with('/')) return "";
    const auto open = open_.find(workspace.real_path(path));
    return open == open_.end() ? uri_of(workspace.real_path(path)) : open->second.uri;
  }

  const kcore::SourceFile* text_of(const std::string& path) {
    if (!path.starts_with('/')) return nullptr;
    if (const Workspace::Document* document = workspace.document(workspace.real_path(path)))
      return document->text.get();
    for (const auto& entry : open_) {
      const Analysis* analysis = workspace.analysis_of(entry.first);
      if (const kcore::SourceFile* file = analysis ? analysis->source(path) : nullptr) return file;
    }
    return nullptr;
  }

  Json result_of(const std::string& method, const Json& parameters) {
    if (method == "initialize") {
      is_initialised_ = true;
      return {{"capabilities", capabilities()}, {"serverInfo", {{"name", "krun"}, {"version", KRUN_VERSION}}}};
    }
    if (!is_initialised_) throw Refusal{ErrorCode::NotInitialised, "`initialize` comes first"};
    if (was_shut_down) throw Refusal{ErrorCode::InvalidRequest, "the server has been shut down"};
    // The answer may speak of messages that the editor has not seen yet.
    publish();
    if (method == "shutdown") {
      was_shut_down = true;
      return nullptr;
    }
    const bool lacked_fixes = workspace.lacks_fixes();
    const std::optional<Json> result = method.starts_with("textDocument/")
                                           ? answer(workspace, files_, method, path_in(parameters), parameters)
                                           : std::nullopt;
    if (!result) throw Refusal{ErrorCode::NoSuchMethod, "krun has no method " + method};
    is_out_of_date = lacked_fixes && method == "textDocument/codeAction";
    return *result;
  }

  void take_notice(const std::string& method, const Json& parameters) {
    has_exited = method == "exit";
    if (!is_initialised_ || was_shut_down) return;
    if (method == "textDocument/didOpen") {
      open(path_in(parameters), parameters.at("textDocument"));
    } else if (method == "textDocument/didChange") {
      change(path_in(parameters), parameters);
    } else if (method == "textDocument/didClose") {
      close(path_in(parameters));
    } else if (method == "textDocument/didSave" || method == "workspace/didChangeWatchedFiles") {
      workspace.look_again();
    } else {
      return;
    }
    is_out_of_date = true;
  }

  void open(const std::string& path, const Json& document) {
    const std::string language = document.value("languageId", "");
    workspace.open(path, document.at("text").get<std::string>(),
                   !is_definition_file(path) && language != "kdef" && language != "k");
    open_[path] = {document.at("uri"), document.value("version", Json())};
    edited_.insert(path);
  }

  void change(const std::string& path, const Json& parameters) {
    if (!open_.contains(path)) throw Refusal{ErrorCode::InvalidParameters, path + " is not open"};
    for (const Json& change : parameters.at("contentChanges")) {
      std::string text = change.at("text");
      if (change.contains("range")) {
        const kcore::SourceFile& before = *workspace.document(path)->text;
        text = before.text().substr(0, offset_of(before, change["range"].at("start"))) + text +
               before.text().substr(offset_of(before, change["range"].at("end")));
      }
      workspace.change(path, text);
    }
    open_[path].version = parameters.at("textDocument").value("version", Json());
    edited_.insert(path);
  }

  // Its messages are taken back while its own name for it is still known.
  void close(const std::string& path) {
    workspace.close(path);
    is_out_of_date = true;
    publish();
    open_.erase(path);
    edited_.erase(path);
  }

  Send send_;
  Files files_{[this](const std::string& path) { return uri_for(path); },
               [this](const std::string& path) { return text_of(path); }};
  bool is_initialised_ = false;
  std::map<std::string, OpenFile> open_;
  std::set<std::string> edited_;           // since their messages were last sent
  std::map<std::string, Json> published_;  // the lists that are not empty
};

Server::Server(Host& host, const Options& options, Send send)
    : state_(std::make_unique<State>(host, options, std::move(send))) {}
Server::~Server() = default;

void Server::receive(std::string_view message) { state_->receive(message); }
void Server::publish() { state_->publish(); }
bool Server::lacks_fixes() const { return !state_->was_shut_down && state_->workspace.lacks_fixes(); }

void Server::find_fixes(const std::function<bool()>& gives_way) {
  state_->workspace.find_fixes(gives_way);
  state_->is_out_of_date = true;
  state_->publish();
}

bool Server::was_shut_down() const { return state_->was_shut_down; }
bool Server::has_exited() const { return state_->has_exited; }

}  // namespace krun::lsp
