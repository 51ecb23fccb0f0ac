#include "krun/tools/fix/fixes.hpp"

#include <algorithm>
#include <set>

#include "kparse/outer/rough_tokens.hpp"
#include "krun/tools/fix/candidate.hpp"
#include "krun/tools/fix/other_errors.hpp"
#include "krun/tools/fix/places.hpp"
#include "krun/tools/fix/trials.hpp"

namespace krun {
namespace {

using kcore::Diagnostic;
using kcore::MessageCode;
using Verdict = Trials::Verdict;

// If more edits than this load, none of them says much about what was meant.
constexpr size_t kMostFixes = 3;
constexpr size_t kMostTrialsOfAKind = 12;

// Standard input and pipes can be read only once.
bool can_be_read_again(Host& host, const DefinitionPlace& place) {
  return place.text || host.kind_of(place.name) == kcore::FileKind::Regular;
}

size_t size_of(const kcore::Fix& fix) {
  size_t size = 0;
  for (const kcore::Edit& edit : fix.edits)
    size +=
        std::max<size_t>(edit.text.size(), edit.end.line == edit.begin.line ? edit.end.column - edit.begin.column : 0);
  return size;
}

// Whoever writes `int` for `Int` does so throughout the rule. Each candidate that replaces one token is also tried on
// the later ones like it.
void add_repeated_edits(Candidates& candidates, kcore::Span rule) {
  const std::vector<kcore::Span> tokens = kparse::outer::rough_tokens(rule);
  for (size_t index = candidates.size(); index-- > 0;) {
    Candidate repeated = candidates[index];
    const kcore::Edit edit = repeated.fix.edits[0];
    if (repeated.fix.edits.size() > 1 || edit.path != rule.file->path() || edit.begin == edit.end) continue;
    const auto first =
        std::ranges::find(tokens, kcore::Span{rule.file, rule.file->offset(edit.begin), rule.file->offset(edit.end)});
    if (first == tokens.end()) continue;
    for (const kcore::Span token : std::span(first + 1, tokens.end())) {
      if (token.text() == first->text()) repeated.fix.edits.emplace_back(token, edit.text);
    }
    if (repeated.fix.edits.size() > 1) candidates.push_back(std::move(repeated));
  }
}

struct Mending {
  Candidates working;       // the best first
  bool loads = false;       // all of them mend every error
  bool is_complete = true;  // no candidate of their kind was left untried
};

class Mender {
 public:
  Mender(Host& host, const DefinitionPlace& place, CheckedDefinition& checked, const std::function<bool()>& gives_way)
      : definition_(*checked.definition), remarks_(checked.remarks), trials_(host, place, checked, gives_way) {}

  void run() {
    for (Diagnostic& error : remarks_) {
      if (!error.is_error() || error.begin.line == 0) continue;
      const Mending mending = search(error);
      offer(mending, error);
      if (mending.loads) return make_only_error(error, mending.working[0]);
    }
    if (!has_errors(remarks_)) mend_warnings();
  }

 private:
  // An older definition may have hundreds, each with one edit of its own. One load tries all of those.
  void mend_warnings() {
    kcore::Fix together("", {});
    for (const Diagnostic& warning : remarks_) {
      if (warning.guesses.size() == 1) std::ranges::copy(warning.guesses[0].edits, std::back_inserter(together.edits));
    }
    const bool all_load = !together.edits.empty() && trials_.judge(together, remarks_[0]) == Verdict::Loads;
    for (Diagnostic& warning : remarks_) {
      if (all_load && warning.guesses.size() == 1) {
        warning.fixes = warning.guesses;
      } else if (!warning.guesses.empty()) {
        offer(search(warning), warning);
      }
    }
  }

  // `is_plausible` is the quick test for those of the error's own sentence.
  struct Pool {
    Candidates sure_to_be_tried;
    Candidates local;
    std::function<bool(const kcore::Fix&)> is_plausible;
  };

