#include <fmt/core.h>

#include <algorithm>

#include "kparse/outer/embedded.hpp"
#include "krun/cli/commands.hpp"
#include "krun/cli/host/output.hpp"

namespace krun {
namespace {

// The first sentence of the comment that a file starts with.
std::string description(std::string_view text) {
  std::string comment;
  while (text.starts_with("// ")) {
    const size_t end = std::min(text.find('\n'), text.size() - 1);
    comment.append(text.substr(3, end - 3)) += ' ';
    text.remove_prefix(end + 1);
  }
  return comment.substr(0, std::min(comment.find(". "), comment.size() - 1));
}

}  // namespace

int list_command() {
  const std::vector<kparse::EmbeddedFile> files = kparse::shipped_definitions();
  size_t width = 0;
  for (const kparse::EmbeddedFile& file : files) width = std::max(width, file.path.size());
  for (const kparse::EmbeddedFile& file : files) {
    write_stdout(fmt::format("{:{}}  {}\n", file.path, width, description(file.text)));
  }
  return kSuccess;
}

}  // namespace krun
