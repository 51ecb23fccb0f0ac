#include "kcore/symbolic/solver/solver.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <sstream>

#include "kcore/builtins/literals.hpp"
#include "kcore/term/integer.hpp"
#include "kcore/term/list.hpp"
#include "kcore/term/transform.hpp"

namespace kcore::symbolic {
namespace {

constexpr unsigned kUnfoldings = 2;
constexpr double kSecondsOfGrace = 2;  // Z3 does not always keep to its own limit

bool has_quantifier(const Symbols& symbols, const Term& condition) {
  bool is_found = false;
  for_each_subterm(condition,
                   [&](const Term& part) { return !(is_found |= symbols.operator_of(part) == Operator::Some); });
  return is_found;
}

// From "((name value) (name (- value)) ...)".
Terms values_in(std::string answer) {
  std::replace_if(
      answer.begin(), answer.end(), [](char sign) { return sign == '(' || sign == ')'; }, ' ');
  std::istringstream words(answer);
  Terms values;
  for (std::string name, word; words >> name >> word;) {
    if (word == "-" && words >> word) word.insert(0, "-");
    values.push_back(parse_integer(word).value_or(Term::boolean(word == "true")));
  }
  return values;
}

}  // namespace

Solver::Solver(Simplifier& simplifier, Host& host, SolverOptions options)
    : simplifier_(simplifier),
      options_(std::move(options)),
      process_(host, options_.program, options_.prelude + "\n" + Question::kDeclarations + "(push 1)\n") {
  if (!options_.is_off) simplifier.oracle = [this](const Terms& conditions) { return is_possible(conditions); };
}

bool Solver::is_possible(const Terms& conditions) {
  const Term key = make_list(conditions);
  if (const auto known = answers_.find(key); known != answers_.end()) return known->second;
  Question question(simplifier_.symbols);
  const Answer answer = ask(question, conditions);
  return answers_[key] = answer != Answer::Impossible;
}

Solver::Answer Solver::ask(Question& question, const Terms& conditions) {
  ++questions;
  if (!absence().empty()) return Answer::Unknown;
  for (const Term& condition : conditions) question.require(condition);
  add_unfoldings(question);
  const auto is_quantified = [this](const Term& condition) { return has_quantifier(simplifier_.symbols, condition); };
  // Z3 seldom finds a model of a lemma, and would use all its time to look for one.
  const bool seeks_model = !add_lemmas(question) || std::ranges::any_of(conditions, is_quantified);
  const std::string start = fmt::format("(pop 1) (push 1) (set-option :smt.mbqi {})\n{}", seeks_model, question.text());
  // Its incremental solver starts at once. The other knows more about products and quantifiers.
  Answer answer = check(start + "(check-sat)\n", options_.milliseconds / 4 + 1);
  if (answer == Answer::Unknown && seeks_model)
    answer = check(start + "(check-sat-using default)\n", options_.milliseconds * 3 / 4 + 1);
  if (answer == Answer::Unknown && seeks_model && absence().empty()) ++unanswered;
  return answer;
}

Solver::Answer Solver::check(const std::string& commands, uint64_t milliseconds) {
  const std::string limit = fmt::format("(set-option :timeout {})\n", std::min<uint64_t>(milliseconds, INT32_MAX));
  const std::string answer =
      process_.ask(limit + commands, static_cast<double>(milliseconds) / 1000 + kSecondsOfGrace).value_or("");
  const size_t complaint = answer.find("(error");
  // It also calls it an error when its time is up in the middle of a command.
  if (complaint != std::string::npos && answer.find("canceled") == std::string::npos)
    throw Error({}, "the solver refuses a question; check --smt-prelude and each smt-hook: " +
                        answer.substr(complaint, answer.find('\n', complaint) - complaint));
  if (complaint != std::string::npos) return Answer::Unknown;
  if (answer.ends_with("unsat\n")) return Answer::Impossible;
  return answer.ends_with("sat\n") ? Answer::Possible : Answer::Unknown;
}

Terms Solver::universally(const std::function<Terms()>& work) {
  struct Restorer {
    Simplifier& simplifier;
    Terms facts = std::exchange(simplifier.facts, {});
    Oracle oracle = std::exchange(simplifier.oracle, [](const Terms&) { return true; });
    size_t granted = simplifier.grants.size();
    ~Restorer() {
      simplifier.facts = std::move(facts);
      simplifier.oracle = std::move(oracle);
      simplifier.grants.resize(granted);
    }
  } const restorer{simplifier_};
  try {
    return work();
  } catch (const Unsupported&) {
    return {};
  }
}

void Solver::add_unfoldings(Question& question) {
  size_t done = 0;
  for (unsigned round = 0; round < kUnfoldings; ++round) {
    for (const size_t end = question.calls().size(); done < end; ++done) {
      const Term call = question.calls()[done];
      if (!unfoldings_.contains(call)) unfoldings_[call] = universally([&] { return simplifier_.unfoldings_of(call); });
      for (const Term& unfolding : unfoldings_[call]) question.require(unfolding);
    }
  }
}

// Those that speak of a function in the question, or of no function. False if there are none.
bool Solver::add_lemmas(Question& question) {
  if (!lemmas_) lemmas_ = universally([this] { return simplifier_.lemmas_for_solver(); });
  std::set<SymbolId> functions;
  for (const Term& call : question.calls()) functions.insert(call.symbol());
  bool has_any = false;
  for (const Term& lemma : *lemmas_) {
    Question alone(simplifier_.symbols);
    alone.require(lemma);
    const auto is_asked_about = [&](const Term& call) { return functions.contains(call.symbol()); };
    if (lemma.is_true() || (!alone.calls().empty() && std::ranges::none_of(alone.calls(), is_asked_about))) continue;
    question.require(lemma);
    has_any = true;
  }
  return has_any;
}

std::optional<Terms> Solver::guess_values(const Terms& conditions, const Terms& variables) {
  if (variables.empty()) return Terms();
  if (options_.is_off) return std::nullopt;
  Question question(simplifier_.symbols);
  for (const Term& condition : conditions) question.require(condition);
  std::string names;
  for (const Term& variable : variables) names += question.name_of(variable) + " ";
  if (ask(question, conditions) == Answer::Impossible) return std::nullopt;
  const std::string answer = process_.ask("(get-value (" + names + "))\n", kSecondsOfGrace).value_or("(error");
  Terms values = values_in(answer);
  if (answer.find("(error") != std::string::npos || values.size() != variables.size()) return std::nullopt;
  return values;
}

}  // namespace kcore::symbolic
