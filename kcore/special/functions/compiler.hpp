// Compiles hot functions to machine code, and the rules' own decision tree too, for the steps that no block takes.
//
// It works by lazy basic-block versioning (Chevalier-Boisvert and Feeley). A block follows the rules' code down one
// path, and knows all that the tests on that path have shown. Each other way is an exit, which is compiled when a call
// first takes it. So only what runs is compiled, and nothing is ever thrown away.
#pragma once

#include <deque>

#include "kcore/machine/machine.hpp"
#include "kcore/machine/slots.hpp"
#include "kcore/special/backend.hpp"
#include "kcore/special/functions/state.hpp"

namespace kcore::special {

class FunctionCompiler : public CompiledCode {
 public:
  struct Facts {
    bool builds;  // see Effect::Builds
    bool calls_itself;
  };

  // It costs nothing until it is used.
  FunctionCompiler(Interpreter& interpreter, Slots& slots, const MachineOptions& options);

  // The specialiser's blocks work on it too.
  Runtime& runtime();
  // Where a block can call the function on borrowed arguments. Null where there is no machine code.
  LazyExit* borrowing_entry(const Function& function);

  Word call(const Function& function, const Word* arguments, const Clause* caller, size_t depth) override;
  // As Interpreter::run on a Step function from its start. Null if the interpreter must take the next step.
  const Instruction* take_steps(const Function& rewrites, int worst_priority, Batch& batch);

  // For the blocks of functions and for their compilation.
  const void* grow(const WaitingFrame& frame, LazyExit& exit);
  LazyExit& add_exit(functions::State state, size_t buckets);
  // It may ask for more references than `wanted` does. An argument that is an immediate can be passed either way.
  functions::Version& version_for(const Function& function, functions::Convention wanted,
                                  const std::vector<bool>& is_immediate = {});
  Facts facts_of(const Function& function) { return known(function).facts; }
  // From then on it makes no fork that it can avoid.
  bool is_large() const;

 private:
  struct Known {
    Facts facts;
    std::deque<functions::Version> versions;
    LazyExit* for_the_interpreter = nullptr;
  };

  bool has_backend();
  Known& known(const Function& function);
  Block compile(const WaitingFrame& frame, const functions::Continuation& exit);
  Word run(LazyExit& entry, size_t depth);
  bool can_take_steps();

  Interpreter& interpreter_;
  Slots& slots_;
  const MachineOptions& options_;
  std::unique_ptr<Runtime> runtime_;
  std::optional<std::unique_ptr<NativeBackend>> backend_;
  std::optional<bool> can_take_steps_;
  const functions::Version* last_steps_ = nullptr;
  std::vector<std::unique_ptr<Known>> functions_;  // by Function::number
  std::vector<std::unique_ptr<functions::Continuation>> exits_;
  std::vector<std::unique_ptr<std::exception_ptr>> errors_;
  size_t bytes_ = 0;
};

}  // namespace kcore::special
