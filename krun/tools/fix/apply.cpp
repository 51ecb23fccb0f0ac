#include "krun/tools/fix/apply.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "kcore/term/utf8.hpp"
#include "krun/session/unsaved_files.hpp"
#include "krun/tools/fix/fixes.hpp"

namespace krun {
namespace {

constexpr size_t kMostRounds = 500;

// Where a line starts among a file's bytes, whichever way its lines end.
size_t start_of_line(std::string_view bytes, uint32_t line) {
  constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";
  size_t at = bytes.starts_with(kByteOrderMark) ? kByteOrderMark.size() : 0;
  for (; line > 1 && (at = bytes.find_first_of("\r\n", at)) != std::string_view::npos; --line) {
    at += bytes.substr(at).starts_with("\r\n") ? 2 : 1;
  }
  return std::min(at, bytes.size());
}

// A character is one byte in a line that is not UTF-8.
size_t offset_in(std::string_view bytes, kcore::Position position) {
  size_t at = start_of_line(bytes, position.line);
  for (uint32_t column = 1; column < position.column && at < bytes.size(); ++column) {
    const std::optional<kcore::Character> character = kcore::first_character(bytes.substr(at));
    at += character ? character->length : 1;
  }
  return at;
}

std::string with_line_ends_of(std::string_view bytes, std::string_view text) {
  const size_t first = bytes.find_first_of("\r\n");
  const std::string_view line_end =
      first == std::string_view::npos ? "\n" : bytes.substr(first, bytes.substr(first).starts_with("\r\n") ? 2 : 1);
  std::string result;
  for (const char& c : text) result += c == '\n' ? line_end : std::string_view(&c, 1);
  return result;
}

// Nothing unless the new bytes read as the edited text, which they do not in UTF-16, for one.
std::optional<std::string> edited_bytes(const std::string& bytes, std::vector<kcore::Edit> edits) {
  const Source before = kparse::make_source(edits[0].path, bytes);
  const std::string wanted = edited_text(*before, edits);
  std::ranges::stable_sort(edits, {}, [&](const kcore::Edit& edit) { return before->offset(edit.begin); });
  std::string after = bytes;
  for (auto edit = edits.rbegin(); edit != edits.rend(); ++edit) {
    const size_t begin = offset_in(bytes, edit->begin);
    after.replace(begin, offset_in(bytes, edit->end) - begin, with_line_ends_of(bytes, edit->text));
  }
  return kparse::decode_text(after) == wanted ? std::optional(after) : std::nullopt;
}

class Applier {
 public:
  Applier(Host& host, const DefinitionPlace& place) : host_(host), files_(host), place_(place) {}

  kcore::Diagnostics run() {
    for (size_t count = 0; count < kMostRounds && apply_first_fix(); ++count) continue;
    for (const auto& [path, bytes] : files_.all()) host_.write_file(path, bytes);
    return std::move(report_);
  }

 private:
  bool apply_first_fix() {
    CheckedDefinition checked = diagnose(files_, place_);
    const auto has_certain_fix = [&](const kcore::Diagnostic& one) {
      return !one.fixes.empty() && one.fixes[0].is_certain && !refused_.contains(one.fixes[0].edits[0].path);
    };
    add_fixes(files_, place_, checked, [&] { return std::ranges::any_of(checked.remarks, has_certain_fix); });
    const auto mended = std::ranges::find_if(checked.remarks, has_certain_fix);
    if (mended != checked.remarks.end()) apply(mended->fixes[0]);
    return mended != checked.remarks.end();
  }

  void apply(const kcore::Fix& fix) {
    const kcore::Edit& first = fix.edits[0];
    kcore::Diagnostic note(kcore::Severity::Note, {}, "fixed: " + fix.title);
    note.path = first.path;
    std::map<std::string, std::vector<kcore::Edit>> by_file;
    for (const kcore::Edit& edit : fix.edits) by_file[edit.path].push_back(edit);
    std::map<std::string, std::string> changed;
    for (const auto& [path, edits] : by_file) {
      // A shipped language may be required, and is no file.
      const bool is_file = files_.kind_of(path) == kcore::FileKind::Regular;
      if (std::optional<std::string> bytes =
              is_file ? edited_bytes(kparse::read_bytes(files_, path), edits) : std::nullopt)
        changed.emplace(path, std::move(*bytes));
    }
    if (changed.size() == by_file.size()) {
      for (auto& [path, bytes] : changed) files_.set(path, std::move(bytes));
      note.begin = note.end = first.begin;
      note.source_line = first.source_line;
    } else {
      refused_.insert(first.path);
      note.severity = kcore::Severity::Warning;
      note.message = "--fix cannot change this file in its encoding; save it as UTF-8";
    }
    report_.push_back(std::move(note));
  }

  Host& host_;
  UnsavedFiles files_;
  const DefinitionPlace& place_;
  std::set<std::string> refused_;
  kcore::Diagnostics report_;
};

}  // namespace

kcore::Diagnostics apply_certain_fixes(Host& host, const DefinitionPlace& place) {
  if (host.kind_of(place.name) == kcore::FileKind::Other || place.name == "-")
    throw kcore::Error({}, "--fix needs the definition in a file that it can write");
  return Applier(host, place).run();
}

}  // namespace krun
