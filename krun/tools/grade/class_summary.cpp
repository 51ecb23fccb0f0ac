#include "krun/tools/grade/class_summary.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <map>
#include <numeric>

namespace krun {
namespace {

constexpr double kMostBands = 20;

// The points of the smallest case, or a round number if that would give too many bands.
double band_width(const Suite& suite) {
  double smallest = suite.max_score();
  for (const Case& item : suite.cases) smallest = item.points > 0 ? std::min(smallest, item.points) : smallest;
  const double least = suite.max_score() / kMostBands;
  if (smallest >= least) return smallest > 0 ? smallest : 1;
  const double power = std::pow(10, std::floor(std::log10(least)));
  for (const double factor : {1, 2, 5}) {
    if (factor * power >= least) return factor * power;
  }
  return 10 * power;
}

std::vector<ScoreBand> bands_of(const std::vector<double>& scores, const Suite& suite) {
  // Sums of points such as 0.1 fall just short of the score that they print as.
  constexpr double kRounding = 1e-9;
  const double width = band_width(suite);
  const auto below_full = static_cast<size_t>(std::ceil(suite.max_score() / width - kRounding));
  std::vector<ScoreBand> bands;
  for (size_t index = 0; index < below_full; ++index) bands.push_back({static_cast<double>(index) * width});
  bands.push_back({suite.max_score()});
  for (const double score : scores) {
    const auto index = static_cast<size_t>(score / width + kRounding);
    ++bands[score == suite.max_score() ? below_full : std::min(index, below_full - 1)].count;
  }
  return bands;
}

std::string way_of(const CaseResult& result) { return name_of(result.verdict) + (":" + result.gist + "\n"); }

// The largest first, and then in the order of the gradebook.
std::vector<Rows> by_size(const std::map<std::string, Rows>& groups) {
  std::vector<Rows> sorted;
  sorted.reserve(groups.size());
  for (const auto& [way, rows] : groups) sorted.push_back(rows);
  std::ranges::sort(sorted, {}, [](const Rows& rows) { return std::pair(~rows.size(), rows[0]); });
  return sorted;
}

}  // namespace

Spread spread_of(const Gradebook& book) {
  std::vector<double> scores;
  scores.reserve(book.submissions.size());
  for (const SubmissionResult& submission : book.submissions) scores.push_back(submission.score(book.suite));
  std::ranges::sort(scores);
  return {.mean = std::accumulate(scores.begin(), scores.end(), 0.0) / static_cast<double>(scores.size()),
          .median = (scores[(scores.size() - 1) / 2] + scores[scores.size() / 2]) / 2,
          .bands = bands_of(scores, book.suite)};
}

std::vector<HardCase> hard_cases(const Gradebook& book) {
  std::vector<HardCase> cases;
  for (size_t index = 0; index < book.suite.cases.size(); ++index) {
    std::map<std::string, Rows> ways;
    size_t failures = 0;
    for (size_t row = 0; row < book.submissions.size(); ++row) {
      const CaseResult& result = book.submissions[row].cases[index];
      if (result.verdict == Verdict::Passed) continue;
      ways[way_of(result)].push_back(row);
      ++failures;
    }
    if (failures > 0) cases.push_back({index, failures, by_size(ways)[0]});
  }
  std::ranges::stable_sort(cases, std::greater(), &HardCase::failures);
  return cases;
}

std::vector<Rows> same_failures(const Gradebook& book) {
  std::map<std::string, Rows> ways;
  for (size_t row = 0; row < book.submissions.size(); ++row) {
    const SubmissionResult& submission = book.submissions[row];
    if (submission.passed_all()) continue;
    std::string way;
    for (const CaseResult& result : submission.cases) way += way_of(result);
    ways[way].push_back(row);
  }
  std::vector<Rows> groups = by_size(ways);
  std::erase_if(groups, [](const Rows& rows) { return rows.size() < 2; });
  return groups;
}

}  // namespace krun
