// BOOL and K-EQUAL. The machine, not these hooks, skips an operand that it does not need.
#include "kcore/builtins/domains.hpp"

namespace kcore {
namespace {

Term both(HookContext&, Term* in) { return Term::boolean(in[0].is_true() && in[1].is_true()); }
Term either(HookContext&, Term* in) { return Term::boolean(in[0].is_true() || in[1].is_true()); }
Term same(HookContext&, Term* in) { return Term::boolean(in[0] == in[1]); }
Term different(HookContext&, Term* in) { return Term::boolean(in[0] != in[1]); }

constexpr Hook kHooks[] = {
    {"BOOL.not", 1, [](HookContext&, Term* in) { return Term::boolean(!in[0].is_true()); }},
    {"BOOL.and", 2, both},
    {"BOOL.andThen", 2, both},
    {"BOOL.or", 2, either},
    {"BOOL.orElse", 2, either},
    {"BOOL.xor", 2, different},
    {"BOOL.implies", 2, [](HookContext&, Term* in) { return Term::boolean(!in[0].is_true() || in[1].is_true()); }},
    {"BOOL.eq", 2, same},
    {"BOOL.ne", 2, different},
    {"KEQUAL.eq", 2, same},
    {"KEQUAL.ne", 2, different},
    {"KEQUAL.ite", 3, [](HookContext&, Term* in) { return std::move(in[in[0].is_true() ? 1 : 2]); }},
};

}  // namespace

std::span<const Hook> bool_hooks() { return kHooks; }

}  // namespace kcore
