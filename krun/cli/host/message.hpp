// What a child process sends to its parent.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace krun {

using Message = std::vector<std::string>;

// The bytes to write to the pipe.
std::string encode(const Message& message);
// The messages that are there whole.
std::vector<Message> decode(std::string_view bytes);
void send(int pipe, const Message& message);

}  // namespace krun
