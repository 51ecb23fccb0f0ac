#include "krun/tools/search/connectives.hpp"

#include <fmt/core.h>

namespace krun {
namespace {

using kparse::PrintStyle;
using Texts = std::vector<std::string>;

std::string indented(std::string_view text) {
  std::string result = "  ";
  for (const char character : text) {
    result += character;
    if (character == '\n') result += "  ";
  }
  return result;
}

// The start of a connective's application, up to its arguments.
std::string opening(PrintStyle style, std::string_view connective, size_t arity) {
  if (style == PrintStyle::Kast) return fmt::format("{}(", connective);
  return fmt::format(R"({{"node":"KApply","label":{{"node":"KLabel","name":"{}","params":[]}},"arity":{},"args":[)",
                     connective, arity);
}

std::string_view closing(PrintStyle style) { return style == PrintStyle::Kast ? ")" : "]}"; }

bool is_prefix_form(PrintStyle style) { return style == PrintStyle::Kast || style == PrintStyle::Json; }

// `unit` is what no parts at all amount to.
std::string joined(PrintStyle style, std::string_view connective, std::string_view unit, const Texts& parts) {
  if (parts.size() == 1) return parts[0];
  if (parts.empty() && !is_prefix_form(style)) return std::string(unit);
  if (parts.empty()) return opening(style, unit, 0) + (style == PrintStyle::Kast ? ".KList)" : "]}");
  std::string text;
  for (const std::string& part : parts) {
    const bool is_last = &part == &parts.back();
    if (is_prefix_form(style)) {
      text += is_last ? part : opening(style, connective, 2) + part + ',';
      continue;
    }
    text += style == PrintStyle::Pretty ? indented(part) : part;
    if (is_last) break;
    text += fmt::format("{1}{0}{1}", connective, style == PrintStyle::Pretty || connective == "#Or" ? '\n' : ' ');
  }
  for (size_t i = 1; is_prefix_form(style) && i < parts.size(); ++i) text += closing(style);
  return text;
}

}  // namespace

std::string conjunction_text(PrintStyle style, const Texts& parts) { return joined(style, "#And", "#Top", parts); }

std::string equality_text(PrintStyle style, const std::string& left, const std::string& right) {
  if (is_prefix_form(style)) return fmt::format("{}{},{}{}", opening(style, "#Equals", 2), left, right, closing(style));
  if (style == PrintStyle::Pretty) return fmt::format("{{\n{}\n#Equals\n{}\n}}", indented(left), indented(right));
  return fmt::format("{{ {} #Equals {} }}", left, right);
}

std::string negation_text(PrintStyle style, const std::string& formula) {
  if (is_prefix_form(style)) return fmt::format("{}{}{}", opening(style, "#Not", 1), formula, closing(style));
  return fmt::format("#Not ( {} )", formula);
}

std::string disjunction_text(const kparse::PrintOptions& options, const Texts& parts) {
  const std::string formula = joined(options.style, "#Or", "#Bottom", parts);
  return (options.style == PrintStyle::Json ? kparse::in_kast_envelope(formula, options.kast_version) : formula) + '\n';
}

}  // namespace krun
