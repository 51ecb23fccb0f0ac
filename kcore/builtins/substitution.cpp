#include "kcore/builtins/domains.hpp"
#include "kcore/builtins/state.hpp"
#include "kcore/term/map.hpp"

namespace kcore {
namespace {

const Binders& binders_of(HookContext& context) {
  std::optional<Binders>& binders = state_of(context).binders;
  return binders ? *binders : binders.emplace(context.definition);
}

Term substitute_one(HookContext& context, Term* in) {
  return binders_of(context).substitute(in[0], map_put(empty_map(), in[2], in[1]));
}

Term substitute_many(HookContext& context, Term* in) { return binders_of(context).substitute(in[0], in[1]); }

Term free_variables(HookContext& context, Term* in) {
  Term set = empty_set();
  for (const Term& variable : binders_of(context).free_variables(in[0])) set = set_insert(std::move(set), variable);
  return set;
}

constexpr Hook kHooks[] = {
    {"SUBSTITUTION.substOne", 3, substitute_one, Hook::kReevaluate},
    {"SUBSTITUTION.substMany", 2, substitute_many, Hook::kReevaluate},
    {"SUBSTITUTION.freeVariables", 1, free_variables},
};

}  // namespace

std::span<const Hook> substitution_hooks() { return kHooks; }

}  // namespace kcore
