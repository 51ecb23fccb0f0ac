#include "kcore/model/fix.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace kcore {
namespace {

// Each run of white space is one space, and there is none at the ends.
std::string on_one_line(std::string_view text) {
  std::string line;
  for (const char c : text) {
    if (c != ' ' && c != '\n' && c != '\t') {
      line += c;
    } else if (!line.empty() && line.back() != ' ') {
      line += ' ';
    }
  }
  if (line.ends_with(' ')) line.pop_back();
  return line;
}

std::string title_of(std::string_view replaced, std::string_view text) {
  const std::string before = on_one_line(replaced);
  const std::string after = on_one_line(text);
  if (before.empty()) return fmt::format("add `{}`", after);
  if (after.empty()) return fmt::format("remove `{}`", before);
  return fmt::format("write `{}` for `{}`", after, before);
}

}  // namespace

Edit::Edit(Span replaced, std::string text)
    : path(replaced.file->path()),
      begin(replaced.position()),
      end(replaced.file->position(replaced.end)),
      text(std::move(text)),
      source_line(replaced.file->line(begin.line)) {}

Fix::Fix(Span replaced, const std::string& text) : title(title_of(replaced.text(), text)), edits{{replaced, text}} {}

std::string edited_text(const SourceFile& file, std::span<const Edit> edits) {
  std::vector<const Edit*> in_order;
  for (const Edit& edit : edits) {
    if (edit.path == file.path()) in_order.push_back(&edit);
  }
  std::ranges::stable_sort(in_order, {}, [&](const Edit* edit) { return file.offset(edit->begin); });
  std::string text;
  uint32_t copied = 0;
  for (const Edit* edit : in_order) {
    const uint32_t begin = std::max(copied, file.offset(edit->begin));
    text.append(file.text(), copied, begin - copied).append(edit->text);
    copied = std::max(begin, file.offset(edit->end));
  }
  return text.append(file.text(), copied);
}

}  // namespace kcore
