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

constexpr Hook kHooks[] = {
    {"SUBSTITUTION.substOne", 3, substitute_one, Hook::kReevaluate},
    {"SUBSTITUTION.substMany", 2, substitute_many, Hook::kReevaluate},
};

}  // namespace

std::span<const Hook> substitution_hooks() { return kHooks; }

}  // namespace kcore
