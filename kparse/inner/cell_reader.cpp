#include "kparse/inner/cell_reader.hpp"

#include <fmt/core.h>

#include "kcore/builtins/literals.hpp"
#include "kcore/model/diagnostic.hpp"
#include "kparse/inner/characters.hpp"
#include "kparse/text/spelling.hpp"

namespace kparse {

using namespace kcore;

namespace {

constexpr unsigned kMaxCellDepth = 200;
constexpr std::string_view kDots = "...";

class CellReader {
 public:
  CellReader(Span text, const CellReaderOptions& options)
      : file_(text.file),
        source_(std::string_view(file_->text()).substr(0, text.end)),
        at_(text.begin),
        options_(options) {}

  TaggedText run() {
    TaggedCell top;
    read_children(top, 0);
    if (top.children.empty()) fail("expected a cell, such as `<k> ... </k>`");
    return {std::move(top.children), span(at_, source_.size())};
  }

 private:
  Span span(size_t begin, size_t end) const {
    return {file_, static_cast<uint32_t>(begin), static_cast<uint32_t>(end)};
  }

  [[noreturn]] void fail(const std::string& message) const {
    const Span place = span(at_, std::min(at_ + 1, source_.size()));
    throw Error({find_pasted_character(place).value_or(
        Diagnostic(Severity::Error, MessageCode::UnexpectedToken, place, message))});
  }

  void skip_layout() {
    for (size_t before = std::string_view::npos; at_ != before;) {
      before = at_;
      at_ = skip_while(source_, at_, is_space);
      const size_t end = comment_end(source_, at_);
      if (end == std::string_view::npos) fail("this comment is never closed with `*/`");
      at_ = end;
    }
  }

  bool take(std::string_view text) {
    skip_layout();
    if (!source_.substr(at_).starts_with(text)) return false;
    at_ += text.size();
    return true;
  }

  std::string take_name() {
    const size_t begin = at_;
    at_ = skip_while(source_, at_, is_cell_name_character);
    return std::string(source_.substr(begin, at_ - begin));
  }

  // `<name>`, `<name/>` or `<name key=`.
  bool is_opening_tag(size_t offset) const {
    if (peek(source_, offset) != '<' || !is_letter(peek(source_, offset + 1))) return false;
    const size_t next = skip_while(source_, skip_while(source_, offset + 1, is_cell_name_character), is_space);
    return peek(source_, next) == '>' || peek(source_, next) == '/' || is_letter(peek(source_, next));
  }

  void read_children(TaggedCell& parent, unsigned depth) {
    if (depth > kMaxCellDepth) fail(fmt::format("cells may nest at most {} deep", kMaxCellDepth));
    unsigned parentheses = 0;
    while (true) {
      if (take(kDots)) {
        (parent.children.empty() ? parent.open_left : parent.open_right) = true;
      } else if (is_opening_tag(at_)) {
        TaggedCell child = read_cell(depth);
        const bool is_line_break = child.is_self_closing && child.name == "br";  // for K's old typesetter
        if (!is_line_break) parent.children.push_back(std::move(child));
      } else if (std::optional<TaggedCell> reference = take_initialiser()) {
        parent.children.push_back(std::move(*reference));
      } else if (take("(")) {
        ++parentheses;
      } else if (parentheses > 0 && take(")")) {
        --parentheses;
      } else if (!take(".Bag") && !take_empty_collection()) {
        break;
      }
    }
    if (parentheses > 0) fail("expected `)`");
  }

  // K prints a repeated cell without instances as `.ThreadCellSet`, and a missing optional one as `.NameCell`.
  bool take_empty_collection() {
    if (peek(source_, at_) != '.') return false;
    const size_t end = skip_while(source_, at_ + 1, is_alphanumeric);
    const std::string_view word = source_.substr(at_, end - at_);
    for (std::string_view suffix : {"Cell", "CellMap", "CellSet", "CellList", "CellBag"}) {
      if (!word.ends_with(suffix)) continue;
      at_ = end;
      return true;
    }
    return false;
  }

  // `initBankCell` or `initBankCell(Init)` is an older way to write `<bank/>`. It keeps its sort for a name.
  std::optional<TaggedCell> take_initialiser() {
    constexpr std::string_view kInit = "init";
    const size_t begin = at_;
    const size_t end = skip_while(source_, at_, is_alphanumeric);
    const std::string_view word = source_.substr(begin, end - begin);
    if (options_.declared || !word.starts_with(kInit) || !word.ends_with("Cell")) return std::nullopt;
    at_ = end;
    if (take("(") && !(take("Init") && take(")"))) {
      at_ = begin;
      return std::nullopt;
    }
    return TaggedCell{.name = std::string(word.substr(kInit.size())),
                      .is_self_closing = true,
                      .opening = span(begin, end),
                      .whole = span(begin, end)};
  }

