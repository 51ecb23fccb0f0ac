#include "krun/tools/fix/trials.hpp"

#include <algorithm>

#include "kparse/outer/parser.hpp"

namespace krun {
namespace {

// Work is counted in bytes of text that are loaded, so that the same file gets the same fixes on any machine.
// A unit of the parser's own work counts as a byte.
constexpr int64_t kBytesAllowed = 2'500'000;
constexpr size_t kLoadsAlwaysAllowed = 3;
constexpr size_t kBytesOfOuterSyntaxForOne = 30;

size_t count_outer_errors(const kcore::SourceFile& file) {
  kcore::Diagnostics errors;
  kparse::outer::parse_outer(whole(file), errors);
  return errors.size();
}

}  // namespace

Trials::Trials(Host& host, const DefinitionPlace& place, const CheckedDefinition& checked,
               std::function<bool()> gives_way)
    : host_(host), place_(place), definition_(*checked.definition), gives_way_(std::move(gives_way)) {
  std::ranges::copy_if(checked.remarks, std::back_inserter(errors_), &kcore::Diagnostic::is_error);
  for (const Source& source : definition_.sources) bytes_of_a_load_ += source->text().size();
  bytes_left_ = std::max<int64_t>(kBytesAllowed, static_cast<int64_t>(kLoadsAlwaysAllowed * bytes_of_a_load_));
}

bool Trials::spend(size_t bytes) {
  if (host_.is_interrupted() || (gives_way_ && gives_way_())) bytes_left_ = 0;
  if (is_spent()) return false;
  bytes_left_ -= static_cast<int64_t>(bytes);
  return true;
}

Trials::Verdict Trials::judge(const kcore::Fix& fix, const kcore::Diagnostic& fault) {
  if (!spend(bytes_of_a_load_ + heaviest_rule_)) return Verdict::Untried;
  place_.load.revise = [&](const Source& file) {
    return std::make_shared<const kcore::SourceFile>(file->path(), edited_text(*file, fix.edits));
  };
  kcore::Diagnostics after;
  try {
    after = load_and_lower(host_, place_).remarks;
  } catch (const kcore::Error&) {
    return Verdict::Fails;
  }
  std::erase_if(after, std::not_fn(&kcore::Diagnostic::is_error));
  if (after.empty()) return Verdict::Loads;

  // Lines shift, so an error is known again by its words.
  for (const kcore::Diagnostic& before : errors_) {
    const bool is_the_fault = before.path == fault.path && before.begin == fault.begin;
    const auto same = std::ranges::find(after, before.message, &kcore::Diagnostic::message);
    if (!is_the_fault && same != after.end()) after.erase(same);
  }
  // The same places after the edit.
  const auto lines_added_before = [&](const std::string& path, uint32_t line) {
    uint32_t count = 0;
    for (const kcore::Edit& edit : fix.edits)
      count += edit.path == path && edit.begin.line < line ? std::ranges::count(edit.text, '\n') : 0;
    return count;
  };
  const uint32_t line = fault.begin.line + lines_added_before(fault.path, fault.begin.line);
  const uint32_t next_token = std::max<uint32_t>(fault.end.column, fault.begin.column + fix.edits[0].text.size()) + 1;
  // One further along the line is the next slip.
  const auto stays = [&](const kcore::Diagnostic& one) {
    return one.path == fault.path && one.begin.line == line && one.begin.column <= next_token;
  };
  if (std::ranges::any_of(after, stays)) return Verdict::Fails;

  // Rules that the fault had kept from being checked may have slips of their own.
  const bool is_only_typing = fault.code == kcore::MessageCode::PastedCharacter ||
                              (fault.code == kcore::MessageCode::OuterSyntax &&
                               std::ranges::count(fault.guesses, fix.edits, &kcore::Fix::edits) > 0);
  const auto was_hidden = [&](kcore::Diagnostic one) {
    one.begin.line -= lines_added_before(one.path, one.begin.line);
    return std::ranges::any_of(definition_.unread_rules, [&](const kcore::UnreadRule& unread) {
      return unread.reason == kcore::UnreadRule::Reason::Doubtful && one.is_within(unread.rule.span);
    });
  };
  return after.empty() || (is_only_typing && std::ranges::all_of(after, was_hidden)) ? Verdict::Helps : Verdict::Moves;
}

bool Trials::rule_parses(const kcore::Rule& rule, const kcore::Fix& fix) {
  if (!spend(rule.text.text().size())) return false;
  const kcore::SourceFile& file = *rule.text.file;
  std::string text(rule.text.text());
  for (auto edit = fix.edits.rbegin(); edit != fix.edits.rend(); ++edit) {
    text.replace(std::max(file.offset(edit->begin), rule.text.begin) - rule.text.begin,
                 file.offset(edit->end) - file.offset(edit->begin), edit->text);
  }
  const kcore::SourceFile edited(file.path(), std::move(text));
  kcore::Rule copy{.kind = rule.kind, .text = whole(edited), .attributes = rule.attributes, .module = rule.module};
  if (!parser_) parser_.emplace(definition_);
  const uint64_t before = parser_->work_done();
  const bool parses = parser_->try_rule(copy);
  heaviest_rule_ = std::max(heaviest_rule_, parser_->work_done() - before);
  bytes_left_ -= static_cast<int64_t>(parser_->work_done() - before);
  return parses;
}

bool Trials::outer_syntax_improves(const kcore::SourceFile& file, const kcore::Fix& fix) {
  if (!spend(file.text().size() / kBytesOfOuterSyntaxForOne)) return false;
  const auto is_outer = [&](const kcore::Diagnostic& error) {
    return error.path == file.path() &&
           (error.code == kcore::MessageCode::OuterSyntax || error.code == kcore::MessageCode::PastedCharacter);
  };
  return count_outer_errors({file.path(), edited_text(file, fix.edits)}) <
         static_cast<size_t>(std::ranges::count_if(errors_, is_outer));
}

}  // namespace krun
