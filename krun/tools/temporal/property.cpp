#include "krun/tools/temporal/property.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "krun/tools/temporal/formula_reader.hpp"

namespace krun {
namespace {

using kcore::Error;
using kcore::MessageCode;

Property::Proposition read_proposition(Language& language, const std::string& given) {
  Source source = kparse::make_source("--prop", given);
  const std::string_view text = source->text();
  const size_t equals = text.find('=');
  const std::string_view name = kparse::trimmed(text.substr(0, equals));
  if (equals == std::string_view::npos || name.empty() || length_of_name(name) != name.size()) {
    throw Error(MessageCode::Formula, whole(*source),
                "a proposition is a name, `=` and a pattern, as in 'done=<k> .K </k>'");
  }
  const kcore::Span place = span_in(*source, name);
  if (std::ranges::count(std::array<std::string_view, 4>{"true", "false", "True", "False"}, name) > 0)
    throw Error(MessageCode::Formula, place,
                fmt::format("`{}` has its own meaning in a formula; choose another name", name));
  const kcore::Rule pattern = language.parser.parse_pattern(span_in(*source, text.substr(equals + 1)));
  return {source, place, kcore::lower_query(*language.definition, language.rules, pattern)};
}

}  // namespace

Property::Property(Language& language, const SearchOptions& options) {
  if (options.propositions.size() > kcore::Formulas::kMostBits)
    throw Error(MessageCode::Formula, {},
                fmt::format("there may be at most {} propositions", kcore::Formulas::kMostBits));
  std::vector<std::string> names;
  for (const std::string& given : options.propositions) {
    const kcore::Span name = propositions.emplace_back(read_proposition(language, given)).name;
    if (std::ranges::count(names, name.text()) > 0)
      throw Error(MessageCode::Formula, name, fmt::format("an earlier proposition is also named `{}`", name.text()));
    names.emplace_back(name.text());
  }
  formula = read_formula(*kparse::make_source("--ltl", options.formula.value_or("")), names, formulas);
}

std::vector<const kcore::Query*> Property::queries() const {
  std::vector<const kcore::Query*> all;
  all.reserve(propositions.size());
  for (const Proposition& proposition : propositions) all.push_back(&proposition.query);
  return all;
}

}  // namespace krun
