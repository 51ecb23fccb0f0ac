// Standard output is held back in JavaScript, where it outlives a process that is ended from outside.
#include "krun/cli/host/output.hpp"

#include "krun/wasm/script.hpp"

namespace krun {

using script::Bytes;
using script::try_call;

bool is_terminal(int descriptor) { return script::call("isTerminal", {descriptor}) != 0; }

bool write_all(int descriptor, std::string_view text) noexcept {
  return try_call("writeAll", {descriptor, Bytes{text}}) == 0;
}

void write_stdout(std::string_view text) {
  if (const int error = try_call("print", {Bytes{text}})) fail_to_write("to standard output", error);
}

void flush_stdout() {
  if (const int error = try_call("flush")) fail_to_write("to standard output", error);
}

void abandon_stdout() noexcept { try_call("flush"); }

OutputFile::OutputFile(const std::string& path) : path_(path) {}

int OutputFile::write(std::string_view text) const noexcept { return try_call("replaceFile", {path_, Bytes{text}}); }

int try_to_create_folder(const std::string& path) { return try_call("createFolder", {path}); }

}  // namespace krun
