#include "kparse/kmaude/modules.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "kparse/kmaude/declarations.hpp"

namespace kparse::kmaude {
namespace {

constexpr std::array<std::string_view, 4> kKinds = {"syntax", "configuration", "semantics", "definition"};
constexpr size_t kMaxFaults = 50;

class ModuleReader {
 public:
  ModuleReader(const kcore::SourceFile& file, bool in_prelude, kcore::Diagnostics& diagnostics)
      : tokens_(tokenize(file)), in_prelude_(in_prelude), diagnostics_(diagnostics) {}

  std::vector<Module> run() {
    std::vector<Module> modules;
    while (at_ < tokens_.size()) {
      if ((word(at_) == "load" || word(at_) == "in") && word(at_ + 1).find("k-prelude") != std::string_view::npos) {
        at_ += word(at_ + 2) == "." ? 3 : 2;
      } else {
        modules.push_back(read_module());
      }
    }
    return modules;
  }

 private:
  std::string_view word(size_t index) const { return index < tokens_.size() ? tokens_[index].text() : ""; }
  Span place(size_t index) const { return tokens_[std::min(index, tokens_.size() - 1)]; }
  bool ends_module(size_t index) const { return word(index) == "k" && word(index + 1) == ")"; }
  bool starts_module(size_t index) const {
    return word(index) == "(" && word(index + 1) == "k" && word(index + 3) == "for";
  }

  void refuse_maude() const {
    const size_t first = word(at_) == "(" ? at_ + 1 : at_;
    for (std::string_view known : {"mod", "fmod", "omod", "smod", "th", "fth", "view", "load", "in", "rew", "rewrite",
                                   "red", "reduce", "search", "set", "select", "frew"}) {
      if (word(first) != known) continue;
      throw kcore::Error(place(first),
                         fmt::format("Maude's '{}' is not supported; a .kmaude file holds only modules of the "
                                     "form '(k definition for NAME is ... k)'",
                                     known));
    }
  }

  Module read_module() {
    refuse_maude();
    const size_t kind = std::find(kKinds.begin(), kKinds.end(), word(at_ + 2)) - kKinds.begin();
    const std::array<bool, 6> fits = {word(at_) == "(",       word(at_ + 1) == "k",   kind < kKinds.size(),
                                      word(at_ + 3) == "for", !word(at_ + 4).empty(), word(at_ + 5) == "is"};
    if (const size_t fault = std::find(fits.begin(), fits.end(), false) - fits.begin(); fault < fits.size()) {
      throw kcore::Error(place(at_ + fault),
                         "a module starts with '(k syntax for NAME is', or the same with 'configuration', 'semantics' "
                         "or 'definition'");
    }
    Module module{.kind = static_cast<Module::Kind>(kind),
                  .language = {std::string(word(at_ + 4)), place(at_ + 4)},
                  .in_prelude = in_prelude_,
                  .span = place(at_)};
    for (at_ += fits.size(); !ends_module(at_);) {
      if (at_ == tokens_.size() || starts_module(at_)) {
        throw kcore::Error(place(at_ - 1),
                           fmt::format("the module for {} needs a 'k)' after this", module.language.text));
      }
      read_next(module);
    }
    at_ += 2;
    module.span.end = place(at_ - 1).end;
    return module;
  }

  // A full stop inside a term is an operator's, unless a keyword or a line that is not indented further comes next.
  bool is_full_stop(size_t index, int depth) const {
    if (word(index) != ".") return false;
    if (index + 1 == tokens_.size() || ends_module(index + 1) || (!starts_terms(word(at_)) && index > at_ + 2))
      return true;
    if (depth <= 0 && is_keyword(word(index + 1))) return true;
    const Span gap{tokens_[index].file, tokens_[index].end, tokens_[index + 1].begin};
    return gap.text().find('\n') != std::string_view::npos &&
           tokens_[index + 1].position().column <= tokens_[at_].position().column;
  }

  void read_next(Module& module) {
    size_t stop = at_;
    int depth = 0;
    bool in_name = word(at_) == "op" || word(at_) == "xop";
    for (; stop < tokens_.size() && (in_name || !is_full_stop(stop, depth)); ++stop) {
      if (depth <= 0 && ends_module(stop)) break;
      depth += bracket_step(word(stop));
      in_name = in_name && word(stop) != ":" && word(stop) != "->";
    }
    const bool is_closed = word(stop) == ".";
    const Tokens statement = Tokens(tokens_).subspan(at_, stop - at_ + (is_closed ? 1 : 0));
    at_ += statement.size();
    try {
      if (!is_closed) throw kcore::Error(statement.back(), "expected ' .' after this, to end the statement");
      read_statement(statement, module);
    } catch (const kcore::Error& fault) {
      if (diagnostics_.size() >= kMaxFaults) throw;
      diagnostics_.push_back(fault.diagnostics().front());
    }
  }

  std::vector<Span> tokens_;
  bool in_prelude_;
  kcore::Diagnostics& diagnostics_;
  size_t at_ = 0;
};

}  // namespace

std::string Module::name() const {
  constexpr std::array<std::string_view, 4> kEndings = {"-K-SYNTAX", "-K-CONFIGURATION", "-K-SEMANTICS", ""};
  return fmt::format("{}{}", language.text, kEndings[static_cast<size_t>(kind)]);
}

std::vector<Module> read_modules(const kcore::SourceFile& file, bool in_prelude, kcore::Diagnostics& diagnostics) {
  return ModuleReader(file, in_prelude, diagnostics).run();
}

}  // namespace kparse::kmaude
