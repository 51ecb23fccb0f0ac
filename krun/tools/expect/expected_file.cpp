#include "krun/tools/expect/expected_file.hpp"

#include <algorithm>

#include "krun/tools/expect/output.hpp"
#include "krun/tools/expect/printed.hpp"

namespace krun {
namespace {

bool is_kast(std::string_view text) { return text.starts_with("`<") || text.starts_with(R"({"format")"); }

}  // namespace

ExpectedFile::ExpectedFile(Language& language, Source source, const SearchOptions& search)
    : language_(language),
      source_(std::move(source)),
      printed_(split_search(*source_)),
      lists_answers_(search.pattern && std::ranges::none_of(printed_.solutions, &PrintedSolution::is_configuration)),
      lists_solutions_(lists_answers_ || printed_.has_heading || search.mode != SearchOptions::Mode::None) {
  try {
    if (lists_answers_) {
      answers_ = read_answers(language, printed_);
    } else {
      expectations_ = lists_solutions_ ? read_outcomes(language, printed_, Wrappers::AsWritten)
                                       : std::vector{read_expectation(language, whole(*source_), Wrappers::AsWritten)};
    }
  } catch (const kcore::Error&) {
    if (source_->text().find_first_of("<#") == std::string::npos) throw;
    fault_ = std::current_exception();
  }
}

kcore::Diagnostics ExpectedFile::differences(const kcore::Term& configuration, std::string_view output,
                                             const std::vector<kcore::CellId>& hidden) const {
  if (!fault_) return compare(language_, expectations_[0], configuration);
  const std::string written = kparse::decode_text(output);
  const std::string_view text = source_->text();
  const size_t start = end_of_output(written);
  kcore::Diagnostics faults = start == 0 ? kcore::Diagnostics() : output_differences(text.substr(0, start), written);
  const kcore::Span rest{source_.get(), static_cast<uint32_t>(start), static_cast<uint32_t>(text.size())};
  const std::string wanted = single_spaced(rest.text());
  using Style = kparse::PrintStyle;
  for (const Style style : {Style::Pretty, Style::Line, Style::Program, Style::Kast, Style::Json}) {
    if (is_kast(wanted) != (style == Style::Kast || style == Style::Json)) continue;
    if (single_spaced(language_.printer.print(configuration, {.style = style, .hidden = hidden})) == wanted)
      return faults;
  }
  if (is_kast(wanted)) {
    faults.emplace_back(kcore::Severity::Error, kcore::Span{rest.file, rest.begin, rest.begin},
                        "the final configuration is not this one; KAST is compared as text, so write the expectation "
                        "with -o pretty to see which cells differ");
    return faults;
  }
  for (kcore::Diagnostic& fault :
       compare(language_, read_expectation(language_, rest, Wrappers::AsWritten), configuration)) {
    faults.push_back(std::move(fault));
  }
  return faults;
}

// Where the configuration starts: after this output, or after another in its place.
size_t ExpectedFile::end_of_output(std::string_view output) const {
  const std::string_view text = source_->text();
  // A program that writes the whole file has only imitated the configuration.
  if (text.starts_with(output) && !kparse::trimmed(text.substr(output.size())).empty()) return output.size();
  if (is_kast(text)) return 0;
  size_t start = text.npos;
  for (const kcore::CellDeclaration& cell : language_.definition->configuration.cells) {
    start = std::min(start, text.find("<" + cell.name + ">"));
  }
  return start == text.npos ? 0 : start;
}

kcore::Diagnostics ExpectedFile::search_differences(const std::vector<kcore::Term>& solutions,
                                                    const std::vector<Answer>& answers, std::string_view output) const {
  if (fault_) std::rethrow_exception(fault_);
  kcore::Diagnostics faults = lists_answers_ ? answer_differences(language_, answers_, answers)
                                             : outcome_differences(language_, expectations_, solutions);
  if (printed_.output.empty()) return faults;
  for (kcore::Diagnostic& fault : output_differences(printed_.output, kparse::decode_text(output)))
    faults.push_back(std::move(fault));
  return faults;
}

bool ExpectedFile::is_text(std::string_view printed) const {
  return !printed.empty() && single_spaced(printed) == single_spaced(source_->text());
}

}  // namespace krun
