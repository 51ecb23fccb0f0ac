#include "kparse/inner/term_builder.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "kcore/term/sequence.hpp"
#include "kparse/inner/errors/ambiguity.hpp"
#include "kparse/inner/literal_tokens.hpp"
#include "kparse/inner/tree_marks.hpp"

namespace kparse {

using namespace kcore;

namespace {

class TermBuilder {
 public:
  TermBuilder(Signature& signature, const Chart& chart, const Expectation* markers, ProgramSpans* spans,
              Diagnostics* warnings)
      : signature_(signature),
        chart_(chart),
        grammar_(chart.grammar()),
        markers_(markers),
        spans_(spans),
        warnings_(warnings) {
    if (grammar_.options.notion == Notion::Program) marks_ = TreeMarks(grammar_.definition);
  }

  Term run() {
    const Argument whole = whole_text(chart_);
    tasks_.push_back({.step = Step::Read, .wanted = grammar_.slots[whole.slot].sort, .argument = whole});
    while (!tasks_.empty()) {
      const Task task = tasks_.back();
      tasks_.pop_back();
      perform(task);
    }
    return std::move(values_.back());
  }

 private:
  enum class Step : uint8_t {
    Read,      // leaves the argument's term on the stack of values
    ReadOne,   // the same for its candidate number `index` alone
    Combine,   // makes a term of the values from `index` on
    Compare,   // makes one term of the candidates' values, from `index` on
    Locate,    // gives the last value its place in the text
    Remember,  // keeps the last value, since the candidates of an ambiguous text share their parts
  };
  struct Task {
    Step step;
    Form parent = Form::Group;
    SortId wanted = SortId::K;
    PhraseId phrase = PhraseId::None;
    uint32_t index = 0;
    Argument argument;
  };

  void perform(const Task& task) {
    switch (task.step) {
      case Step::Read: return read(task.argument, task.parent, task.wanted);
      case Step::ReadOne: return expand(*candidates_of(task.argument)[task.index], Form::Group, task.wanted);
      case Step::Combine: return combine({task.phrase, task.argument.begin, task.argument.end, {}}, task.index);
      case Step::Compare: return compare(task.argument, task.index, task.wanted);
      case Step::Locate: return locate(task);
      case Step::Remember: shared_.emplace(ArgumentKey(chart_, task.argument), values_.back());
    }
  }

  const Candidates& candidates_of(const Argument& argument) {
    readings_.clear();
    candidates_.clear();
    add_readings(chart_, argument, readings_);
    for (const Reading& reading : readings_) candidates_.push_back(&reading);
    keep_preferred(chart_, candidates_);
    if (warnings_ && candidates_.size() > 1) {
      if (!are_one_term(chart_, *candidates_[0], *candidates_[1]) && !std::exchange(has_warned_, true)) {
        warnings_->push_back(as_warning(ambiguity_error(chart_, *candidates_[0], *candidates_[1])));
      }
      candidates_.resize(1);
    }
    return candidates_;
  }

  void read(const Argument& argument, Form parent, SortId wanted) {
    if (open_ambiguities_ > 0) {
      const auto known = shared_.find(ArgumentKey(chart_, argument));
      if (known != shared_.end()) return push(known->second, argument.begin, argument.end);
    }
    const Candidates& candidates = candidates_of(argument);
    const bool is_spliced = candidates.size() == 1 && splices(*candidates[0], parent);
    if (open_ambiguities_ > 0 && !is_spliced) tasks_.push_back({.step = Step::Remember, .argument = argument});
    if (candidates.size() == 1) return expand(*candidates[0], parent, wanted);
    ++open_ambiguities_;
    tasks_.push_back({.step = Step::Compare,
                      .wanted = wanted,
                      .index = static_cast<uint32_t>(values_.size()),
                      .argument = argument});
    for (auto index = static_cast<uint32_t>(candidates.size()); index-- > 0;) {
      tasks_.push_back({.step = Step::ReadOne, .wanted = wanted, .index = index, .argument = argument});
    }
  }

  // The parts of `a ~> b ~> c`, or of a row of cells, are combined all at once.
  bool splices(const Reading& reading, Form parent) const {
    return (parent == Form::Sequence || parent == Form::Cells) && grammar_.phrases[reading.phrase].form == parent;
  }

  void expand(const Reading& reading, Form parent, SortId wanted) {
    const Form form = grammar_.phrases[reading.phrase].form;
    if (form == Form::Apply && grammar_.phrases[reading.phrase].sort == kAnySort && is_built_in(wanted)) {
      throw Error(chart_.span(reading.begin, reading.end),
                  fmt::format("a construct with a sort parameter cannot stand for a built-in {} outside a rule",
                              signature_.name(wanted)));
    }
    if (marks_.has_locations() && (form == Form::Apply || form == Form::Token || form == Form::ListSingle)) {
      tasks_.push_back({.step = Step::Locate,
                        .wanted = wanted,
                        .phrase = reading.phrase,
                        .argument = {.begin = reading.begin, .end = reading.end}});
    }
    if (form == Form::Token || form == Form::QuotedToken) {
      return push(literal_value(signature_, chart_, reading), reading.begin, reading.end);
    }
    if (form != Form::Group && form != Form::Parentheses && !splices(reading, parent)) {
      tasks_.push_back({.step = Step::Combine,
                        .phrase = reading.phrase,
                        .index = static_cast<uint32_t>(values_.size()),
                        .argument = {.begin = reading.begin, .end = reading.end}});
    }
    for (auto argument = reading.arguments.rbegin(); argument != reading.arguments.rend(); ++argument) {
      const Slot& slot = grammar_.slots[argument->slot];
      tasks_.push_back({.step = Step::Read,
                        .parent = form,
                        .wanted = slot.inherits_sort ? wanted : slot.sort,
                        .argument = *argument});
    }
  }

