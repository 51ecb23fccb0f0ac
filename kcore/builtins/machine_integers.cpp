// MINT. Each operation is that of INT on the signed or the unsigned values, and its result then wraps around.
#include "kcore/builtins/machine_integers.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

#include "kcore/builtins/domains.hpp"
#include "kcore/term/integer.hpp"

namespace kcore {
namespace {

enum Reading : uint8_t { kUnsigned, kSigned };

uint32_t width_of(const HookContext& context, SortId sort) {
  const std::optional<uint32_t> width = machine_integer_width(context.definition.signature.name(sort));
  if (!width) throw OutsideDomain{"this hook is for machine integers"};
  return *width;
}

uint32_t width_of(const HookContext& context, const Term& number) {
  require(number.is_token(), "it is not a machine integer");
  return width_of(context, context.definition.signature.sort_of(number));
}

Term value_of(const HookContext& context, const Term& number, Reading reading = kUnsigned) {
  const uint32_t width = width_of(context, number);
  const std::string_view text = number.token_text();
  const std::optional<Term> value = parse_integer(text.substr(0, text.find('p')));
  if (!value) throw OutsideDomain{"it is not a machine integer"};
  const IntegerView bits(*value);
  if (reading == kUnsigned || mpz_tstbit(bits.get(), width - 1) == 0) return *value;
  IntegerResult negative;
  mpz_cdiv_r_2exp(negative.get(), bits.get(), width);
  return negative.term();
}

Term wrapped(SymbolId token_symbol, uint32_t width, const Term& integer) {
  IntegerResult bits;
  mpz_fdiv_r_2exp(bits.get(), IntegerView(integer).get(), width);
  return Term::token(token_symbol, fmt::format("{}p{}", integer_text(bits.term()), width));
}

// Of the sort that the called function returns.
Term result(const HookContext& context, const Term& integer) {
  const Signature& signature = context.definition.signature;
  const SortId sort = signature[context.symbol].sort;
  const uint32_t width = width_of(context, sort);
  const std::optional<SymbolId> symbol = signature.find_token_symbol(sort);
  if (!symbol) throw OutsideDomain{"the definition does not import MINT"};
  return wrapped(*symbol, width, integer);
}

// Lets the name of a hook be the argument of a template.
template <size_t size>
struct Name {
  constexpr Name(const char (&name)[size]) { std::copy_n(name, size, text); }  // NOLINT(google-explicit-constructor)
  char text[size]{};
};

template <Name hook>
Term call(HookContext& context, std::vector<Term> arguments) {
  static const HookFunction function = find_hook(hook.text)->function;
  return function(context, arguments.data());
}

template <Name hook, Reading reading = kUnsigned>
Term on_values(HookContext& context, Term* in) {
  return call<hook>(context, {value_of(context, in[0], reading), value_of(context, in[1], reading)});
}

template <Name hook, Reading reading = kUnsigned>
Term arithmetic(HookContext& context, Term* in) {
  return result(context, on_values<hook, reading>(context, in));
}

template <Name hook, Reading reading = kUnsigned>
Term shift(HookContext& context, Term* in) {
  const int64_t places = std::min<int64_t>(clamped(value_of(context, in[1])), width_of(context, in[0]));
  return result(context, call<hook>(context, {value_of(context, in[0], reading), Term::small(places)}));
}

Term power(HookContext& context, Term* in) {
  const Term modulus = call<"INT.shl">(context, {Term::small(1), Term::small(width_of(context, in[0]))});
  return result(context, call<"INT.powmod">(context, {value_of(context, in[0]), value_of(context, in[1]), modulus}));
}

template <int64_t minuend>
Term subtracted_from(HookContext& context, Term* in) {
  return result(context, call<"INT.sub">(context, {Term::small(minuend), value_of(context, in[0])}));
}

template <Reading reading>
Term resize(HookContext& context, Term* in) {
  return result(context, value_of(context, in[0], reading));
}

Term bytes_constant(const HookContext& context, std::string_view label) {
  return Term::constant(prelude_symbol(context, label));
}

Term to_bytes(HookContext& context, Term* in) {
  const Term length = Term::small((width_of(context, in[0]) + 7) / 8);
  return call<"BYTES.int2bytes">(context,
                                 {length, value_of(context, in[0]), bytes_constant(context, "bigEndianBytes")});
}

Term from_bytes(HookContext& context, Term* in) {
  const Term order = bytes_constant(context, "bigEndianBytes");
  return result(context, call<"BYTES.bytes2int">(context, {in[0], order, bytes_constant(context, "unsignedBytes")}));
}

// A hook of LIST or BYTES with machine integers for its arguments at these positions.
template <Name hook, size_t... positions>
Term indexed(HookContext& context, Term* in) {
  std::vector<Term> arguments(in, in + context.definition.signature[context.symbol].arguments.size());
  ((arguments[positions] = value_of(context, in[positions])), ...);
  return call<hook>(context, std::move(arguments));
}

template <HookFunction function>
Term wrapping(HookContext& context, Term* in) {
  return result(context, function(context, in));
}

constexpr Hook kHooks[] = {
    {"MINT.integer", 1, [](HookContext& context, Term* in) { return result(context, in[0]); }},
    {"MINT.uvalue", 1, [](HookContext& context, Term* in) { return value_of(context, in[0]); }},
    {"MINT.svalue", 1, [](HookContext& context, Term* in) { return value_of(context, in[0], kSigned); }},
    {"MINT.bitwidth", 1, [](HookContext& context, Term* in) { return Term::small(width_of(context, in[0])); }},
    {"MINT.round", 1, resize<kUnsigned>},
    {"MINT.sext", 1, resize<kSigned>},
    {"MINT.MInt2bytes", 1, to_bytes},
    {"MINT.bytes2MInt", 1, from_bytes},
    {"MINT.neg", 1, subtracted_from<0>},
    {"MINT.not", 1, subtracted_from<-1>},
    {"MINT.pow", 2, power},
    {"MINT.add", 2, arithmetic<"INT.add">},
    {"MINT.sub", 2, arithmetic<"INT.sub">},
    {"MINT.mul", 2, arithmetic<"INT.mul">},
    {"MINT.udiv", 2, arithmetic<"INT.tdiv">},
    {"MINT.sdiv", 2, arithmetic<"INT.tdiv", kSigned>},
    {"MINT.urem", 2, arithmetic<"INT.tmod">},
    {"MINT.srem", 2, arithmetic<"INT.tmod", kSigned>},
    {"MINT.and", 2, arithmetic<"INT.and">},
    {"MINT.or", 2, arithmetic<"INT.or">},
    {"MINT.xor", 2, arithmetic<"INT.xor">},
    {"MINT.umin", 2, arithmetic<"INT.min">},
    {"MINT.smin", 2, arithmetic<"INT.min", kSigned>},
    {"MINT.umax", 2, arithmetic<"INT.max">},
    {"MINT.smax", 2, arithmetic<"INT.max", kSigned>},
    {"MINT.shl", 2, shift<"INT.shl">},
    {"MINT.lshr", 2, shift<"INT.shr">},
    {"MINT.ashr", 2, shift<"INT.shr", kSigned>},
    {"MINT.eq", 2, on_values<"INT.eq">},
    {"MINT.ne", 2, on_values<"INT.ne">},
    {"MINT.ult", 2, on_values<"INT.lt">},
    {"MINT.slt", 2, on_values<"INT.lt", kSigned>},
    {"MINT.ule", 2, on_values<"INT.le">},
    {"MINT.sle", 2, on_values<"INT.le", kSigned>},
    {"MINT.ugt", 2, on_values<"INT.gt">},
    {"MINT.sgt", 2, on_values<"INT.gt", kSigned>},
    {"MINT.uge", 2, on_values<"INT.ge">},
    {"MINT.sge", 2, on_values<"INT.ge", kSigned>},

    {"LIST.sizeMInt", 1, wrapping<indexed<"LIST.size">>},
    {"LIST.getMInt", 2, indexed<"LIST.get", 1>},
    {"LIST.updateMInt", 3, indexed<"LIST.update", 1>},
    {"BYTES.lengthMInt", 1, wrapping<indexed<"BYTES.length">>},
    {"BYTES.getMInt", 2, wrapping<indexed<"BYTES.get", 1>>},
    {"BYTES.updateMInt", 3, indexed<"BYTES.update", 1, 2>},
    {"BYTES.substrMInt", 3, indexed<"BYTES.substr", 1, 2>},
    {"BYTES.replaceAtMInt", 3, indexed<"BYTES.replaceAt", 1>},
    {"BYTES.padLeftMInt", 3, indexed<"BYTES.padLeft", 1, 2>},
    {"BYTES.padRightMInt", 3, indexed<"BYTES.padRight", 1, 2>},
};

}  // namespace

std::optional<uint32_t> machine_integer_width(std::string_view sort_name) {
  if (!sort_name.starts_with(kMachineIntegerPrefix)) return std::nullopt;
  const std::string_view rest = sort_name.substr(kMachineIntegerPrefix.size());
  uint32_t width = 0;
  const char* end = std::from_chars(rest.data(), rest.data() + rest.size(), width).ptr;
  return rest.substr(end - rest.data()).starts_with('}') && width > 0 && width <= kMaxMachineIntegerWidth
             ? std::optional(width)
             : std::nullopt;
}

std::optional<Term> parse_machine_integer(const Signature& signature, SortId sort, std::string_view text) {
  const std::optional<uint32_t> width = machine_integer_width(signature.name(sort));
  const std::optional<SymbolId> symbol = signature.find_token_symbol(sort);
  const size_t mark = text.find_first_of("pP");
  if (!width || !symbol || mark == std::string_view::npos || text.substr(mark + 1) != std::to_string(*width)) {
    return std::nullopt;
  }
  const std::optional<Term> value = parse_integer(text.substr(0, mark));
  return value ? std::optional(wrapped(*symbol, *width, *value)) : std::nullopt;
}

std::span<const Hook> machine_integer_hooks() { return kHooks; }

}  // namespace kcore