  Pool candidates_for(const Diagnostic& fault) {
    Pool pool;
    for (const kcore::Fix& guess : fault.guesses) {
      pool.sure_to_be_tried.push_back(
          {guess, guess.is_certain ? Candidate::Kind::Recognised : Candidate::Kind::Typing});
    }
    const kcore::SourceFile* file = file_of(definition_, fault.path);
    if (!fault.is_error() || file == nullptr || fault.code == MessageCode::KMaude) return pool;
    std::ranges::move(candidates_elsewhere(definition_, remarks_, fault), std::back_inserter(pool.sure_to_be_tried));
    const kcore::Rule* rule = rule_with(definition_, fault);
    if (rule != nullptr && fault.code != MessageCode::OuterSyntax) {
      pool.local = candidates_in_rule(definition_, rule->text, fault);
      add_repeated_edits(pool.sure_to_be_tried, rule->text);
      add_repeated_edits(pool.local, rule->text);
      pool.is_plausible = [this, rule](const kcore::Fix& fix) { return trials_.rule_parses(*rule, fix); };
      return pool;
    }
    pool.local = candidates_in_declaration(*file, fault);
    pool.is_plausible = [this, file](const kcore::Fix& fix) { return trials_.outer_syntax_improves(*file, fix); };
    if (fault.code == MessageCode::OuterSyntax) return pool;
    // A declaration that is well formed can lose its error in too many ways.
    std::erase_if(pool.local, [](const Candidate& one) { return one.kind != Candidate::Kind::Typing; });
    pool.is_plausible = [](const kcore::Fix&) { return true; };
    return pool;
  }

  // The text without its spaces, by which two edits that come to the same are known.
  std::string outcome_of(const kcore::Fix& fix) const {
    std::string text = edited_text(*file_of(definition_, fix.edits[0].path), fix.edits);
    std::erase(text, ' ');
    return text;
  }

  Candidates worth_a_trial(const Pool& pool, Candidate::Kind kind, std::set<std::string>& outcomes) const {
    Candidates chosen;
    const auto is_of_kind = [&](const Candidate& one) {
      return one.kind == kind && !one.fix.edits.empty() && file_of(definition_, one.fix.edits[0].path);
    };
    std::ranges::copy_if(pool.sure_to_be_tried, std::back_inserter(chosen), is_of_kind);
    std::ranges::copy_if(pool.local, std::back_inserter(chosen),
                         [&](const Candidate& one) { return is_of_kind(one) && pool.is_plausible(one.fix); });
    std::ranges::stable_sort(
        chosen, {}, [](const Candidate& one) { return std::tuple(one.place, size_of(one.fix), one.distance); });
    std::erase_if(chosen, [&](const Candidate& one) { return !outcomes.insert(outcome_of(one.fix)).second; });
    return chosen;
  }

  Mending search(Diagnostic& fault) {
    const Pool pool = candidates_for(fault);
    std::set<std::string> outcomes;
    for (const Candidate::Kind kind :
         {Candidate::Kind::Recognised, Candidate::Kind::Typing, Candidate::Kind::Omission, Candidate::Kind::Rare}) {
      Mending mending = try_each(worth_a_trial(pool, kind, outcomes), fault);
      if (mending.working.size() > kMostFixes) return {};
      if (!mending.working.empty()) return mending;
    }
    return {};
  }

  Mending try_each(Candidates candidates, Diagnostic& fault) {
    Mending mending{.is_complete = candidates.size() <= kMostTrialsOfAKind};
    for (Candidate& candidate : std::span(candidates).first(std::min(candidates.size(), kMostTrialsOfAKind))) {
      const Verdict verdict = trials_.judge(candidate.fix, fault);
      if (verdict == Verdict::Fails) wrong_.push_back(candidate.fix);
      if (verdict == Verdict::Loads && !std::exchange(mending.loads, true)) mending.working.clear();
      if (verdict == Verdict::Loads ||
          (verdict == Verdict::Helps && !mending.loads && stands_alone(definition_, remarks_, fault, candidate)))
        mending.working.push_back(std::move(candidate));
      if (mending.working.size() > kMostFixes) break;
    }
    mending.is_complete &= !trials_.is_spent();
    return mending;
  }

