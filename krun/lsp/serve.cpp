// Messages on a stream, and when the server may take its time.
#include "krun/lsp/serve.hpp"

#include <fmt/core.h>

#include <array>
#include <charconv>

#include "kparse/text/text.hpp"
#include "krun/lsp/server.hpp"

namespace krun::lsp {
namespace {

// Fixes take several loads, so they wait for a pause in the typing.
constexpr double kSecondsOfAPause = 0.2;
constexpr size_t kMaxHeaderBytes = 1 << 16;
constexpr size_t kMaxMessageBytes = 4 * kparse::kMaxFileBytes;

class Connection {
 public:
  explicit Connection(Host& host) : host_(host), input_(host.open_standard_input()) {}

  // Nothing at the end of the input.
  std::optional<std::string> receive() {
    constexpr std::string_view kEndOfHeader = "\r\n\r\n";
    size_t header = 0;
    while ((header = unread_.find(kEndOfHeader)) == std::string::npos) {
      if (unread_.size() > kMaxHeaderBytes) refuse_header();
      if (!read_more()) return std::nullopt;
    }
    const size_t length = content_length(std::string_view(unread_).substr(0, header));
    unread_.erase(0, header + kEndOfHeader.size());
    while (unread_.size() < length) {
      if (!read_more()) return std::nullopt;
    }
    std::string message = unread_.substr(0, length);
    unread_.erase(0, length);
    return message;
  }

  void send(std::string_view message) {
    host_.write_output(fmt::format("Content-Length: {}\r\n\r\n{}", message.size(), message));
    host_.flush_output();
  }

  bool has_input_within(double seconds) const { return !unread_.empty() || host_.wait_for_input(seconds); }

 private:
  [[noreturn]] static void refuse_header() {
    throw kcore::Error({}, "the input has no valid Content-Length; `krun lsp` is for an editor to start");
  }

  static size_t content_length(std::string_view header) {
    constexpr std::string_view kField = "content-length:";
    const size_t field = kparse::lower_case(header).find(kField);
    const std::string_view value =
        field == std::string::npos ? "" : kparse::trimmed(header.substr(field + kField.size()));
    size_t length = 0;
    if (std::from_chars(value.data(), value.data() + value.size(), length).ec != std::errc() ||
        length > kMaxMessageBytes)
      refuse_header();
    return length;
  }

  bool read_more() {
    std::array<char, 1 << 16> bytes;
    const size_t count = input_->read(bytes);
    unread_.append(bytes.data(), count);
    return count > 0;
  }

  Host& host_;
  std::unique_ptr<kcore::OpenFile> input_;
  std::string unread_;
};

}  // namespace

int serve(Host& host, const Options& options) {
  Connection connection(host);
  Server server(host, options, [&](std::string_view message) { connection.send(message); });
  while (const std::optional<std::string> message = connection.receive()) {
    server.receive(*message);
    if (server.has_exited()) break;
    // Of edits that come in a burst, only the last is checked.
    if (connection.has_input_within(0)) continue;
    server.publish();
    if (!server.lacks_fixes() || connection.has_input_within(kSecondsOfAPause)) continue;
    server.find_fixes([&] { return connection.has_input_within(0); });
  }
  if (!server.has_exited()) server.publish();
  // The protocol asks for 1 if the editor did not say `shutdown` first.
  return server.was_shut_down() ? kSuccess : 1;
}

}  // namespace krun::lsp
