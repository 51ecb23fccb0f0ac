#include "kparse/inner/inference/sort_error.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "kparse/inner/errors/hints.hpp"
#include "kparse/inner/errors/wording.hpp"
#include "kparse/inner/literal_tokens.hpp"

namespace kparse {

using namespace kcore;

namespace {

// Follows the likeliest parse to the first place where its sorts fail.
class SortErrorFinder {
 public:
  explicit SortErrorFinder(const SortedForest& forest)
      : forest_(forest), chart_(forest.chart()), grammar_(chart_.grammar()), uses_(forest.variables().size()) {}

  void visit(const Choice& choice) {
    const auto by_promise = [&](const Option& left, const Option& right) { return promise(left) < promise(right); };
    const Option& option = *std::max_element(choice.options.begin(), choice.options.end(), by_promise);
    const Form form = grammar_.phrases[option.reading.phrase].form;
    if (form == Form::Cell && !tagged_cell(chart_, option.reading)) throw_mismatched_tags(chart_, option.reading);
    if (form == Form::Variable) return use_variable(option, choice.wanted);
    if (!option.fits) {
      const Span span = chart_.span(option.reading.begin, option.reading.end);
      Diagnostic diagnostic(Severity::Error, MessageCode::WrongSort, span,
                            fmt::format("`{}` has sort {}, but {} is wanted here", abridge(span.text()),
                                        name(option.sort), name(choice.wanted)));
      add_remedy(option, choice.wanted, diagnostic);
      throw Error({std::move(diagnostic)});
    }
    for (const Choice* argument : option.arguments) visit(*argument);
  }

 private:
  struct Use {
    uint32_t token;
    SortId wanted;
  };

  std::string name(SortId sort) const { return sort_text(grammar_, sort); }

  void add_remedy(const Option& option, SortId wanted, Diagnostic& diagnostic) const {
    const Reading& reading = option.reading;
    const Span span = chart_.span(reading.begin, reading.end);
    const std::string text = abridge(span.text());
    const Phrase& phrase = grammar_.phrases[reading.phrase];
    const bool is_nothing = reading.arguments.empty() && text.starts_with('.');
    if (is_nothing && (is_collection(wanted) || grammar_.order.list(wanted) || wanted == SortId::Bag)) {
      diagnostic.advise(fmt::format("an empty {0} is `.{0}`", name(wanted)), {span, "." + name(wanted)},
                        Certainty::Certain);
    } else if (const Span arrow = entry_arrow_in_lookup(option); arrow && wanted == SortId::Map) {
      diagnostic.advise("an update is written `M[key <- value]`", {arrow, "<-"}, Certainty::Certain);
    } else if (advise_element(span, option.sort, wanted, diagnostic)) {
      return;
    } else if (const std::string operators = builtin_operators_for(reading);
               wanted < SortId::FirstDeclared && !operators.empty()) {
      diagnostic.message += "; did you mean " + operators + "?";
    } else if (is_computed(phrase) && !grammar_.order.is_private(option.sort) &&
               grammar_.order.fits(wanted, option.sort)) {
      diagnostic.advise(fmt::format("if its value has that sort, write `{{{}}}:>{}`", text, name(wanted)),
                        bracketing(span, "{", "}:>" + name(wanted)));
    }
  }

  bool advise_element(Span span, SortId sort, SortId wanted, Diagnostic& diagnostic) const {
    if ((wanted != SortId::List && wanted != SortId::Set) || is_collection(sort)) return false;
    diagnostic.advise(fmt::format("as an element it is `{}Item({})`", name(wanted), abridge(span.text())),
                      bracketing(span, name(wanted) + "Item("));
    return true;
  }

  // The `|->` of `M[X |-> V]`.
  Span entry_arrow_in_lookup(const Option& option) const {
    const Reading& reading = option.reading;
    if (reading.arguments.size() != 2 || chart_.token(reading.end - 1).text() != "]") return {};
    for (uint32_t token = reading.arguments[1].begin; token < reading.arguments[1].end; ++token) {
      if (chart_.token(token).text() == "|->") return chart_.token(token);
    }
    return {};
  }

  std::string builtin_operators_for(const Reading& reading) const {
    if (!is_users(grammar_.phrases[reading.phrase]) || reading.arguments.empty()) return "";
    const uint32_t token = reading.arguments[0].begin == reading.begin ? reading.arguments[0].end : reading.begin;
    return token < reading.end ? builtin_operators(chart_.token(token).text()) : "";
  }

  bool is_computed(const Phrase& phrase) const {
    return phrase.form == Form::Apply && grammar_.definition.signature[phrase.symbol].kind == SymbolKind::Function;
  }

  bool is_users(const Phrase& phrase) const {
    const Definition& definition = grammar_.definition;
    return phrase.source != ProductionId::None &&
           !definition.modules[definition.productions[phrase.source].module].in_prelude;
  }

  // Greater for a reading that its author more likely meant.
  std::tuple<bool, int, bool> promise(const Option& option) const {
    const Phrase& phrase = grammar_.phrases[option.reading.phrase];
    const auto is_faulty = [](const Choice* argument) { return !argument->is_possible; };
    const int faults = option.fits ? std::count_if(option.arguments.begin(), option.arguments.end(), is_faulty) : 1;
    return {option.is_possible, -faults, is_users(phrase)};
  }

  void use_variable(const Option& option, SortId wanted) {
    const uint32_t token = option.reading.begin;
    const RuleVariable& variable = forest_.variables()[forest_.variable_at(token)];
    if (variable.declared) {
      if (option.fits) return;
      Diagnostic diagnostic(
          Severity::Error, MessageCode::WrongSort, chart_.token(token),
          fmt::format("{} has sort {}, but {} is wanted here", variable.name, name(*variable.declared), name(wanted)));
      advise_element(chart_.token(token), *variable.declared, wanted, diagnostic);
      if (variable.declared_at != token) {
        diagnostic.label(chart_.span(variable.declared_at, variable.declared_at + 2), "its sort is given here");
      }
      throw Error({diagnostic});
    }
    // The latest earlier use with which, and with all those between, this one leaves no sort.
    std::vector<Use>& uses = uses_[forest_.variable_at(token)];
    Bitset possible = grammar_.order.fitting(wanted);
    for (auto use = uses.rbegin(); use != uses.rend(); ++use) {
      possible &= grammar_.order.fitting(use->wanted);
      if (possible.any()) continue;
      Diagnostic diagnostic(Severity::Error, MessageCode::WrongSort, chart_.token(token),
                            fmt::format("{} has no sort that fits all its uses: here it must be {}, but before it "
                                        "must be {}",
                                        variable.name, name(wanted), name(use->wanted)));
      throw Error({diagnostic.label(chart_.token(use->token),
                                    fmt::format("here {} must be {}", variable.name, name(use->wanted)))});
    }
    uses.push_back({token, wanted});
  }

  const SortedForest& forest_;
  const Chart& chart_;
  const Grammar& grammar_;
  std::vector<std::vector<Use>> uses_;  // of each variable
};

}  // namespace

Error sort_error(const SortedForest& forest) {
  try {
    SortErrorFinder(forest).visit(forest.root());
  } catch (const Error& error) {
    return error;
  }
  return {MessageCode::WrongSort, forest.chart().text(), "no choice of sorts for the variables fits this text"};
}

}  // namespace kparse
