#include "kparse/load/sorts.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "kcore/builtins/machine_integers.hpp"
#include "kparse/load/attributes.hpp"
#include "kparse/load/steps.hpp"
#include "kparse/text/import_advice.hpp"
#include "kparse/text/spelling.hpp"

namespace kparse::load {
namespace {

using kcore::MessageCode;
using outer::SyntaxSentence;

bool needs_no_import(SortId sort) {
  return sort == SortId::K || sort == SortId::KItem || sort == SortId::KResult || sort == SortId::Bag;
}

// The sort of the terms that a hooked sort, such as `syntax Env [hook(MAP.Map)]`, holds.
std::optional<SortId> hooked_collection(const SyntaxSentence& sentence) {
  const std::string_view hook = sentence.attributes.value("hook");
  if (hook == "MAP.Map") return SortId::Map;
  if (hook == "SET.Set") return SortId::Set;
  if (hook == "LIST.List") return SortId::List;
  return std::nullopt;
}

bool has_unknown_parameters(const std::string& name) {
  return name.find('{') != std::string::npos && !name.starts_with(kcore::kMachineIntegerPrefix);
}

// Empty for a sort that krun can have.
std::string why_unsupported(const std::string& name) {
  if (has_unknown_parameters(name)) return fmt::format("only MInt takes a parameter, so {} cannot be a sort", name);
  if (name != "KLabel" && name != "KList") return "";
  return fmt::format("the sort {} needs --dialect k2016; K-REFLECTION has #label, #arguments and #apply", name);
}

bool is_in_broken_sentence(const outer::Library& library, const std::string& name) {
  for (const outer::ModuleSyntax& module : library.modules()) {
    for (const Span sentence : module.broken) {
      if (sentence.text().find(name) != std::string_view::npos) return true;
    }
  }
  return false;
}

template <class Visit>
void for_each_sentence(Loading& loading, Visit visit) {
  for (ModuleId id : loading.written.ids()) {
    for (const SyntaxSentence& sentence : loading.written[id]->syntax) {
      if (!is_parameter(sentence, sentence.sort)) visit(id, sentence);
    }
  }
}

void add_synonym(Loading& loading, const outer::Name& name, const outer::Name& meaning) {
  kcore::Signature& signature = loading.definition.signature;
  const std::optional<SortId> sort = signature.find_sort(meaning.text);
  if (!sort) {
    std::vector<std::string> names;
    for (uint32_t index = 0; index < signature.sort_count(); ++index) names.push_back(signature.name(SortId{index}));
    suggest_name(loading.error(MessageCode::UnknownSort, meaning.span, "there is no sort " + meaning.text),
                 meaning.span, names);
    loading.grammar_is_sound = false;
  } else if (signature.find_sort(name.text).value_or(*sort) != *sort) {
    loading.grammar_error(name.span, fmt::format("{} already names another sort", name.text));
  } else {
    signature.add_sort_synonym(name.text, *sort);
  }
}

// Declaring a sort is never an error, so a misspelt KResult would only show as a run that gets stuck.
void check_spelling_of_results(Loading& loading) {
  const outer::Name* near = nullptr;
  bool is_declared = false;
  for_each_sentence(loading, [&](ModuleId id, const SyntaxSentence& sentence) {
    const std::string& name = sentence.sort.text;
    if (loading.written[id]->in_prelude) return;
    is_declared |= name == "KResult";
    if (name.starts_with('K') && !nearest_name(name, {"KResult"}).empty()) near = &sentence.sort;
  });
  if (!near || is_declared) return;
  kcore::Diagnostic warning(kcore::Severity::Warning, MessageCode::UnknownSort, near->span,
                            "this declares a new sort " + near->text);
  suggest_name(warning, near->span, {"KResult"});
  loading.warn(std::move(warning));
}

}  // namespace

bool is_parameter(const SyntaxSentence& sentence, const outer::Name& name) {
  return std::any_of(sentence.parameters.begin(), sentence.parameters.end(),
                     [&](const outer::Name& parameter) { return parameter.text == name.text; });
}

void add_sorts(Loading& loading) {
  kcore::Signature& signature = loading.definition.signature;
  check_spelling_of_results(loading);
  std::set<std::string_view> synonyms;
  for_each_sentence(loading, [&](ModuleId, const SyntaxSentence& sentence) {
    if (sentence.synonym_of) synonyms.insert(sentence.sort.text);
    const std::optional<SortId> collection = hooked_collection(sentence);
    if (!collection || sentence.synonym_of) return;
    const SortId sort = signature.declare_sort(sentence.sort.text);
    if (sort >= SortId::FirstDeclared) signature.store_as(sort, *collection);
  });
  for_each_sentence(loading, [&](ModuleId, const SyntaxSentence& sentence) {
    if (!synonyms.contains(sentence.sort.text)) signature.declare_sort(sentence.sort.text);
  });
  for_each_sentence(loading, [&](ModuleId, const SyntaxSentence& sentence) {
    if (sentence.synonym_of) add_synonym(loading, sentence.sort, *sentence.synonym_of);
  });
  for_each_sentence(loading, [&](ModuleId id, const SyntaxSentence& sentence) {
    const SortId sort = signature.declare_sort(sentence.sort.text);
    if (has_unknown_parameters(sentence.sort.text)) {
      loading.grammar_error(sentence.sort.span, why_unsupported(sentence.sort.text));
    }
    check_attributes(loading, *loading.written[id], sentence.attributes, Place::Sort);
    if (sentence.attributes.has("token")) signature.token_symbol(sort);
    loading.definition.modules[id].sorts.push_back({sort, sentence.attributes, sentence.sort.span});
  });
  if (loading.dialect().old_notation && !signature.find_sort("BagItem"))
    signature.add_sort_synonym("BagItem", SortId::Bag);
}

SortFinder::SortFinder(Loading& loading) : loading_(loading), declared_in_(loading.definition.signature.sort_count()) {
  for (ModuleId id : loading.definition.modules.ids()) {
    for (const kcore::SortDeclaration& declaration : loading.definition.modules[id].sorts) {
      std::vector<ModuleId>& modules = declared_in_[index_of(declaration.sort)];
      if (modules.empty() || modules.back() != id) modules.push_back(id);
    }
  }
}

bool SortFinder::is_visible(ModuleId module, SortId sort) const {
  if (needs_no_import(sort)) return true;
  if (index_of(sort) >= declared_in_.size()) return false;
  const std::vector<ModuleId>& modules = declared_in_[index_of(sort)];
  return std::any_of(modules.begin(), modules.end(), [&](ModuleId other) {
    return loading_.dialect().flat_modules || loading_.reaches(module, other);
  });
}

std::vector<std::string> SortFinder::visible_names(ModuleId module) const {
  std::vector<std::string> names;
  for (uint32_t index = 0; index < declared_in_.size(); ++index) {
    if (is_visible(module, SortId{index})) names.push_back(loading_.definition.signature.name(SortId{index}));
  }
  return names;
}

SortId SortFinder::find(ModuleId module, const outer::Name& name) {
  kcore::Signature& signature = loading_.definition.signature;
  const std::optional<SortId> sort = signature.find_sort(name.text);
  if (sort && (is_visible(module, *sort) || loading_.written[module]->in_prelude)) return *sort;
  constexpr std::string_view kOldEnding = "Sort";  // K 3.6 called the sort of <env> EnvCellSort
  if (loading_.dialect().old_notation && name.text.ends_with("CellSort")) {
    const SortId cell = find(module, {name.text.substr(0, name.text.size() - kOldEnding.size()), name.span});
    signature.add_sort_synonym(name.text, cell);
    return cell;
  }
  for (const char* ending : {"Cell", "CellFragment", "CellMap", "CellSet", "CellList"}) {
    if (!name.text.ends_with(ending)) continue;
    loading_.awaited_cell_sorts.push_back(name);
    return signature.declare_sort(name.text);
  }
  return stand_in(module, name);
}

SortId SortFinder::stand_in(ModuleId module, const outer::Name& name) {
  kcore::Signature& signature = loading_.definition.signature;
  const bool is_news = !is_in_broken_sentence(loading_.library, name.text) && reported_.insert(name.text).second;
  kcore::Diagnostic error(kcore::Severity::Error, MessageCode::UnknownSort, name.span, why_unsupported(name.text));
  std::string near;
  if (std::string home = error.message.empty() ? loading_.library.module_with(name.text) : ""; !home.empty()) {
    // Programs need the literals, not the functions.
    const kcore::Module& here = loading_.definition.modules[module];
    const outer::ModuleSyntax* literals = loading_.library.find(home + "-SYNTAX");
    if (here.name.ends_with("-SYNTAX") && literals && literals->in_prelude) home = literals->name.text;
    error.code = MessageCode::MissingImport;
    error.message = fmt::format("the sort {} is in module {}", name.text, home);
    error.advise(fmt::format("add 'imports {}' to {}", home, here.name), adding_import(here.span, home),
                 kcore::Certainty::Certain);
    if (loading_.library.find(home)->in_prelude) loading_.missing_imports.emplace(loading_.written[module], home);
  } else if (error.message.empty()) {
    error.message = "there is no sort " + name.text;
    near = nearest_name(name.text, visible_names(module));
    if (!suggest_name(error, name.span, {near})) {
      error.message +=
          fmt::format("; declare it with 'syntax {0} ::= ...', or write \"{0}\" for a terminal", name.text);
    }
  }
  if (is_news) loading_.keep(kcore::Error({error}));
  if (!near.empty()) return signature.declare_sort(near);
  if (!loading_.missing_imports.empty()) loading_.grammar_is_sound = false;
  loading_.words_of_broken_syntax.push_back(name.text);
  return signature.declare_sort(name.text);
}

}  // namespace kparse::load