  TaggedCell read_cell(unsigned depth) {
    const size_t begin = at_++;
    TaggedCell cell{.name = take_name()};
    while (!take(">") && !(cell.is_self_closing = take("/>"))) cell.attributes.all.push_back(read_attribute());
    cell.opening = span(begin, at_);
    if (!cell.is_self_closing) {
      if (holds_cells(cell.name)) {
        read_children(cell, depth + 1);
        cell.content = span(at_, at_);
      } else {
        read_content(cell);
      }
      read_closing_tag(cell);
    }
    cell.whole = span(begin, at_);
    return cell;
  }

  Attribute read_attribute() {
    const size_t begin = at_;
    Attribute attribute{.name = take_name()};
    if (attribute.name.empty()) fail("expected `>` to end the tag");
    if (!take("=")) fail(fmt::format("expected `=\"...\"` after the attribute `{}`, or `>` before it", attribute.name));
    skip_layout();
    const size_t end = peek(source_, at_) == '"' ? quotation_end(source_, at_) : at_;
    const std::optional<Term> value = end == at_ ? std::nullopt : parse_string_literal(source_.substr(at_, end - at_));
    if (!value) fail("expected the attribute's value in double quotes");
    attribute.value = value->bytes();
    at_ = end;
    attribute.span = span(begin, end);
    return attribute;
  }

  std::optional<CellId> find_declared(std::string_view name) const {
    return options_.declared ? options_.declared->find(name) : std::nullopt;
  }

  bool holds_cells(const std::string& name) {
    const std::optional<CellId> known = find_declared(name);
    if (known && options_.declared->cells[*known].is_leaf()) return false;
    const size_t before = at_;
    take(kDots);
    while (take("(")) continue;
    const bool found = is_opening_tag(at_) || take_empty_collection() || take_initialiser();
    at_ = before;
    return found;
  }

  // Stops at the cell's closing tag, or at any other that closes nothing.
  void read_content(TaggedCell& cell) {
    size_t begin = std::string_view::npos;
    size_t end = at_;
    for (size_t depth = 0; at_ < source_.size();) {
      at_ = skip_while(source_, at_, is_space);
      if (options_.comments_in_content) skip_layout();
      if (at_ == source_.size() || (is_closing_tag() && depth == 0)) break;
      if (is_closing_tag()) --depth;
      if (is_opening_tag(at_) && opens_inner_cell()) ++depth;
      begin = std::min(begin, at_);
      end = at_ = std::max(at_ + 1, source_[at_] == '"' ? quotation_end(source_, at_) : at_);
    }
    begin = std::min(begin, end);
    cell.open_left = source_.substr(begin, end - begin).starts_with(kDots);
    if (cell.open_left) begin = std::min(end, skip_while(source_, begin + kDots.size(), is_space));
    cell.open_right = source_.substr(begin, end - begin).ends_with(kDots);
    if (cell.open_right) end -= kDots.size();
    cell.open_right |= cell.open_left && begin == end;
    cell.content = span(begin, end);
  }

  bool is_closing_tag() const {
    if (!source_.substr(at_).starts_with("</") || !is_letter(peek(source_, at_ + 2))) return false;
    return peek(source_, skip_while(source_, at_ + 2, is_cell_name_character)) == '>';
  }

  bool opens_inner_cell() const {
    const size_t end = skip_while(source_, at_ + 1, is_cell_name_character);
    return peek(source_, end) == '>' && find_declared(source_.substr(at_ + 1, end - at_ - 1));
  }

  void read_closing_tag(const TaggedCell& cell) {
    const std::string tag = "</" + cell.name + ">";
    if (take(tag)) return;
    const size_t end = is_closing_tag() ? source_.find('>', at_) + 1 : std::min(at_ + 1, source_.size());
    const std::string found = is_closing_tag() ? fmt::format(", not `{}`", span(at_, end).text()) : "";
    Diagnostic diagnostic = find_pasted_character(span(at_, end))
                                .value_or(Diagnostic(Severity::Error, MessageCode::UnexpectedToken, span(at_, end),
                                                     fmt::format("expected `{}` here{}", tag, found)));
    if (is_closing_tag()) {
      const Span name = span(cell.opening.begin + 1, cell.opening.begin + 1 + cell.name.size());
      diagnostic.guess({span(at_, end), tag}, Certainty::Certain)
          .guess({name, std::string(span(at_ + 2, end - 1).text())}, Certainty::Certain)
          .guess({span(at_, at_), tag + " "});
    }
    throw Error({diagnostic.label(cell.opening, "the cell is opened here")});
  }

  const SourceFile* file_;
  std::string_view source_;
  size_t at_;
  const CellReaderOptions& options_;
};

}  // namespace

TaggedText read_cells(Span text, const CellReaderOptions& options) { return CellReader(text, options).run(); }

}  // namespace kparse
