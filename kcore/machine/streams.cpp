#include "kcore/machine/streams.hpp"

#include <algorithm>

#include "kcore/builtins/literals.hpp"
#include "kcore/term/integer.hpp"
#include "kcore/term/list.hpp"

namespace kcore {
namespace {

bool is_delimiter(char character) { return std::string_view(" \n\t\r").find(character) != std::string_view::npos; }

std::optional<std::string> text_to_write(const Term& item) {
  if (item.is(SymbolId::String)) return std::string(item.bytes());
  if (is_integer(item)) return integer_text(item);
  if (item.is(SymbolId::Float)) return float_text(item);
  return std::nullopt;
}

}  // namespace

Streams::Streams(const Definition& definition, const Layout& layout, Console& console, bool io)
    : signature_(definition.signature), console_(console), io_(io) {
  for (const CellId id : definition.configuration.cells.ids()) {
    const CellDeclaration& cell = definition.configuration.cells[id];
    const SlotId content = layout.cells[id].content;
    if (cell.stream == Stream::None || content == SlotId::None || cell.content_sort != SortId::List) continue;
    cells_.push_back({cell.stream, content, static_cast<SlotId>(layout.slots.size() + cells_.size())});
  }
}

void Streams::start(Slots& slots) {
  ran_out_ = false;
  for (const Cell& cell : cells_) {
    slots[cell.hidden] = cell.stream == Stream::Input ? Term::small(0) : Term::string("");
    if (cell.stream != Stream::Input || io_ || input_is_complete_) continue;
    while (has_input_at(input_.size())) {
    }
    // As K's own script passes it on.
    input_.erase(input_.find_last_not_of('\n') + 1);
    input_ += '\n';
  }
  flush(slots);
}

bool Streams::has_input_at(size_t position) {
  while (position >= input_.size() && !input_is_complete_) {
    const std::string more = console_.read();
    input_is_complete_ = more.empty();
    input_ += more;
  }
  return position < input_.size();
}

Term Streams::read_item(SortId sort, size_t& position) {
  size_t begin = position;
  while (sort != SortId::String && has_input_at(begin) && is_delimiter(input_[begin])) ++begin;
  if (!has_input_at(begin)) return {};
  size_t end = begin;
  while (has_input_at(end) && !is_delimiter(input_[end])) ++end;
  position = std::min(end + 1, input_.size());
  if (sort == SortId::String) return Term::string(std::string_view(input_).substr(begin, position - begin));
  const std::string_view word = std::string_view(input_).substr(begin, end - begin);
  std::optional<Term> value = parse_literal(signature_, sort, word);
  if (!value) value = parse_integer(word);
  // A word of the wrong kind stays in the cell, for all to see why the rule does not apply.
  return value ? *value : Term::string(word);
}

bool Streams::refill(const Instruction& request, Slots& slots) {
  const auto cell = std::ranges::find(cells_, SlotId{request.index}, &Cell::content);
  if (cell == cells_.end() || list_size(slots[cell->content]) >= request.count) return false;
  size_t position = slots[cell->hidden].small_value();
  Term item = read_item(SortId{request.from}, position);
  if (!item) {
    ran_out_ = true;
    return false;
  }
  slots[cell->hidden] = Term::small(static_cast<int64_t>(position));
  slots[cell->content] = list_push_back(slots[cell->content], std::move(item));
  return true;
}

void Streams::flush(Slots& slots, Successor* keeper) {
  for (const Cell& cell : cells_) {
    Term& items = slots[cell.content];
    while (cell.stream != Stream::Input && items && list_size(items) > 0) {
      const std::optional<std::string> text = text_to_write(list_at(items, 0));
      if (!text) break;
      items = list_drop(items, 1, 0);
      if (!io_) {
        slots[cell.hidden] = append_bytes(std::move(slots[cell.hidden]), *text);
      } else if (keeper != nullptr) {
        (cell.stream == Stream::Output ? keeper->output : keeper->error_output) += *text;
      } else if (cell.stream == Stream::Output) {
        console_.write(*text);
      } else {
        console_.write_error(*text);
      }
    }
  }
}

void Streams::show_buffers(Slots& slots) const {
  const std::optional<SymbolId> buffer = signature_.find_symbol("#buffer");
  const std::optional<SymbolId> istream = signature_.find_symbol("#istream");
  const std::optional<SymbolId> ostream = signature_.find_symbol("#ostream");
  const Term mode = Term::string(io_ ? "on" : "off");
  for (const Cell& cell : cells_) {
    Term& items = slots[cell.content];
    const Term& hidden = slots[cell.hidden];
    if (!items) continue;
    if (!buffer || !istream || !ostream) {
      if (cell.stream != Stream::Input && !hidden.bytes().empty()) items = list_push_front(hidden, std::move(items));
    } else if (cell.stream == Stream::Input) {
      const Term unread = Term::string(io_ ? "" : std::string_view(input_).substr(hidden.small_value()));
      const Term state[] = {Term::apply(*buffer, {unread}), mode, Term::apply(*istream, {Term::small(0)})};
      items = list_concat(items, make_list(state));
    } else {
      const Term descriptor = Term::small(cell.stream == Stream::Output ? 1 : 2);
      const Term state[] = {Term::apply(*ostream, {descriptor}), mode, Term::apply(*buffer, {hidden})};
      items = list_concat(make_list(state), std::move(items));
    }
  }
}

}  // namespace kcore
