// Calls from WebAssembly to the JavaScript that runs it. A call names a method of the object `Module.host`.
//
// If the method throws an error with a `code` such as "ENOENT", the call throws std::system_error.
#pragma once

#include <concepts>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>

namespace krun::script {

// It arrives as a Uint8Array, which is good until the method returns. Other text arrives as a string.
struct Bytes {
  std::string_view bytes;
};

// imports.js knows this layout.
struct Argument {
  enum class Kind : uint64_t { Number, Text, Bytes };

  Argument(double value) : kind(Kind::Number), number(value) {}
  Argument(std::integral auto value) : Argument(static_cast<double>(value)) {}
  Argument(std::string_view text, Kind kind = Kind::Text) : kind(kind), data(text.data()), size(text.size()) {}
  Argument(const std::string& text) : Argument(std::string_view(text)) {}
  Argument(Bytes bytes) : Argument(bytes.bytes, Kind::Bytes) {}

  Kind kind;
  double number = 0;
  const char* data = nullptr;
  size_t size = 0;
};

using Arguments = std::initializer_list<Argument>;

// For a method that gives a number, a Boolean or nothing. It allocates no memory unless it fails.
double call(const char* method, Arguments arguments = {});
// The same, but it gives 0 or the error number.
int try_call(const char* method, Arguments arguments = {}) noexcept;
// For a method that gives a string or a Uint8Array, or nothing.
std::optional<std::string> call_for_text(const char* method, Arguments arguments = {});

// The method `isInterrupted`, by a way that is quick enough for every step.
extern "C" bool krun_is_interrupted();

}  // namespace krun::script
