// A diagnostic as text.
#include <fmt/core.h>

#include <algorithm>

#include "kcore/model/diagnostic.hpp"
#include "kcore/term/utf8.hpp"

namespace kcore {
namespace {

// A longer line is cut to a window around its first mark.
constexpr uint32_t kExcerptWidth = 160;

struct Style {
  const char* word;
  const char* color;
};

Style style_of(Severity severity) {
  switch (severity) {
    case Severity::Error: return {"error", "\033[1;31m"};
    case Severity::Warning: return {"warning", "\033[1;35m"};
    default: return {"note", "\033[1;36m"};
  }
}

struct MarkedLine {
  std::string line;
  std::string marks;
};

// `focus` is the column that the window must hold.
MarkedLine mark(const Diagnostic& place, uint32_t focus) {
  const uint32_t caret = place.begin.column;
  const uint32_t first = focus > kExcerptWidth ? focus - kExcerptWidth / 2 : 1;
  const uint32_t end = place.end.line == place.begin.line ? place.end.column : caret;
  const char head = place.is_label ? '-' : '^';
  std::string line = first > 1 ? "..." : "";
  std::string marks(line.size(), ' ');
  uint32_t column = 0;
  for (const char byte : place.source_line) {
    const bool starts_character = !continues_character(byte);
    if (starts_character) ++column;
    if (column < first) continue;
    if (column > first + kExcerptWidth) {
      line += "...";
      break;
    }
    // Control characters in a file must not reach the terminal.
    line += static_cast<unsigned char>(byte) < ' ' && byte != '\t' ? '?' : byte;
    if (!starts_character) continue;
    if (column < caret) marks += byte == '\t' ? '\t' : ' ';
    if (column == caret) marks += head;
    if (column > caret && column < end) marks += place.is_label ? '-' : '~';
  }
  if (column < caret) marks += head;
  return {line, place.is_label ? marks + " " + place.message : marks};
}

bool is_in_excerpt(const Diagnostic& note, const Diagnostic& message) {
  return note.is_label && note.begin.line != 0 && note.path == message.path;
}

// The message's own line and those of its labels, in the order of the file. Several lines are numbered.
std::string excerpt(const Diagnostic& message) {
  std::vector<const Diagnostic*> places{&message};
  for (const Diagnostic& note : message.notes) {
    if (is_in_excerpt(note, message)) places.push_back(&note);
  }
  std::ranges::stable_sort(places, {}, [](const Diagnostic* place) { return place->begin.line; });
  const bool is_numbered = places.front()->begin.line != places.back()->begin.line;
  const size_t digits = std::to_string(places.back()->begin.line).size();
  const auto margin = [&](const std::string& number) {
    return is_numbered ? fmt::format("  {:>{}} | ", number, digits) : "  ";
  };
  std::string text;
  const Diagnostic* first_on_line = nullptr;
  for (const Diagnostic* place : places) {
    if (first_on_line == nullptr || first_on_line->begin.line != place->begin.line) first_on_line = place;
    const MarkedLine marked = mark(*place, first_on_line->begin.column);
    if (place == first_on_line) text += margin(std::to_string(place->begin.line)) + marked.line + "\n";
    text += margin("") + marked.marks + "\n";
  }
  return text;
}

// It shows the first line that the fix changes, as it would be, with the new text marked.
Diagnostic as_note(const Fix& fix, bool is_first) {
  const Edit& first = fix.edits.front();
  std::vector<Edit> on_line;
  for (Edit edit : fix.edits) {
    if (edit.path != first.path || edit.begin.line != first.begin.line) continue;
    if (edit.end.line != edit.begin.line) edit.end.column = UINT32_MAX;
    edit.begin.line = edit.end.line = 1;
    on_line.push_back(std::move(edit));
  }
  const SourceFile before(first.path, first.source_line);
  const SourceFile after(first.path, edited_text(before, on_line));
  const uint32_t begin = before.offset(on_line[0].begin);
  const size_t margin = std::min(first.text.find_first_not_of(" \n"), first.text.size());
  const size_t length = std::max(first.text.find_last_not_of(" \n") + 1, margin);
  Diagnostic note(Severity::Note,
                  {&after, static_cast<uint32_t>(begin + margin), static_cast<uint32_t>(begin + length)},
                  (is_first ? "to fix it, " : "or ") + fix.title);
  note.begin.line += first.begin.line - 1;
  note.end.line += first.begin.line - 1;
  return note;
}

}  // namespace

std::string render(const Diagnostic& diagnostic, bool color) {
  const Style style = style_of(diagnostic.severity);
  const bool has_line = diagnostic.begin.line != 0;
  std::string text = diagnostic.path;
  if (has_line) text += fmt::format(":{}:{}", diagnostic.begin.line, diagnostic.begin.column);
  if (!text.empty()) text += ": ";
  text += fmt::format("{}{}:{} {}\n", color ? style.color : "", style.word, color ? "\033[0m" : "", diagnostic.message);
  if (has_line) text += excerpt(diagnostic);
  for (Diagnostic note : diagnostic.notes) {
    if (has_line && is_in_excerpt(note, diagnostic)) continue;
    note.is_label = false;
    text += render(note, color);
  }
  for (const Fix& fix : diagnostic.fixes) text += render(as_note(fix, &fix == diagnostic.fixes.data()), color);
  if (has_line && diagnostic.severity != Severity::Note && diagnostic.code != MessageCode::General) {
    text += fmt::format("  code: {}\n", name_of(diagnostic.code));
  }
  return text;
}

}  // namespace kcore
