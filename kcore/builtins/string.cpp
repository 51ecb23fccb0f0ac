// STRING, STRING-BUFFER, and the conversions between strings and tokens.
#include <algorithm>
#include <cctype>
#include <functional>

#include "kcore/builtins/domains.hpp"
#include "kcore/builtins/literals.hpp"
#include "kcore/builtins/real.hpp"
#include "kcore/term/integer.hpp"
#include "kcore/term/utf8.hpp"

namespace kcore {
namespace {

using Text = std::string_view;

Term found_at(size_t position) { return position == Text::npos ? Term::small(-1) : size_term(position); }

Term parsed(std::optional<Term> value, const char* otherwise) {
  if (!value) throw OutsideDomain{otherwise};
  return std::move(*value);
}

// As in K, an end past the string's is taken as the string's.
Term substring(HookContext&, Term* in) {
  const Text text = in[0].bytes();
  const auto end = static_cast<int64_t>(std::min<uint64_t>(count_argument(in[2]), text.size()));
  const size_t start = position_argument(in[1], end);
  return Term::string(text.substr(start, end - start));
}

template <size_t (Text::*search)(Text, size_t) const noexcept>
Term searching(HookContext&, Term* in) {
  return found_at((in[0].bytes().*search)(in[1].bytes(), count_argument(in[2])));
}

// For the functions that go through all occurrences, of which the empty string has no end.
void check_needle(const Term& needle) { require(!needle.bytes().empty(), "the string to look for is empty"); }

// The empty string is found at the front each time.
Term replaced(const Term* in, uint64_t times) {
  if (in[1].bytes().empty() && in[2].bytes().empty()) return in[0];
  Text rest = in[0].bytes();
  const Text needle = in[1].bytes();
  std::string result;
  for (size_t at = 0; times > 0 && (at = rest.find(needle)) != Text::npos; --times) {
    kTextBytes.check(result.size() + rest.size() + in[2].bytes().size());
    result.append(rest.substr(0, at)).append(in[2].bytes());
    rest.remove_prefix(at + needle.size());
  }
  return Term::string(result.append(rest));
}

Term replace_all(HookContext&, Term* in) {
  check_needle(in[1]);
  return replaced(in, UINT64_MAX);
}

Term count_occurrences(HookContext&, Term* in) {
  check_needle(in[1]);
  const Text text = in[0].bytes();
  const Text needle = in[1].bytes();
  size_t count = 0;
  for (size_t at = text.find(needle); at != Text::npos; at = text.find(needle, at + needle.size())) ++count;
  return size_term(count);
}

// Only of spaces, as in the K of 2016.
template <bool at_front, bool at_back>
Term trimmed(HookContext&, Term* in) {
  Text text = in[0].bytes();
  if (at_front) text.remove_prefix(std::min(text.find_first_not_of(' '), text.size()));
  if (at_back) text = text.substr(0, text.find_last_not_of(' ') + 1);
  return Term::string(text);
}

Term character(HookContext&, Term* in) {
  const int64_t code = clamped(in[0]);
  require(is_code_point(code), "no character has this code");
  std::string text;
  if (code <= 0xFF) {
    text += static_cast<char>(code);
  } else {
    append_utf8(text, code);
  }
  return Term::string(text);
}

Term code_of(HookContext&, Term* in) {
  const Text text = in[0].bytes();
  if (text.size() == 1) return Term::small(static_cast<unsigned char>(text[0]));
  const std::optional<Character> only = first_character(text);
  if (!only || only->length != text.size()) throw OutsideDomain{"the string is not one character"};
  return Term::small(only->code_point);
}

int base_argument(const Term& base) {
  require(clamped(base) >= 2 && clamped(base) <= 36, "the base must be from 2 to 36");
  return static_cast<int>(base.small_value());
}

// As in K, white space is ignored: a word that was read from a stream ends in some.
Term to_integer(const Term& text, int base) {
  std::string digits(text.bytes());
  std::erase_if(digits, [](unsigned char c) { return std::isspace(c) != 0; });
  return parsed(parse_integer(digits, base), "the string is not an integer");
}

// printf's or MPFR's conversion for one number, which is checked because it comes from the program.
Term formatted_float(HookContext&, Term* in) {
  std::string conversion(in[1].bytes());
  if (conversion.size() > 2 && conversion[conversion.size() - 2] == 'R') conversion.erase(conversion.size() - 2, 1);
  const size_t letter = conversion.find_first_not_of("0123456789.+-# ", 1);
  require(conversion.starts_with('%') && letter == conversion.size() - 1 && letter <= 8 &&
              Text("aAeEfFgG").find(conversion[letter]) != Text::npos &&
              std::count(conversion.begin(), conversion.end(), '.') <= 1,
          "the format must be one conversion, such as \"%.3f\"");
  return Term::string(format_real(conversion.insert(letter, "R").c_str(), Real(in[0]).get()));
}

Term token_text(HookContext&, Term* in) {
  require(is_literal(in[0]), "it is not a token");
  return Term::string(literal_text(in[0]));
}

Term token_of(const HookContext& context, SortId sort, Text text) {
  return parsed(parse_literal(context.definition.signature, sort, text), "the sort has no such token");
}

// Of the sort that the called function returns.
Term result_token(const HookContext& context, Text text) {
  return token_of(context, context.definition.signature[context.symbol].sort, text);
}

Term parse_token(HookContext& context, Term* in) {
  const std::optional<SortId> sort = context.definition.signature.find_sort(in[0].bytes());
  if (!sort) throw OutsideDomain{"there is no such sort"};
  if (*sort == SortId::String) return parse_string_literal(in[1].bytes()).value_or(in[1]);
  return token_of(context, *sort, in[1].bytes());
}

Term to_bool(HookContext& context, Term* in) {
  return parsed(parse_literal(context.definition.signature, SortId::Bool, in[0].bytes()),
                "the string is neither \"true\" nor \"false\"");
}

Term spell(HookContext&, Term* in) { return Term::string(literal_text(in[0], Spelling::AsK)); }

constexpr Hook kHooks[] = {
    {"STRING.concat", 2, concatenate_bytes, Hook::kInPlace},
    total_hook<1, count_bytes>("STRING.length"),
    {"STRING.substr", 3, substring},
    {"STRING.find", 3, searching<&Text::find>},
    {"STRING.rfind", 3, searching<&Text::rfind>},
    {"STRING.findChar", 3, searching<&Text::find_first_of>},
    {"STRING.rfindChar", 3, searching<&Text::find_last_of>},
    {"STRING.countAllOccurrences", 2, count_occurrences},
    {"STRING.replace", 4, [](HookContext&, Term* in) { return replaced(in, count_argument(in[3])); }},
    {"STRING.replaceFirst", 3, [](HookContext&, Term* in) { return replaced(in, 1); }},
    {"STRING.replaceAll", 3, replace_all},
    {"STRING.trim", 1, trimmed<true, true>},
    {"STRING.ltrim", 1, trimmed<true, false>},
    {"STRING.rtrim", 1, trimmed<false, true>},
    {"STRING.eq", 2, comparing<std::equal_to<>>},
    {"STRING.ne", 2, comparing<std::not_equal_to<>>},
    {"STRING.lt", 2, comparing<std::less<>>},
    {"STRING.le", 2, comparing<std::less_equal<>>},
    {"STRING.gt", 2, comparing<std::greater<>>},
    {"STRING.ge", 2, comparing<std::greater_equal<>>},
    {"STRING.chr", 1, character},
    {"STRING.ord", 1, code_of},
    {"STRING.int2string", 1, spell},
    {"STRING.bool2string", 1, spell},
    {"STRING.float2string", 1, spell},
    {"STRING.floatFormat", 2, formatted_float},
    {"STRING.base2string", 2,
     [](HookContext&, Term* in) { return Term::string(integer_text(in[0], base_argument(in[1]))); }},
    {"STRING.string2int", 1, [](HookContext&, Term* in) { return to_integer(in[0], 10); }},
    {"STRING.string2base", 2, [](HookContext&, Term* in) { return to_integer(in[0], base_argument(in[1])); }},
    {"STRING.string2bool", 1, to_bool},
    {"STRING.string2float", 1,
     [](HookContext&, Term* in) { return parsed(parse_float_literal(in[0].bytes()), "the string is not a Float"); }},
    {"STRING.token2string", 1, token_text},
    {"STRING.string2token", 1, [](HookContext& context, Term* in) { return result_token(context, in[0].bytes()); }},
    {"STRING.freshToken", 1,
     [](HookContext& context, Term* in) { return result_token(context, "_" + integer_text(in[0])); }},
    {"STRING.parseToken", 2, parse_token},

    {"BUFFER.empty", 0, [](HookContext&, Term*) { return Term::blob(SymbolId::StringBuffer, ""); }},
    {"BUFFER.concat", 2, concatenate_bytes, Hook::kInPlace},
    {"BUFFER.toString", 1, convert_bytes<SymbolId::String>},
};

}  // namespace

Term concatenate_bytes(HookContext&, Term* in) {
  kTextBytes.check(in[0].bytes().size() + in[1].bytes().size());
  return append_bytes(std::move(in[0]), in[1].bytes());
}

Word count_bytes(Word bytes, Word) { return size_term(view(bytes).bytes().size()).detach(); }

std::span<const Hook> string_hooks() { return kHooks; }

}  // namespace kcore
