#include "krun/cli/host/message.hpp"

#include <cstring>
#include <optional>

#include "krun/cli/host/output.hpp"

namespace krun {
namespace {

void append_size(std::string& bytes, size_t size) { bytes.append(reinterpret_cast<const char*>(&size), sizeof size); }

std::optional<size_t> take_size(std::string_view& bytes) {
  size_t size = 0;
  if (bytes.size() < sizeof size) return std::nullopt;
  std::memcpy(&size, bytes.data(), sizeof size);
  bytes.remove_prefix(sizeof size);
  return size;
}

}  // namespace

std::vector<Message> decode(std::string_view bytes) {
  std::vector<Message> messages;
  while (const std::optional<size_t> fields = take_size(bytes)) {
    Message message;
    while (message.size() < *fields) {
      const std::optional<size_t> size = take_size(bytes);
      if (!size || *size > bytes.size()) return messages;
      message.emplace_back(bytes.substr(0, *size));
      bytes.remove_prefix(*size);
    }
    messages.push_back(std::move(message));
  }
  return messages;
}

std::string encode(const Message& message) {
  std::string bytes;
  append_size(bytes, message.size());
  for (const std::string& field : message) {
    append_size(bytes, field.size());
    bytes += field;
  }
  return bytes;
}

void send(int pipe, const Message& message) { write_all(pipe, encode(message)); }

}  // namespace krun