  void offer(const Mending& mending, Diagnostic& fault) {
    for (const Candidate& candidate : mending.working) {
      fault.fixes.push_back(candidate.fix);
      fault.fixes.back().is_certain &= mending.is_complete && mending.working.size() == 1;
    }
    // Advice stays if it is offered as a fix, or if nothing has shown it to be wrong.
    for (const kcore::Fix& guess : fault.guesses) {
      const auto is_guess = [&](const kcore::Fix& fix) { return fix.edits[0] == guess.edits[0]; };
      const bool is_wrong = !fault.fixes.empty() || std::ranges::any_of(wrong_, is_guess);
      if (is_wrong && std::ranges::none_of(fault.fixes, is_guess)) fault.withdraw(guess);
    }
    wrong_.clear();
  }

  // The others were its symptoms. It moves to the edit, if that is on another line.
  void make_only_error(Diagnostic error, const Candidate& best) {
    const kcore::Edit& edit = best.fix.edits[0];
    const bool is_elsewhere = edit.path != error.path || edit.begin.line != error.begin.line;
    if (!best.diagnosis.empty() && (is_elsewhere || best.replaces_error_on_its_line)) {
      const kcore::SourceFile* file = file_of(definition_, edit.path);
      kcore::Span place{file, file->offset(edit.begin), file->offset(edit.end)};
      place.begin += std::min(place.text().find_first_not_of(' '), place.text().size());
      Diagnostic moved(kcore::Severity::Error, error.code, place, best.diagnosis);
      moved.fixes = std::exchange(error.fixes, {});
      for (const kcore::Fix& guess : error.guesses) error.withdraw(guess);
      error.severity = kcore::Severity::Note;
      error.message = "it shows here: " + error.message;
      error.notes.clear();
      moved.notes.push_back(std::move(error));
      error = std::move(moved);
    }
    const auto first = std::ranges::find_if(remarks_, &Diagnostic::is_error);
    *first = std::move(error);
    remarks_.erase(std::remove_if(first + 1, remarks_.end(), std::mem_fn(&Diagnostic::is_error)), remarks_.end());
  }

  const kcore::Definition& definition_;
  kcore::Diagnostics& remarks_;
  Trials trials_;
  std::vector<kcore::Fix> wrong_;  // of the message in hand
};

}  // namespace

bool add_fixes(Host& host, const DefinitionPlace& place, CheckedDefinition& checked,
               const std::function<bool()>& gives_way) {
  bool gave_way = false;
  if (can_be_read_again(host, place))
    Mender(host, place, checked, [&] { return gave_way = gave_way || (gives_way && gives_way()); }).run();
  return !gave_way;
}

CheckedDefinition check_definition(Host& host, const Options& options, bool explains_dialect) {
  DefinitionPlace place = locate_definition(host, options);
  place.load.explains_dialect = explains_dialect;
  CheckedDefinition checked = diagnose(host, place);
  add_fixes(host, place, checked);
  if (kcore::has_errors(checked.remarks)) throw kcore::Error(checked.remarks);
  return checked;
}

std::unique_ptr<Language> load_language(Host& host, const Options& options) {
  try {
    return std::make_unique<Language>(host, options);
  } catch (const kcore::Error& error) {
    const DefinitionPlace place = locate_definition(host, options);
    if (error.kind() == kcore::Error::Kind::Limit || !can_be_read_again(host, place)) throw;
    CheckedDefinition checked = load_and_lower(host, place);
    if (!kcore::has_errors(checked.remarks)) throw;
    add_fixes(host, place, checked);
    throw kcore::Error(checked.remarks);
  }
}

}  // namespace krun
