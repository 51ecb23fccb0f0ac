// The oracle of a Simplifier. Only the answer "unsat" rules anything out.
#pragma once

#include <optional>
#include <string>
#include <unordered_map>

#include "kcore/symbolic/solver/options.hpp"
#include "kcore/symbolic/solver/question.hpp"
#include "kcore/symbolic/solver/solver_process.hpp"

namespace kcore::symbolic {

class Solver {
 public:
  // It becomes the simplifier's oracle.
  Solver(Simplifier& simplifier, Host& host, SolverOptions options);
  Solver(const Solver&) = delete;
  Solver& operator=(const Solver&) = delete;

  // Values for variables of sort Int or Bool that may meet the conditions. The solver does not know enough to be sure.
  std::optional<Terms> guess_values(const Terms& conditions, const Terms& variables);

  // For a caller that will not be allowed to start it later, or that has other work to do meanwhile.
  void start() {
    if (!options_.is_off) process_.start();
  }
  // What it has worked out with variables of its own, before their names are used again.
  void forget_variables() { lemmas_.reset(); }

  const std::string& absence() const { return process_.absence(); }
  uint64_t questions = 0;
  uint64_t unanswered = 0;  // of those, how many it gave up on

 private:
  enum class Answer : uint8_t { Possible, Impossible, Unknown };

  bool is_possible(const Terms& conditions);
  Answer ask(Question& question, const Terms& conditions);
  bool add_lemmas(Question& question);
  void add_unfoldings(Question& question);
  Answer check(const std::string& commands, uint64_t milliseconds);
  // With no facts and no oracle, so that the result holds everywhere.
  Terms universally(const std::function<Terms()>& work);

  Simplifier& simplifier_;
  SolverOptions options_;
  SolverProcess process_;
  std::unordered_map<Term, bool, TermHash> answers_;
  std::unordered_map<Term, Terms, TermHash> unfoldings_;
  std::optional<Terms> lemmas_;
};

}  // namespace kcore::symbolic