  void combine(const Reading& reading, uint32_t first) {
    const Phrase& phrase = grammar_.phrases[reading.phrase];
    if (phrase.form == Form::ListSingle) {
      push(signature_.make(grammar_.order.list(phrase.sort)->nil, {}), reading.end, reading.end);
    }
    Term term = make(reading, std::span(values_).subspan(first));
    if (spans_ && term.is_application()) {
      spans_->add(term, chart_.span(reading.begin, reading.end), std::span(places_).subspan(first));
    }
    replace(first, std::move(term), reading.begin, reading.end);
  }

  Term make(const Reading& reading, std::span<Term> parts) {
    const Phrase& phrase = grammar_.phrases[reading.phrase];
    switch (phrase.form) {
      case Form::Apply:
      case Form::ListSingle:
      case Form::ListEmpty: return signature_.make(phrase.symbol, parts);
      case Form::Sequence:
      case Form::EmptySequence: return make_sequence(parts);
      case Form::Dot: return markers_ ? Term::constant(markers_->empty) : empty_sequence();
      default: return make_expected(reading, parts);
    }
  }

  Term make_expected(const Reading& reading, std::span<Term> parts) {
    if (!markers_) {
      const Span token = chart_.token(reading.begin);
      throw Error(token, fmt::format("`{}` cannot be part of a value", token.text()));
    }
    switch (grammar_.phrases[reading.phrase].form) {
      case Form::Variable: return Term::constant(markers_->any);
      case Form::Hole: return Term::constant(SymbolId::Hole);
      case Form::Cell: {
        const std::optional<CellId> cell = tagged_cell(chart_, reading);
        if (!cell) throw_mismatched_tags(chart_, reading);
        if (is_fragment_tag(chart_.token(reading.begin).text())) return std::move(parts[0]);
        return Term::apply(grammar_.definition.configuration.cells[*cell].symbol, parts);
      }
      default: return parts.empty() ? Term::constant(markers_->cell_group) : Term::apply(markers_->cell_group, parts);
    }
  }

  // Once for the sort of its production, and once more where it stands for a greater sort.
  void locate(const Task& task) {
    const Span text = chart_.span(task.argument.begin, task.argument.end);
    const SortId own = grammar_.phrases[task.phrase].sort;
    values_.back() = marks_.located(std::move(values_.back()), own, text);
    if (task.wanted != own) values_.back() = marks_.located(std::move(values_.back()), task.wanted, text);
  }

  // Parses that give the same term are not ambiguous.
  void compare(const Argument& argument, uint32_t first, SortId wanted) {
    const std::span<Term> terms = std::span(values_).subspan(first);
    const auto other = std::find_if(terms.begin(), terms.end(), [&](const Term& term) { return term != terms[0]; });
    Term term = terms[0];
    if (other != terms.end()) term = markers_ ? Term::apply(markers_->either, terms) : marks_.ambiguity(terms, wanted);
    if (!term) {
      const Candidates& candidates = candidates_of(argument);
      throw ambiguity_error(chart_, *candidates[0], *candidates[other - terms.begin()]);
    }
    replace(first, std::move(term), argument.begin, argument.end);
    if (--open_ambiguities_ == 0) shared_ = decltype(shared_)();
  }

  void replace(uint32_t first, Term term, uint32_t begin, uint32_t end) {
    values_.resize(first);
    if (spans_) places_.resize(first);
    push(std::move(term), begin, end);
  }

  void push(Term term, uint32_t begin, uint32_t end) {
    values_.push_back(std::move(term));
    if (spans_) places_.push_back(chart_.span(begin, end));
  }

  Signature& signature_;
  const Chart& chart_;
  const Grammar& grammar_;
  const Expectation* markers_;
  ProgramSpans* spans_;
  Diagnostics* warnings_;
  bool has_warned_ = false;
  TreeMarks marks_;

  std::vector<Task> tasks_;
  std::vector<Term> values_;
  std::vector<Span> places_;  // of the values, if spans are wanted
  Readings readings_;
  Candidates candidates_;
  uint32_t open_ambiguities_ = 0;
  std::unordered_map<ArgumentKey, Term, ArgumentKey::Hash> shared_;
};

}  // namespace

Term build_term(Signature& signature, const Chart& chart, const Expectation* markers, ProgramSpans* spans,
                Diagnostics* warnings) {
  return TermBuilder(signature, chart, markers, spans, warnings).run();
}

}  // namespace kparse
