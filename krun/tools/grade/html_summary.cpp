#include "krun/tools/grade/html_summary.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "krun/tools/grade/class_summary.hpp"
#include "krun/tools/pages/page.hpp"

namespace krun {
namespace {

constexpr size_t kHardCasesShown = 6;
constexpr size_t kGroupsShown = 6;
constexpr size_t kCasesNamed = 4;
constexpr size_t kGistWidth = 110;

size_t percent(size_t part, size_t whole) { return (100 * part + whole / 2) / whole; }

std::string rounded(double points) { return points_text(std::round(points * 100) / 100); }

std::string case_name(const Gradebook& book, size_t index) {
  return escape_markup(printable_name(book.suite.cases[index].name));
}

// Its first line, as a link to the whole.
std::string gist_link(const Gradebook& book, size_t row, size_t column) {
  const std::string_view gist = book.submissions[row].cases[column].gist;
  return fmt::format(R"(<a class="gist" href="#{}">{}</a>)", panel_id(row, column),
                     escape_markup(kparse::one_line(gist.substr(0, gist.find('\n')), kGistWidth)));
}

std::string spread_html(const Gradebook& book) {
  const Spread spread = spread_of(book);
  const size_t tallest = std::ranges::max(spread.bands, {}, &ScoreBand::count).count;
  std::string bars;
  for (const ScoreBand& band : spread.bands) {
    bars += fmt::format(R"(<li><b>{}</b><i style="--share:{}"></i><span>{}</span></li>)", band.count,
                        percent(band.count, tallest), points_text(band.from));
  }
  return fmt::format(
      "<div id=\"spread\"><h2>Spread of marks</h2><p>The mean is {} and the median is {}, of {} points. "
      "{} of {} have full marks.</p><ol>{}</ol></div>\n",
      rounded(spread.mean), rounded(spread.median), points_text(book.suite.max_score()), spread.bands.back().count,
      book.submissions.size(), bars);
}

std::string hard_cases_html(const Gradebook& book) {
  std::vector<HardCase> cases = hard_cases(book);
  if (cases.empty()) return "";
  cases.resize(std::min(cases.size(), kHardCasesShown));
  std::string items;
  for (const HardCase& hard : cases) {
    items += fmt::format(R"(<li><b>{}</b><i style="--share:{}"></i><span>{} of {}</span>)", case_name(book, hard.index),
                         percent(hard.failures, book.submissions.size()), hard.failures, book.submissions.size());
    if (hard.commonest.size() > 1) {
      items += fmt::format("<p>{} with {}</p>", hard.commonest.size(), gist_link(book, hard.commonest[0], hard.index));
    }
    items += "</li>";
  }
  return fmt::format("<div id=\"hardest\"><h2>Hardest cases, and how many fail them</h2><ol>{}</ol></div>\n", items);
}

std::string group_html(const Gradebook& book, const Rows& rows) {
  const SubmissionResult& first = book.submissions[rows[0]];
  std::vector<size_t> failed;
  std::vector<std::string> names;
  for (size_t index = 0; index < first.cases.size(); ++index) {
    if (first.cases[index].verdict == Verdict::Passed) continue;
    failed.push_back(index);
    if (names.size() < kCasesNamed) names.push_back(case_name(book, index));
  }
  if (failed.size() > names.size()) names.push_back(fmt::format("{} more", failed.size() - names.size()));
  std::string members;
  for (const size_t row : rows) {
    members += fmt::format(R"(<li><a href="#{}">{}</a></li>)", panel_id(row, failed[0]),
                           escape_markup(book.submissions[row].title()));
  }
  const bool fails_all = failed.size() == first.cases.size() && failed.size() > 1;
  return fmt::format("<details class=\"group\"><summary><b>{}</b> fail {}: {}</summary><ul>{}</ul></details>\n",
                     rows.size(), fails_all ? "every case" : kparse::listed(names, "and"),
                     gist_link(book, rows[0], failed[0]), members);
}

std::string groups_html(const Gradebook& book) {
  const std::vector<Rows> groups = same_failures(book);
  if (groups.empty()) return "";
  std::string shown;
  std::string others;
  for (size_t index = 0; index < groups.size(); ++index) {
    (index < kGroupsShown ? shown : others) += group_html(book, groups[index]);
  }
  if (!others.empty()) {
    shown += fmt::format("<details><summary>Smaller groups ({})</summary>{}</details>", groups.size() - kGroupsShown,
                         others);
  }
  return fmt::format("<div id=\"groups\"><h2>Failing in the same way</h2>{}</div>\n", shown);
}

}  // namespace

std::string html_summary(const Gradebook& book) {
  if (book.submissions.size() < 2) return "";
  return fmt::format("<div id=\"summary\">{}{}{}</div>\n", spread_html(book), hard_cases_html(book), groups_html(book));
}

std::string panel_id(size_t row, size_t column) { return fmt::format("s{}c{}", row + 1, column + 1); }

}  // namespace krun
