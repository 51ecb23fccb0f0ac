#include "krun/wasm/script.hpp"

#include <system_error>

namespace krun::script {

// For a text, the result is its size, and the text waits to be taken. For nothing, it is -1.
extern "C" double krun_call(const char* method, const Argument* arguments, size_t count, int* error);
extern "C" void krun_take_text(char* bytes);

double call(const char* method, Arguments arguments) {
  int error = 0;
  const double result = krun_call(method, arguments.begin(), arguments.size(), &error);
  if (error != 0) throw std::system_error(error, std::generic_category());
  return result;
}

int try_call(const char* method, Arguments arguments) noexcept {
  int error = 0;
  krun_call(method, arguments.begin(), arguments.size(), &error);
  return error;
}

std::optional<std::string> call_for_text(const char* method, Arguments arguments) {
  const double size = call(method, arguments);
  if (size < 0) return std::nullopt;
  std::string text(static_cast<size_t>(size), '\0');
  krun_take_text(text.data());
  return text;
}

}  // namespace krun::script
