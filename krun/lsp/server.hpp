// The Language Server Protocol, one message at a time. It knows no stream, so any front can carry its messages.
#pragma once

#include <functional>
#include <memory>
#include <string_view>

#include "krun/session/host.hpp"
#include "krun/session/options.hpp"

namespace krun::lsp {

class Server {
 public:
  // Each message is the text of one JSON value.
  using Send = std::function<void(std::string_view message)>;

  Server(Host& host, const Options& options, Send send);
  ~Server();

  // A request is answered before this returns. A message that is malformed gets an error, and changes nothing.
  void receive(std::string_view message);
  // Sends the diagnostics that are out of date.
  void publish();

  // Trying fixes can also move a message, or join several. So this publishes again, unless `gives_way` stops it.
  bool lacks_fixes() const;
  void find_fixes(const std::function<bool()>& gives_way);

  bool was_shut_down() const;
  bool has_exited() const;

 private:
  class State;
  std::unique_ptr<State> state_;
};

}  // namespace krun::lsp
