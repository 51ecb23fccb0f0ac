// One page without scripts: a cell is a link to its panel, which shows while it is the target.
#include <fmt/core.h>

#include <algorithm>

#include "krun/tools/grade/reports.hpp"
#include "krun/tools/pages/page.hpp"

namespace krun {
namespace {

std::vector<std::string_view> lines_of(std::string_view text) {
  std::vector<std::string_view> lines;
  while (!text.empty()) {
    lines.push_back(text.substr(0, text.find('\n')));
    text.remove_prefix(std::min(lines.back().size() + 1, text.size()));
  }
  return lines;
}

std::string with_marked_lines(std::string_view text, std::string_view other) {
  const std::vector<std::string_view> lines = lines_of(text);
  const std::vector<std::string_view> others = lines_of(other);
  std::string html;
  for (size_t index = 0; index < lines.size(); ++index) {
    const bool same = index < others.size() && lines[index] == others[index];
    html += same ? escape_markup(lines[index]) + "\n" : "<mark>" + escape_markup(lines[index]) + "</mark>\n";
  }
  return html;
}

// Configurations are not marked, since the order of a map means nothing; the messages name the keys that differ.
std::string side_by_side(const char* title, const Contrast& contrast, bool mark) {
  if (contrast.wanted.empty() && contrast.actual.empty()) return "";
  const auto side = [&](const std::string& text, const std::string& other) {
    return mark ? with_marked_lines(text, other) : escape_markup(text);
  };
  return fmt::format(
      "<div class=\"pair\"><div class=\"wanted\"><h3>Wanted {0}</h3><pre>\n{1}</pre></div>"
      "<div class=\"actual\"><h3>Actual {0}</h3><pre>\n{2}</pre></div></div>",
      title, side(contrast.wanted, contrast.actual), side(contrast.actual, contrast.wanted));
}

std::string panel(const std::string& id, const std::string& title, const CaseResult& result) {
  return fmt::format("<section id=\"{}\"><a href=\"#closed\">Close</a><h2>{}: {}</h2><pre>{}</pre>{}{}</section>\n", id,
                     escape_markup(title), name_of(result.verdict), escape_markup(result.details),
                     side_by_side("configuration", result.configuration, false),
                     side_by_side("output", result.output, true));
}

std::string head_and_foot(const Gradebook& book) {
  std::string head =
      "<thead><tr><th>Submission</th><th>Score<small>of " + points_text(book.suite.max_score()) + "</small></th>";
  std::string foot = "<tfoot><tr><th>Passed by</th><td></td>";
  for (size_t index = 0; index < book.suite.cases.size(); ++index) {
    const Case& item = book.suite.cases[index];
    head += fmt::format("<th>{}<small>{} pt{}</small></th>", escape_markup(printable_name(item.name)),
                        points_text(item.points), item.hidden ? ", hidden" : "");
    const auto passed = [&](const SubmissionResult& one) { return one.cases[index].verdict == Verdict::Passed; };
    foot += fmt::format("<td>{}</td>", std::count_if(book.submissions.begin(), book.submissions.end(), passed));
  }
  return head + "</tr></thead>\n" + foot + "</tr></tfoot>\n";
}

}  // namespace

std::string html_report(const Gradebook& book) {
  const Suite& suite = book.suite;
  std::string rows;
  std::string panels;
  for (size_t row = 0; row < book.submissions.size(); ++row) {
    const SubmissionResult& submission = book.submissions[row];
    rows += fmt::format(R"(<tr><th scope="row">{}</th><td class="score">{}</td>)", escape_markup(submission.path),
                        points_text(submission.score(suite)));
    for (size_t column = 0; column < suite.cases.size(); ++column) {
      const CaseResult& result = submission.cases[column];
      if (result.verdict == Verdict::Passed) {
        rows += R"(<td class="passed">passed</td>)";
        continue;
      }
      const std::string id = fmt::format("s{}c{}", row + 1, column + 1);
      rows += fmt::format(R"(<td class="{0}"><a href="#{1}">{0}</a></td>)", name_of(result.verdict), id);
      panels += panel(id, submission.path + ", " + printable_name(suite.cases[column].name), result);
    }
    rows += "</tr>\n";
  }
  return fmt::format(
      "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">"
      "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">"
      "<title>Marks for {0}</title><style>{1}</style></head>\n<body><h1>Marks for {0}</h1>\n"
      "<p>{2}Choose a case that did not pass to see "
      "why.</p>\n<table>{3}<tbody>\n{4}</tbody></table>\n{5}</body></html>\n",
      escape_markup(printable_name(suite.path)), page_file("marks.css"),
      book.interrupted ? "<strong>Grading was interrupted, so some submissions are missing.</strong> " : "",
      head_and_foot(book), rows, panels);
}

}  // namespace krun
