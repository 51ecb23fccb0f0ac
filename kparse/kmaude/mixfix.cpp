#include "kparse/kmaude/mixfix.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

namespace kparse::kmaude {
namespace {

bool is_hole(const std::string& piece) { return piece == "_"; }

void add_argument_list(Operator& form, size_t arity) {
  for (size_t index = 0; index < arity; ++index) form.pieces.insert(form.pieces.end(), {index == 0 ? "(" : ",", "_"});
  if (arity != 0) form.pieces.emplace_back(")");
  form.precedence = 0;
  form.limits.assign(arity, kLoosest);
}

int precedence_of(const std::vector<std::string>& pieces, size_t arity, const kcore::Attribute* given) {
  if (!given) return !is_hole(pieces.front()) && !is_hole(pieces.back()) ? 0 : arity == 1 ? 15 : 41;
  int precedence = -1;
  const char* end = given->value.data() + given->value.size();
  if (std::from_chars(given->value.data(), end, precedence).ptr != end || precedence < 0 || precedence > kLoosest) {
    throw kcore::Error(given->span, fmt::format("a precedence is a number from 0 to {}", kLoosest));
  }
  return precedence;
}

// One of E, e and & for each argument. By default only an argument between two tokens takes any term.
std::string gathering_of(const std::vector<std::string>& pieces, size_t arity, const kcore::Attribute* given) {
  std::string gathering;
  if (given) {
    std::copy_if(given->value.begin(), given->value.end(), std::back_inserter(gathering),
                 [](char c) { return c > ' ' || c < 0; });
    if (gathering.size() == arity && gathering.find_first_not_of("Ee&") == std::string::npos) return gathering;
    throw kcore::Error(given->span,
                       fmt::format("'gather' takes one of E, e and & for each of the {} arguments", arity));
  }
  for (size_t index = 0; index < pieces.size(); ++index) {
    if (!is_hole(pieces[index])) continue;
    const bool is_enclosed =
        index > 0 && index + 1 < pieces.size() && !is_hole(pieces[index - 1]) && !is_hole(pieces[index + 1]);
    gathering += is_enclosed ? '&' : 'E';
  }
  return gathering;
}

}  // namespace

Operator mixfix_form(const Name& name, size_t arity, const kcore::Attributes& attributes) {
  Operator form{.pieces = pieces_of(name.text)};
  const size_t holes = std::count_if(form.pieces.begin(), form.pieces.end(), is_hole);
  if (holes == form.pieces.size() && holes < 2)
    throw kcore::Error(name.span, "an operator's name needs a token besides '_'");
  if (holes == 0) {
    add_argument_list(form, arity);
    return form;
  }
  if (holes != arity) {
    throw kcore::Error(name.span, fmt::format("'{}' has {} '_', but the operator takes {} argument{}", name.text, holes,
                                              arity, arity == 1 ? "" : "s"));
  }
  form.precedence = precedence_of(form.pieces, arity, attributes.find("prec"));
  for (const char mark : gathering_of(form.pieces, arity, attributes.find("gather"))) {
    form.limits.push_back(mark == '&' ? kLoosest : mark == 'E' ? form.precedence : form.precedence - 1);
  }
  return form;
}

std::optional<Operator> prefix_form(const Operator& mixfix, std::string_view name) {
  if (name.find('_') == std::string_view::npos) return std::nullopt;
  Operator form = mixfix;
  form.pieces = {std::string(name)};
  add_argument_list(form, form.arguments.size());
  return form;
}

std::string label_name(std::string_view name, size_t arity) {
  std::string label(name);
  std::erase(label, ' ');
  if (label.find('_') == std::string::npos) label.append(arity, '~');
  std::replace(label.begin(), label.end(), '_', '~');
  return label;
}

// K restricts only the arguments at a production's two edges, and both alike. So where `gather` cannot be said
// exactly, more is allowed: such a program is accepted or found ambiguous, and never misread.
void add_priorities(kcore::Module& module, const std::vector<Notation>& notations) {
  using Productions = std::vector<kcore::ProductionId>;
  struct Level {
    Productions all, restricting, left, right;
  };
  std::map<int, Level> levels;
  for (const auto& [production, form] : notations) {
    Level& level = levels[form.precedence];
    level.all.push_back(production);
    const int first = is_hole(form.pieces.front()) ? form.limits.front() : form.precedence;
    const int last = is_hole(form.pieces.back()) ? form.limits.back() : form.precedence;
    if (std::max(first, last) <= form.precedence) level.restricting.push_back(production);
    if (last < form.precedence) level.left.push_back(production);
    if (first < form.precedence) level.right.push_back(production);
  }
  Productions looser;
  for (auto entry = levels.rbegin(); entry != levels.rend(); ++entry) {
    const Level& level = entry->second;
    if (!level.restricting.empty() && !looser.empty()) module.priorities.push_back({{level.restricting, looser}});
    if (!level.left.empty()) module.associativities.push_back({outer::Side::Left, level.left});
    if (!level.right.empty()) module.associativities.push_back({outer::Side::Right, level.right});
    looser.insert(looser.end(), level.all.begin(), level.all.end());
  }
}

void group_sequences_rightwards(kcore::Module& module, const std::vector<Notation>& notations) {
  const auto nests_rightwards = [](const Operator& form) {
    return form.declaration->attributes.value("renameTo") == "_~>_" && is_hole(form.pieces.front()) &&
           is_hole(form.pieces.back()) && form.arguments.back() == form.result && form.limits.back() >= form.precedence;
  };
  for (const auto& [whole, outer_form] : notations) {
    if (!nests_rightwards(outer_form)) continue;
    for (const auto& [inner, form] : notations) {
      if (!nests_rightwards(form) || form.pieces != outer_form.pieces) continue;
      if (form.arguments.front() == form.result && form.result == outer_form.arguments.front()) {
        module.associativities.push_back({outer::Side::Right, {whole, inner}});
      }
    }
  }
}

}  // namespace kparse::kmaude
