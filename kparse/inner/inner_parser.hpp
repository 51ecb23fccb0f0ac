// Parses whatever is written in a definition's own grammar: configurations, rules, programs and expectations.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "kcore/model/definition.hpp"
#include "kcore/model/diagnostic.hpp"
#include "kparse/inner/expectation.hpp"
#include "kparse/inner/program_spans.hpp"
#include "kparse/inner/program_tokens.hpp"

namespace kparse {

// A cell of a `configuration` sentence, as written.
struct CellSyntax {
  std::string name;
  kcore::Attributes attributes;
  bool is_reference = false;  // <name/>, which stands for a cell that another sentence declares
  std::vector<CellSyntax> children;
  std::optional<kcore::Pattern> content;  // of a leaf. A variable without a cast, such as a bare $PGM, has sort K
  kcore::Span span;                       // the opening tag
  kcore::SortId written_sort = kcore::SortId::None;  // of the content's outermost production or cast, if known
};

struct ParsedConfiguration {
  std::vector<CellSyntax> cells;
  std::optional<kcore::Pattern> condition;  // after `ensures`
};

// Builds each module's grammar on first use and keeps it, so one parser should serve many texts. The definition's
// modules, productions and subsorts must be complete before the first call, and its cells before the first rule.
// Every method throws kcore::Error for a fault in its text, and the parser stays usable.
class InnerParser {
 public:
  // The definition gains symbols as they are first used: isSort, record projections and an expectation's markers.
  explicit InnerParser(kcore::Definition& definition);
  InnerParser(const InnerParser&) = delete;
  InnerParser& operator=(const InnerParser&) = delete;
  ~InnerParser();

  // Names a module outside the definition, such as a part of the prelude, that has this terminal or sort; else "".
  using ModuleFinder = std::function<std::string(std::string_view word)>;
  void suggest_imports_with(ModuleFinder finder);

  ParsedConfiguration parse_configuration(kcore::ModuleId module, kcore::Span text);

  // Fills `body` and `condition` from `text`, in the grammar of `module`. The rule's attributes must be in place.
  void parse_rule(kcore::Rule& rule);

  // The same, but it gives false in place of an error, and so spends no time on the reason.
  bool try_rule(kcore::Rule& rule);

  // A measure of the time that parsing has taken so far: an ambiguous text may take far more than its length says.
  uint64_t work_done() const;

  // A --pattern, as a rule of the main module without a rewrite. The file of `text` must outlive the result.
  kcore::Rule parse_pattern(kcore::Span text);

  // Parses in `module`, or else as $PGM is parsed. Functions and macros are left as applications.
  kcore::Term parse_program(kcore::Span text, kcore::SortId sort, ProgramSpans* spans = nullptr,
                            kcore::ModuleId module = kcore::ModuleId::None);

  std::vector<ProgramToken> scan_program(kcore::Span text);

  // A -c value: a term in the main module's program grammar that may also use K's notation, such as `.Map` or `.K`.
  kcore::Term parse_value(kcore::Span text, kcore::SortId sort);

  // For a definition that is not trusted, `wary` leaves out the productions that would let one term fit any text.
  Expectation parse_expectation(kcore::Span text, bool wary = false);
  // A term of an expectation, as the content of one cell without a name.
  Expectation parse_expected_term(kcore::Span text);

  // After the definition has gained a production.
  void forget_grammars();

  // The ambiguities that the dialect has let pass since the last call.
  kcore::Diagnostics take_warnings();

 private:
  class Grammars;
  kcore::Definition& definition_;
  std::unique_ptr<Grammars> grammars_;
};

}  // namespace kparse
