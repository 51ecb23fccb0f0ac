#include "kparse/inner/literal_tokens.hpp"

#include <fmt/core.h>

#include "kcore/builtins/literals.hpp"
#include "kcore/model/diagnostic.hpp"
#include "kparse/inner/errors/wording.hpp"

namespace kparse {

using namespace kcore;

namespace {

// The strings of #token("text", "Sort").
constexpr uint32_t kQuotedText = 2;
constexpr uint32_t kQuotedSort = 4;

std::string unquoted(Span token) {
  const std::optional<Term> text = parse_string_literal(token.text());
  if (!text) throw Error(token, "this string has a malformed escape");
  return std::string(text->bytes());
}

}  // namespace

SortId literal_sort(const Chart& chart, const Reading& reading) {
  const Phrase& phrase = chart.grammar().phrases[reading.phrase];
  if (phrase.form == Form::Token) return phrase.sort;
  const Span token = chart.token(reading.begin + kQuotedSort);
  const std::optional<SortId> sort = chart.grammar().definition.signature.find_sort(unquoted(token));
  if (!sort) throw Error(token, fmt::format("there is no sort {}", unquoted(token)));
  return *sort;
}

Term literal_value(Signature& signature, const Chart& chart, const Reading& reading) {
  const SortId sort = literal_sort(chart, reading);
  const Span span = chart.span(reading.begin, reading.end);
  std::string quoted;
  std::string_view text = span.text();
  if (chart.grammar().phrases[reading.phrase].form == Form::QuotedToken) {
    text = quoted = unquoted(chart.token(reading.begin + kQuotedText));
  }
  if (sort >= SortId::FirstDeclared) signature.token_symbol(sort);
  std::optional<Term> value = parse_literal(signature, sort, text);
  if (!value) throw Error(span, fmt::format("`{}` is not a valid {}", abridge(text), signature.name(sort)));
  return std::move(*value);
}

std::optional<CellId> tagged_cell(const Chart& chart, const Reading& reading) {
  const Scanner& scanner = chart.language().scanner;
  const std::optional<CellId> cell = scanner.cell_of_tag(chart.token(reading.begin).text());
  return cell == scanner.cell_of_tag(chart.token(reading.end - 1).text()) ? cell : std::nullopt;
}

void throw_mismatched_tags(const Chart& chart, const Reading& reading) {
  const Span open = chart.token(reading.begin);
  const Span close = chart.token(reading.end - 1);
  Diagnostic diagnostic(Severity::Error, MessageCode::UnexpectedToken, close,
                        fmt::format("expected `</{}` here, not `{}`", open.text().substr(1), close.text()));
  throw Error({diagnostic.label(open, "the cell is opened here")});
}

}  // namespace kparse
