#include "kcore/symbolic/terms/rows.hpp"

#include <algorithm>

#include "kcore/symbolic/terms/collections.hpp"

namespace kcore::symbolic {
namespace {

class Rows {
 public:
  Rows(Simplifier& simplifier, SymbolId symbol, const Terms& arguments)
      : with_(simplifier), symbols_(simplifier.symbols), symbol_(symbol), in_(arguments) {}

  Term value() {
    const std::string hook = symbols_.signature()[symbol_].hook;
    if (hook == "LIST.get" || hook == "LIST.update") return at_position(hook == "LIST.get");
    if (hook == "LIST.in") return membership();
    if (hook == "STRING.concat" || hook == "BYTES.concat") return joined();
    if (hook == "STRING.length" || hook == "BYTES.length") return length_of_join();
    return need_domain(hook) ? as_it_is() : Term();
  }

 private:
  Term as_it_is() { return with_.opaque(symbol_, in_); }
  Term minus(const Term& left, const Term& right) { return with_.operate(Operator::Subtract, {left, right}); }
  Term last_position() { return minus(size(), Term::small(1)); }

  Term size(size_t argument = 0) {
    const SortId sort = symbols_.signature()[symbol_].arguments[argument];
    if (sort == SortId::List) return with_.operate(Operator::ListSize, {in_[argument]});
    const char* hook = sort == SortId::String ? "STRING.length" : "BYTES.length";
    return with_.apply(symbols_.with_hook(hook, SortId::Int, 1), {in_[argument]});
  }

  // Exactly where the builtin has a value. False if that is not known.
  bool need_domain(std::string_view hook) {
    const Term greatest_byte = Term::small(0xFF);
    if (hook == "LIST.range") {
      need_in_order({zero_, in_[1]});
      need_in_order({zero_, in_[2], minus(size(), in_[1])});
    } else if (hook == "LIST.make" || hook == "BYTES.int2bytes") {
      need_in_order({zero_, in_[0]});
    } else if (hook == "LIST.updateAll" || hook == "BYTES.replaceAt") {
      need_in_order({zero_, in_[1], minus(size(), size(2))});
    } else if (hook == "BYTES.get" || hook == "BYTES.update") {
      need_in_order({zero_, in_[1], last_position()});
      if (hook == "BYTES.update") need_in_order({zero_, in_[2], greatest_byte});
    } else if (hook == "BYTES.substr") {
      need_in_order({zero_, in_[1], in_[2], size()});
    } else if (hook == "BYTES.padLeft" || hook == "BYTES.padRight") {
      need_in_order({zero_, in_[1]});
      need_in_order({zero_, in_[2], greatest_byte});
    } else if (hook == "STRING.substr") {
      need_in_order({zero_, in_[1], in_[2]});
      need_in_order({in_[1], size()});
    } else if (hook.starts_with("STRING.find") || hook.starts_with("STRING.rfind")) {
      need_in_order({zero_, in_[2]});
    } else if (hook == "STRING.replaceAll" || hook == "STRING.countAllOccurrences") {
      with_.need(with_.negation(with_.equal(in_[1], Term::string(""))));
    } else {
      return false;
    }
    return true;
  }

  void need_in_order(const Terms& numbers) {
    for (size_t index = 1; index < numbers.size(); ++index)
      with_.need(with_.operate(Operator::AtMost, {numbers[index - 1], numbers[index]}));
  }

  // Only `get` also counts from the end.
  Term at_position(bool is_get) {
    std::vector<ListPart> parts = parts_of_list(symbols_, in_[0]);
    const int64_t index = in_[1].is_small() ? in_[1].small_value() : INT64_MAX;
    const int64_t front = std::ranges::find(parts, true, &ListPart::is_frame) - parts.begin();
    const int64_t back =
        std::find_if(parts.rbegin(), parts.rend(), [](const ListPart& part) { return part.is_frame; }) - parts.rbegin();
    if (is_get && index >= -back && index < front) return parts[index < 0 ? std::ssize(parts) + index : index].term;
    if (index >= 0 && index < front) return parts[index].term = in_[2], list_of_parts(symbols_, parts);
    need_in_order({is_get ? minus(zero_, size()) : zero_, in_[1], last_position()});
    return as_it_is();
  }

  Term membership() {
    Term some = Term::boolean(false);
    for (const ListPart& part : parts_of_list(symbols_, in_[1]))
      some = with_.either(some,
                          part.is_frame ? with_.opaque(symbol_, {in_[0], part.term}) : with_.equal(in_[0], part.term));
    return some;
  }

  Term joined() {
    const auto is_empty = [](const Term& text) {
      return (text.is(SymbolId::String) || text.is(SymbolId::Bytes)) && text.bytes().empty();
    };
    return is_empty(in_[0]) ? in_[1] : is_empty(in_[1]) ? in_[0] : as_it_is();
  }

  Term length_of_join() {
    if (!symbols_.signature()[in_[0].symbol()].hook.ends_with(".concat")) return as_it_is();
    return with_.operate(Operator::Add, {with_.apply(symbol_, {in_[0][0]}), with_.apply(symbol_, {in_[0][1]})});
  }

  Simplifier& with_;
  Symbols& symbols_;
  SymbolId symbol_;
  const Terms& in_;
  const Term zero_ = Term::small(0);
};

}  // namespace

Term apply_to_rows(Simplifier& simplifier, SymbolId symbol, const Terms& arguments) {
  return Rows(simplifier, symbol, arguments).value();
}

}  // namespace kcore::symbolic
