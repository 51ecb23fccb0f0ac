#include "kparse/load/attributes.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "kparse/text/spelling.hpp"
#include "kparse/text/text.hpp"

namespace kparse::load {
namespace {

// Each list has a space before and after every name.
struct Known {
  std::string_view noun;
  std::string_view meaningful;
  std::string_view inert;  // they steer K's provers, back ends or typesetter, and change no run
};

constexpr std::array<Known, 5> kKnown = {{
    {"a module", " private symbolic concrete kast ",
     " kore not-lr1 group deprecated haskell public all-path one-path "},
    {"a sort", " hook token ", " locations cellCollection group label private public deprecated "},
    {"a production",
     " strict seqstrict left right non-assoc bracket token function macro macro-rec alias alias-rec anywhere prefer "
     "avoid prec group symbol klabel overload terminator-symbol terminator-klabel hook freshGenerator binder hybrid "
     "result context "
     "format "
     "color colors latex greedy nested notInRules total ",
     " functional impure injective constructor memo private public unused deprecated assoc comm idem unit element "
     "index initializer wrapElement smtlib smt-hook no-evaluators symbolic concrete applyPriority bracketLabel "
     "returnsUnit mlOp mlBinder cell cellName maincell multiplicity type stream exit parser internal onlyLabel "
     "update bag cellCollection initial label unboundVariables unparseAvoid "
     "notInPrograms notInGround noAutoReject autoReject prefixlabel division poly regex reject reject2 predicate "
     "equality arity metadata userList variable symbolic-function "},
    {"a rule",
     " owise priority anywhere macro macro-rec alias alias-rec function label simplification symbolic heat cool result "
     "context ",
     " structural transition computational superheat supercool concrete group unboundVariables trusted smt-lemma lemma "
     "comm preserves-definedness non-executable initializer stream all-path one-path circularity depends syntactic "
     "large kore kast unused nojava symbolic-kompile stdin stdout stderr unblock pattern pattern-folding "},
    {"a cell", " multiplicity type stream exit initial maincell stuck color format colors ",
     " parser unused latex group ellipses private public deprecated "},
}};

const Known& known_at(Place place) { return kKnown[static_cast<size_t>(place)]; }

bool lists(std::string_view list, std::string_view name) {
  return list.find(fmt::format(" {} ", name)) != std::string_view::npos;
}

std::vector<std::string> names_in(std::string_view list) {
  std::vector<std::string> names;
  for (size_t begin = 1; begin < list.size(); begin += names.back().size() + 1) {
    names.emplace_back(list.substr(begin, list.find(' ', begin) - begin));
  }
  return names;
}

// Before `group(...)`, any attribute could name a production for `syntax priority`.
bool is_used_as_tag(const outer::Library& library, std::string_view name) {
  for (const outer::ModuleSyntax& module : library.modules()) {
    for (const outer::TagSentence& sentence : module.tags) {
      for (const std::vector<outer::Name>& group : sentence.groups) {
        if (std::any_of(group.begin(), group.end(), [&](const outer::Name& tag) { return tag.text == name; }))
          return true;
      }
    }
  }
  return false;
}

std::optional<kcore::Diagnostic> likely_mistake(const kcore::Attribute& attribute, Place place) {
  const std::string& name = attribute.name;
  kcore::Diagnostic error(kcore::Severity::Error, kcore::MessageCode::Attribute, attribute.span,
                          fmt::format("there is no attribute '{}'", name));
  for (const Place other : {Place::Production, Place::Rule}) {
    if (place == Place::Cell || !lists(known_at(other).meaningful, name)) continue;
    error.message =
        fmt::format("'{}' is an attribute of {}, not of {}", name, known_at(other).noun, known_at(place).noun);
    return error;
  }
  const Span key = span_in(*attribute.span.file, attribute.span.text().substr(0, name.size()));
  return suggest_name(error, key, meaningful_attributes(place)) ? std::optional(error) : std::nullopt;
}

}  // namespace

std::vector<std::string> meaningful_attributes(Place place) { return names_in(known_at(place).meaningful); }

bool is_known_attribute(std::string_view name, Place place) {
  return lists(known_at(place).meaningful, name) || lists(known_at(place).inert, name);
}

void check_attributes(Loading& loading, const outer::ModuleSyntax& module, const kcore::Attributes& attributes,
                      Place place) {
  if (module.in_prelude) return;
  for (const kcore::Attribute& attribute : attributes.all) {
    if (is_known_attribute(attribute.name, place) || is_used_as_tag(loading.library, attribute.name)) continue;
    std::optional<kcore::Diagnostic> mistake = likely_mistake(attribute, place);
    if (mistake && loading.dialect().free_tags) {
      // In 2016 any word was a tag.
      mistake->severity = kcore::Severity::Warning;
      loading.warn(std::move(*mistake));
    } else if (mistake) {
      loading.keep(kcore::Error({std::move(*mistake)}));
    } else if (!loading.dialect().free_tags) {
      loading.warn({kcore::Severity::Warning, kcore::MessageCode::Attribute, attribute.span,
                    fmt::format("there is no attribute '{}', so it has no effect", attribute.name)});
    }
  }
}

std::vector<ParserChoice> parser_choices(std::string_view value) {
  std::vector<ParserChoice> choices;
  while (!trimmed(value).empty()) {
    const std::string_view part = value.substr(0, value.find(';'));
    const size_t comma = part.find(',');
    const std::string_view module = comma == std::string_view::npos ? "" : part.substr(comma + 1);
    choices.push_back({std::string(trimmed(part.substr(0, comma))), std::string(trimmed(module))});
    value.remove_prefix(std::min(part.size() + 1, value.size()));
  }
  return choices;
}

}  // namespace kparse::load
