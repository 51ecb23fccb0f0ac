#include "krun/tools/expect/stream_shapes.hpp"

#include <algorithm>

#include "kcore/model/cells.hpp"
#include "kcore/term/list.hpp"
#include "kcore/term/transform.hpp"

namespace krun {
namespace {

using kcore::Term;

// Both leave no line break in an input that is used up. K 3.6 has no "on" or "off": it drops the descriptor for "off".
Term older_stream(const kcore::Signature& signature, const Term& list, kcore::Stream stream, bool is_k36) {
  constexpr size_t kStateItems = 3;
  std::vector<Term> items = kcore::list_items(list);
  if (items.size() < kStateItems) return list;
  const bool is_input = stream == kcore::Stream::Input;
  const auto state = is_input ? items.end() - kStateItems : items.begin();
  Term& buffer = state[is_input ? 0 : 2];
  if (signature[buffer.symbol()].label != "#buffer" || !buffer[0].is(kcore::SymbolId::String)) return list;
  if (is_input && buffer[0].bytes() == "\n") buffer = Term::apply(buffer.symbol(), {Term::string("")});
  if (is_k36 && state[1] == Term::string("off")) state[is_input ? 2 : 0] = Term();
  if (is_k36) state[1] = Term();
  std::erase_if(items, [](const Term& item) { return !item; });
  return kcore::make_list(items);
}

}  // namespace

std::vector<Term> with_older_streams(const kcore::Definition& definition, const Term& configuration) {
  const auto is_stream = [](const kcore::CellDeclaration& cell) { return cell.stream != kcore::Stream::None; };
  if (std::ranges::none_of(definition.configuration.cells, is_stream)) return {};
  std::vector<Term> shapes;
  for (const bool is_k36 : {false, true}) {
    shapes.push_back(kcore::transform(configuration, [&](const Term& old, std::span<Term> children) {
      const kcore::CellDeclaration* cell = declaration_of(definition, old);
      if (cell != nullptr && is_stream(*cell) && kcore::is_list(children[0])) {
        children[0] = older_stream(definition.signature, children[0], cell->stream, is_k36);
      }
      return children.empty() ? old : kcore::with_children(old, children);
    }));
  }
  return shapes;
}

}  // namespace krun
