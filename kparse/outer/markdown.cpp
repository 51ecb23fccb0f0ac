#include "kparse/outer/markdown.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "kcore/model/diagnostic.hpp"
#include "kparse/text/text.hpp"

namespace kparse::outer {
namespace {

using Tags = std::vector<std::string_view>;
constexpr size_t npos = std::string_view::npos;

// Evaluates a selector while it reads it. `!` binds tightest, then `&`, then `|`.
class Selector {
 public:
  Selector(std::string_view text, const Tags& tags) : text_(text), rest_(text), tags_(tags) {}

  bool holds() {
    constexpr size_t kLongest = 1000;  // bounds the recursion
    if (text_.size() > kLongest) fail();
    const bool result = any_of();
    if (!trimmed(rest_).empty()) fail();
    return result;
  }

 private:
  bool any_of() {
    bool result = all_of();
    while (take('|')) result = all_of() || result;
    return result;
  }

  bool all_of() {
    bool result = operand();
    while (take('&')) result = operand() && result;
    return result;
  }

  bool operand() {
    if (take('!')) return !operand();
    if (take('(')) {
      const bool result = any_of();
      if (!take(')')) fail();
      return result;
    }
    const std::string_view tag = rest_.substr(0, rest_.find_first_of("!&|() \t"));
    if (tag.empty()) fail();
    rest_.remove_prefix(tag.size());
    return std::find(tags_.begin(), tags_.end(), tag) != tags_.end();
  }

  bool take(char mark) {
    rest_ = trimmed(rest_);
    if (!rest_.starts_with(mark)) return false;
    rest_.remove_prefix(1);
    return true;
  }

  [[noreturn]] void fail() const {
    throw kcore::Error({}, fmt::format("cannot read the Markdown selector '{}'; it joins tags with !, &, | and "
                                       "parentheses, as in 'k & !slow'",
                                       text_));
  }

  std::string_view text_;
  std::string_view rest_;
  const Tags& tags_;
};

// From "k" or "{.k .slow}".
Tags tags_of(std::string_view info) {
  constexpr std::string_view kBetween = "{}., \t";
  Tags tags;
  for (size_t begin = info.find_first_not_of(kBetween); begin != npos; begin = info.find_first_not_of(kBetween)) {
    info.remove_prefix(begin);
    tags.push_back(info.substr(0, info.find_first_of(kBetween)));
    info.remove_prefix(tags.back().size());
  }
  return tags;
}

// The three or more backticks or tildes that `line` starts with, if it opens or closes a block.
std::string_view fence_of(std::string_view line) {
  if (!line.starts_with("```") && !line.starts_with("~~~")) return {};
  const std::string_view fence = line.substr(0, line.find_first_not_of(line.front()));
  const bool is_inline_code = line.front() == '`' && line.find('`', fence.size()) != npos;
  return is_inline_code ? std::string_view() : fence;
}

struct Range {
  uint32_t begin;
  uint32_t end;
};

struct Block {
  Range outer;  // with its fences
  Range code;
};

std::vector<Block> selected_blocks(std::string_view text, std::string_view selector) {
  const auto size = static_cast<uint32_t>(text.size());
  std::vector<Block> blocks;
  std::string_view open_fence;
  bool selected = false;
  for (uint32_t begin = 0, end = 0; begin < size; begin = end) {
    end = std::min<size_t>(text.find('\n', begin), size - 1) + 1;
    const std::string_view line = trimmed(text.substr(begin, end - begin));
    const std::string_view fence = fence_of(line);
    if (fence.empty()) continue;
    if (open_fence.empty()) {
      open_fence = fence;
      const Tags tags = tags_of(line.substr(fence.size()));
      selected = Selector(selector, tags).holds();
      if (selected) blocks.push_back({{begin, size}, {end, size}});
    } else if (line == fence && fence.starts_with(open_fence)) {
      open_fence = {};
      if (!selected) continue;
      blocks.back().code.end = begin;
      blocks.back().outer.end = end;
    }
  }
  return blocks;
}

}  // namespace

bool is_markdown(std::string_view path) {
  const std::string name = lower_case(path);
  return name.ends_with(".md") || name.ends_with(".markdown");
}

LiterateFile extract_code(const kcore::SourceFile& markdown, std::string_view selector) {
  const std::string& text = markdown.text();
  const std::vector<Block> blocks = selected_blocks(text, selector);
  std::string code(text.size(), ' ');
  std::transform(text.begin(), text.end(), code.begin(), [](char c) { return c == '\n' ? c : ' '; });
  for (const Block& block : blocks) {
    std::copy(text.begin() + block.code.begin, text.begin() + block.code.end, code.begin() + block.code.begin);
  }

  LiterateFile file{std::make_shared<const kcore::SourceFile>(markdown.path(), std::move(code)), {}};
  uint32_t begin = 0;
  const auto add_prose = [&](uint32_t end) {
    std::string prose = text.substr(begin, end - begin);
    if (!trimmed(prose).empty()) file.prose.push_back({std::move(prose), {file.code.get(), begin, end}});
  };
  for (const Block& block : blocks) {
    add_prose(block.outer.begin);
    begin = block.outer.end;
  }
  add_prose(text.size());
  return file;
}

}  // namespace kparse::outer
