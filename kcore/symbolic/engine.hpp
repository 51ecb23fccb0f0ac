// The parts of symbolic execution, put together for one definition.
#pragma once

#include "kcore/symbolic/solver/solver.hpp"
#include "kcore/symbolic/steps/executor.hpp"

namespace kcore::symbolic {

struct Engine {
  // The arguments must outlive it. It adds symbols to the definition.
  Engine(Definition& definition, const Theory& theory, Machine& machine, SolverOptions options)
      : machine(machine),
        symbols(definition),
        simplifier(symbols, theory, machine),
        solver(simplifier, machine.host(), std::move(options)),
        executor(simplifier) {}

  Machine& machine;
  Symbols symbols;
  Simplifier simplifier;
  Solver solver;
  Executor executor;
};

}  // namespace kcore::symbolic
