#include "krun/tools/export/maude/hooks.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "krun/tools/export/maude/layout.hpp"
#include "krun/tools/export/maude/traversals.hpp"

namespace krun::maude {

const std::string_view kBuiltInForms = R"(  op #_ : Int -> KInt [ctor prec 10] .
  op #_ : Bool -> KBool [ctor prec 10] .
  op #_ : String -> KString [ctor prec 10] .
  op #_ : Float -> KFloat [ctor prec 10] .
  op .K : -> K [ctor] .
  op _~>_ : K K -> K [ctor assoc id: .K prec 60] .
  op .Map : -> Map [ctor] .
  op _|->_ : KItem KItem -> Map [ctor prec 45 gather (e e)] .
  op _&_ : Map Map -> Map [ctor assoc comm id: .Map prec 50] .
  op .Set : -> Set [ctor] .
  op SetItem : KItem -> Set [ctor] .
  op _|_ : Set Set -> Set [ctor assoc comm id: .Set prec 50] .
  op .List : -> List [ctor] .
  op ListItem : KItem -> List [ctor] .
  op _++_ : List List -> List [ctor assoc id: .List prec 50] .
  op .Cells : -> Cells [ctor] .
  op __ : Cells Cells -> Cells [ctor assoc comm id: .Cells] .
  op choose : KBool K K ~> K [strat (1 0)] .
  vars I J N : Int . vars A B : Bool . vars T T' : String . vars F G : Float .
  vars X Y : K . vars M M' : Map . vars S S' : Set . vars L L' : List . var Z : [K] .
  eq SetItem(X) | SetItem(X) = SetItem(X) .
  eq choose(# true, Then:[K], Z) = Then:[K] .
  eq choose(# false, Z, Else:[K]) = Else:[K] .
)";

namespace {

using kcore::SymbolId;

// In the notation of `equations`.
constexpr std::pair<std::string_view, std::string_view> kEquations[] = {
    {"BOOL.not", "$(# A) = # (not A)"},
    {"BOOL.and", "$(# true, Z) = Z; $(# false, Z) = # false"},
    {"BOOL.andThen", "$(# true, Z) = Z; $(# false, Z) = # false"},
    {"BOOL.or", "$(# false, Z) = Z; $(# true, Z) = # true"},
    {"BOOL.orElse", "$(# false, Z) = Z; $(# true, Z) = # true"},
    {"BOOL.implies", "$(# true, Z) = Z; $(# false, Z) = # true"},
    {"BOOL.xor", "$(# A, # B) = # (A xor B)"},
    {"BOOL.eq", "$(X, Y) = # (X == Y)"},
    {"BOOL.ne", "$(X, Y) = # (X =/= Y)"},
    {"KEQUAL.eq", "$(X, Y) = # (X == Y)"},
    {"KEQUAL.ne", "$(X, Y) = # (X =/= Y)"},

    {"INT.add", "$(# I, # J) = # (I + J)"},
    {"INT.sub", "$(# I, # J) = # (I - J)"},
    {"INT.mul", "$(# I, # J) = # (I * J)"},
    {"INT.tdiv", "$(# I, # J) = # (I quo J) if J =/= 0"},
    {"INT.tmod", "$(# I, # J) = # (I rem J) if J =/= 0"},
    {"INT.ediv", "$(# I, # J) = # ((I - (I rem J + abs(J)) rem J) quo J) if J =/= 0"},
    {"INT.emod", "$(# I, # J) = # ((I rem J + abs(J)) rem J) if J =/= 0"},
    {"INT.divides", "$(# I, # J) = # (I divides J) if I =/= 0"},
    {"INT.pow", "$(# I, # J) = # (I ^ J) if J >= 0"},
    {"INT.log2", "$(# I) = # (length(string(I, 2)) - 1) if I > 0"},
    {"INT.abs", "$(# I) = # abs(I)"},
    {"INT.min", "$(# I, # J) = # min(I, J)"},
    {"INT.max", "$(# I, # J) = # max(I, J)"},
    {"INT.not", "$(# I) = # (~ I)"},
    {"INT.and", "$(# I, # J) = # (I & J)"},
    {"INT.or", "$(# I, # J) = # (I | J)"},
    {"INT.xor", "$(# I, # J) = # (I xor J)"},
    {"INT.shl", "$(# I, # J) = # (I << J) if J >= 0"},
    {"INT.shr", "$(# I, # J) = # (I >> J) if J >= 0"},
    {"INT.eq", "$(# I, # J) = # (I == J)"},
    {"INT.ne", "$(# I, # J) = # (I =/= J)"},
    {"INT.lt", "$(# I, # J) = # (I < J)"},
    {"INT.le", "$(# I, # J) = # (I <= J)"},
    {"INT.gt", "$(# I, # J) = # (I > J)"},
    {"INT.ge", "$(# I, # J) = # (I >= J)"},
    {"INT.powmod", "$(# I, # J, # N) = # modExp((I rem N + abs(N)) rem N, J, abs(N)) if J >= 0 and N =/= 0"},
    {"INT.bitRange", "$(# I, # J, # N) = # ((I >> J) & (2 ^ N - 1)) if J >= 0 and N >= 0"},
    {"INT.fresh", "$(# I) = # I"},

    {"FLOAT.add", "$(# F, # G) = # (F + G)"},
    {"FLOAT.sub", "$(# F, # G) = # (F - G)"},
    {"FLOAT.mul", "$(# F, # G) = # (F * G)"},
    {"FLOAT.div", "$(# F, # G) = # (F / G)"},
    {"FLOAT.neg", "$(# F) = # (- F)"},
    {"FLOAT.abs", "$(# F) = # abs(F)"},
    {"FLOAT.floor", "$(# F) = # floor(F)"},
    {"FLOAT.ceil", "$(# F) = # ceiling(F)"},
    {"FLOAT.sqrt", "$(# F) = # sqrt(F)"},
    {"FLOAT.pow", "$(# F, # G) = # (F ^ G)"},
    {"FLOAT.min", "$(# F, # G) = # min(F, G)"},
    {"FLOAT.max", "$(# F, # G) = # max(F, G)"},
    {"FLOAT.exp", "$(# F) = # exp(F)"},
    {"FLOAT.log", "$(# F) = # log(F)"},
    {"FLOAT.sin", "$(# F) = # sin(F)"},
    {"FLOAT.cos", "$(# F) = # cos(F)"},
    {"FLOAT.tan", "$(# F) = # tan(F)"},
    {"FLOAT.asin", "$(# F) = # asin(F)"},
    {"FLOAT.acos", "$(# F) = # acos(F)"},
    {"FLOAT.atan", "$(# F) = # atan(F)"},
    {"FLOAT.atan2", "$(# F, # G) = # atan(F, G)"},
    {"FLOAT.eq", "$(# F, # G) = # (F == G)"},
    {"FLOAT.ne", "$(# F, # G) = # (F =/= G)"},
    {"FLOAT.lt", "$(# F, # G) = # (F < G)"},
    {"FLOAT.le", "$(# F, # G) = # (F <= G)"},
    {"FLOAT.gt", "$(# F, # G) = # (F > G)"},
    {"FLOAT.ge", "$(# F, # G) = # (F >= G)"},

    {"STRING.concat", "$(# T, # T') = # (T + T')"},
    {"STRING.length", "$(# T) = # length(T)"},
    {"STRING.substr", "$(# T, # I, # J) = # substr(T, I, J - I) if 0 <= I and I <= min(J, length(T))"},
    {"STRING.find", "$(# T, # T', # I) = # N if N := find(T, T', I); $(# T, # T', # I) = # -1 [owise]"},
    {"STRING.rfind", "$(# T, # T', # I) = # N if N := rfind(T, T', I); $(# T, # T', # I) = # -1 [owise]"},
    {"STRING.countAllOccurrences",
     "$(# T, # T') = # (I + 1) if T' =/= \"\" /\\ N := find(T, T', 0) "
     "/\\ # I := $(# substr(T, N + length(T'), length(T)), # T'); "
     "$(# T, # T') = # 0 if find(T, T', 0) = notFound"},
    {"STRING.replaceFirst",
     "$(# T, # T', # New:String) = # (substr(T, 0, N) + New:String + substr(T, N + length(T'), length(T))) "
     "if N := find(T, T', 0); "
     "$(# T, X, Y) = # T [owise]"},
    {"STRING.replaceAll",
     "$(# T, # T', # New:String) = # (substr(T, 0, N) + New:String + Rest:String) "
     "if T' =/= \"\" /\\ N := find(T, T', 0) "
     "/\\ # Rest:String := $(# substr(T, N + length(T'), length(T)), # T', # New:String); "
     "$(# T, X, Y) = # T [owise]"},
    {"STRING.eq", "$(# T, # T') = # (T == T')"},
    {"STRING.ne", "$(# T, # T') = # (T =/= T')"},
    {"STRING.lt", "$(# T, # T') = # (T < T')"},
    {"STRING.le", "$(# T, # T') = # (T <= T')"},
    {"STRING.gt", "$(# T, # T') = # (T > T')"},
    {"STRING.ge", "$(# T, # T') = # (T >= T')"},
    {"STRING.chr", "$(# I) = # char(I)"},
    {"STRING.ord", "$(# T) = # ascii(T)"},
    {"STRING.int2string", "$(# I) = # string(I, 10)"},
    {"STRING.string2int",
     R"($(# T) = # I if I := rat(if substr(T, 0, 1) == "+" then substr(T, 1, length(T)) else T fi, 10))"},
    {"STRING.base2string", "$(# I, # J) = # string(I, J)"},
    {"STRING.string2bool", R"($(# "true") = # true; $(# "false") = # false)"},
    {"STRING.bool2string", R"($(# true) = # "true"; $(# false) = # "false")"},

    {"MAP.lookup", "$(X |-> Y & M, X) = Y"},
    {"MAP.lookupOrDefault", "$(X |-> Y & M, X, Z) = Y; $(M, X, Y) = Y [owise]"},
    {"MAP.update", "$(X |-> Old:K & M, X, Y) = X |-> Y & M; $(M, X, Y) = X |-> Y & M [owise]"},
    {"MAP.remove", "$(X |-> Y & M, X) = M; $(M, X) = M [owise]"},
    {"MAP.in_keys", "$(X, X |-> Y & M) = # true; $(X, M) = # false [owise]"},
    {"MAP.keys", "$(.Map) = .Set; $(X |-> Y & M) = SetItem(X) | $(M)"},
    {"MAP.keys_list", "$(.Map) = .List; $(X |-> Y & M) = ListItem(X) ++ $(M)"},
    {"MAP.values", "$(.Map) = .List; $(X |-> Y & M) = ListItem(Y) ++ $(M)"},
    {"MAP.choice", "$(X |-> Y & M) = X"},
    {"MAP.size", "$(.Map) = # 0; $(X |-> Y & M) = # (N + 1) if # N := $(M)"},
    {"MAP.difference", "$(X |-> Y & M, X |-> Y & M') = $(M, M'); $(M, M') = M [owise]"},
    {"MAP.updateAll", "$(X |-> Z & M, X |-> Y & M') = $(M, X |-> Y & M'); $(M, M') = M & M' [owise]"},
    {"MAP.removeAll", "$(X |-> Y & M, SetItem(X) | S) = $(M, S); $(M, S) = M [owise]"},
    {"MAP.inclusion", "$(M, M & M') = # true; $(M, M') = # false [owise]"},

    {"SET.in", "$(X, SetItem(X) | S) = # true; $(X, S) = # false [owise]"},
    {"SET.union", "$(S, S') = S | S'"},
    {"SET.difference", "$(SetItem(X) | S, SetItem(X) | S') = $(S, S'); $(S, S') = S [owise]"},
    {"SET.intersection", "$(SetItem(X) | S, SetItem(X) | S') = SetItem(X) | $(S, S'); $(S, S') = .Set [owise]"},
    {"SET.inclusion", "$(S, S | S') = # true; $(S, S') = # false [owise]"},
    {"SET.size", "$(.Set) = # 0; $(SetItem(X) | S) = # (N + 1) if # N := $(S)"},
    {"SET.choice", "$(SetItem(X) | S) = X"},
    {"SET.set2list", "$(.Set) = .List; $(SetItem(X) | S) = ListItem(X) ++ $(S)"},
    {"SET.list2set", "$(.List) = .Set; $(ListItem(X) ++ L) = SetItem(X) | $(L)"},

    {"LIST.size", "$(.List) = # 0; $(ListItem(X) ++ L) = # (N + 1) if # N := $(L)"},
    {"LIST.in", "$(X, L ++ ListItem(X) ++ L') = # true; $(X, L) = # false [owise]"},
    {"LIST.push", "$(X, L) = ListItem(X) ++ L"},
    {"LIST.get",
     "$(ListItem(X) ++ L, # 0) = X; $(ListItem(X) ++ L, # I) = $(L, # (I - 1)) if I > 0; "
     "$(L ++ ListItem(X), # -1) = X; $(L ++ ListItem(X), # I) = $(L, # (I + 1)) if I < -1"},
    {"LIST.update",
     "$(ListItem(X) ++ L, # 0, Y) = ListItem(Y) ++ L; "
     "$(ListItem(X) ++ L, # I, Y) = ListItem(X) ++ $(L, # (I - 1), Y) if I > 0"},
    {"LIST.updateAll",
     "$(L, # 0, .List) = L; $(ListItem(X) ++ L, # 0, ListItem(Y) ++ L') = ListItem(Y) ++ $(L, # 0, L'); "
     "$(ListItem(X) ++ L, # I, L') = ListItem(X) ++ $(L, # (I - 1), L') if I > 0"},
    {"LIST.range",
     "$(L, # 0, # 0) = L; $(ListItem(X) ++ L, # I, # J) = $(L, # (I - 1), # J) if I > 0; "
     "$(L ++ ListItem(X), # 0, # J) = $(L, # 0, # (J - 1)) if J > 0"},
    {"LIST.make", "$(# 0, X) = .List; $(# I, X) = ListItem(X) ++ $(# (I - 1), X) if I > 0"},

    {"SUBSTITUTION.substOne", "$(X, Y, Name:K) = #replace(X, Name:K |-> Y)"},
    {"SUBSTITUTION.substMany", "$(X, M) = #replace(X, M)"},
};

}  // namespace

bool is_lazy(std::string_view hook) {
  return hook.starts_with("BOOL.and") || hook.starts_with("BOOL.or") || hook == "BOOL.implies";
}

std::string hook_equations(const kcore::Signature& signature, Names& names, Names::Use function) {
  const kcore::Symbol& symbol = signature[function.symbol];
  const std::string_view hook = symbol.hook;
  const std::string& name = names.op(function.symbol);
  const auto known = std::ranges::find(kEquations, hook, [](const auto& entry) { return entry.first; });
  if (known != std::end(kEquations)) return equations(known->second, name);
  for (const std::string operation : {"label", "arguments", "apply", "withArguments"}) {
    if (hook == "KREFLECTION." + operation) return reflection_equations(signature, names, operation, name);
  }
  if (hook == "STRING.token2string") return token_text_equations(signature, names, name);
  if (const std::optional<SymbolId> made = signature.find_token_symbol(symbol.sort)) {
    if (hook == "STRING.string2token") return fmt::format("  eq {}(# T) = {}(T) .\n", name, names.op(*made));
    if (hook == "STRING.freshToken")
      return fmt::format("  eq {}(# I) = {}(\"_\" + string(I, 10)) .\n", name, names.op(*made));
  }
  if (hook == "LABELS.symbolic") cannot_express(function.place, "symbolic execution");
  cannot_express(function.place, fmt::format("the built-in function {}", hook));
}

}  // namespace krun::maude
