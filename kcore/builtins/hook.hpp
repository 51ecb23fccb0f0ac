#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "kcore/host.hpp"
#include "kcore/model/definition.hpp"

namespace kcore {

// The streams of a run. The command line gives the user's; tests and grading give strings.
class Console {
 public:
  virtual ~Console() = default;
  // Up to a line of standard input, waiting for it if need be; empty at the end.
  virtual std::string read() = 0;
  virtual void write(std::string_view text) = 0;
  virtual void write_error(std::string_view text) = 0;
};

// What hooks keep between calls: open files, the random generator, symbols that they have looked up.
struct HookState;

struct Hook;
struct RuleSet;

struct HookContext {
  const Definition& definition;
  Console& console;
  Host& host;
  bool allow_io = false;                              // whether files and commands may be used
  SymbolId symbol = SymbolId::None;                   // the function being called
  const Hook* hook = nullptr;                         // and its hook
  std::shared_ptr<HookState> state;                   // made by the first hook that needs it
  std::vector<std::pair<SlotId, Term>> watched_keys;  // see PatternKind::Watched
};

// Thrown by a hook whose arguments are outside its domain, before it has moved from any of them.
struct OutsideDomain {
  std::string reason;  // such as "division by zero"
};

// A hook owns its arguments and may move from them. They have the sorts that its production declares.
// A result that would be too large is an Error of the kind Limit.
using HookFunction = Term (*)(HookContext& context, Term* arguments);

// The usual cases of a pure hook with one or two arguments, which it only borrows. It gives 0 for any other case, and
// throws nothing but std::bad_alloc.
using Shortcut = Word (*)(Word first, Word second);

struct Hook {
  enum Flags : uint8_t {
    kPure = 0,
    kImpure = 1,      // has an effect, or may answer differently next time
    kInPlace = 2,     // is faster when it holds the only reference to an argument
    kReevaluate = 4,  // builds applications, so functions and `anywhere` rules must be run over the result
    kOnlyTop = 8,     // with kReevaluate: it builds just one, from values
  };
  std::string_view name;  // "INT.add"
  unsigned arity;
  HookFunction function;
  unsigned flags = kPure;
  Shortcut shortcut = nullptr;
};

// Null for a hook that we lack.
const Hook* find_hook(std::string_view name);
// The hook that computes a function, ours or a foreign one. Null if the function has only its rules.
const Hook* hook_of(const Signature& signature, const RuleSet& rules, SymbolId function);

}  // namespace kcore
