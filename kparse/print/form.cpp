#include "kparse/print/form.hpp"

#include <algorithm>
#include <charconv>

namespace kparse {
namespace {

using Kind = Piece::Kind;

bool is_one_of(const Form::Item& item, std::string_view characters) {
  return !item.is_argument() && item.text.size() == 1 && characters.find(item.text[0]) != std::string_view::npos;
}

bool touches_previous(const Form& form, size_t index) {
  const Form::Item& item = form.items[index];
  const Form::Item& previous = form.items[index - 1];
  if (is_one_of(item, ")],;") || is_one_of(previous, "([")) return true;
  return index == 1 && is_one_of(item, "([") && (previous.is_argument() || is_call(form));
}

void add_text(Pieces& pieces, std::string_view text) {
  for (const char character : text) {
    pieces.push_back({.kind = character == ' ' ? Kind::Space : Kind::Text, .text = character});
  }
}

Piece escape_piece(char letter) {
  switch (letter) {
    case 'n': return {Kind::Newline};
    case 'i': return {Kind::Indent};
    case 'd': return {Kind::Dedent};
    case 'c': return {Kind::NextColor};
    case 'r': return {Kind::NoColor};
    default: return {.kind = Kind::Text, .text = letter};
  }
}

}  // namespace

void Form::add_argument(kcore::SortId argument_sort, std::string name) {
  const auto before = std::count_if(items.begin(), items.end(), [](const Item& item) { return item.is_argument(); });
  items.push_back({.text = std::move(name), .sort = argument_sort, .argument = static_cast<uint32_t>(before)});
}

void Form::space_items() {
  for (uint32_t index = 0; index < items.size(); ++index) {
    if (index > 0) even.push_back({Kind::Space});
    if (index > 0 && !touches_previous(*this, index)) tight.push_back({Kind::Space});
    even.push_back({Kind::Item, index});
    tight.push_back({Kind::Item, index});
  }
  formatted = even;
}

Pieces parse_format(std::string_view format, const Form& form) {
  Pieces pieces;
  while (!format.empty()) {
    if (format[0] != '%' || format.size() == 1) {
      add_text(pieces, format.substr(0, 1));
      format.remove_prefix(1);
      continue;
    }
    uint32_t number = 0;
    const char* end = std::from_chars(format.data() + 1, format.data() + format.size(), number).ptr;
    if (end == format.data() + 1) {
      pieces.push_back(escape_piece(*end++));
    } else if (number >= 1 && number <= form.items.size()) {
      pieces.push_back({Kind::Item, number - 1});
    }
    format.remove_prefix(end - format.data());
  }
  return pieces;
}

bool is_call(const Form& form) {
  const std::vector<Form::Item>& items = form.items;
  if (items.size() < 3 || form.starts_open() || !is_one_of(items[1], "(") || !is_one_of(items.back(), ")"))
    return false;
  for (size_t index = 2; index + 1 < items.size(); ++index) {
    if (index % 2 == 0 ? !items[index].is_argument() : !is_one_of(items[index], ",")) return false;
  }
  return true;
}

Pieces record_pieces(const Form& form) {
  if (form.items.size() < 4 || !is_call(form)) return {};
  Pieces pieces{{Kind::Item, 0}, {Kind::Space}, {Kind::Item, 1}};
  add_text(pieces, "...");
  for (uint32_t index = 2; index < form.items.size(); ++index) {
    const Form::Item& item = form.items[index];
    if (item.is_argument() && item.text.empty()) return {};
    add_text(pieces, item.is_argument() ? " " + item.text + ": " : " ");
    pieces.push_back({Kind::Item, index});
  }
  return pieces;
}

}  // namespace kparse
