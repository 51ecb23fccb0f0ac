// One page without scripts: a cell is a link to its panel, which shows while it is the target.
#include <fmt/core.h>

#include <algorithm>

#include "krun/grade/reports.hpp"

namespace krun {
namespace {

constexpr std::string_view kStyle = R"(
:root { color-scheme: light; font: 15px/1.4 system-ui, sans-serif; color: #1d2330; background: #fff; }
body { margin: 1.5rem 1.5rem 55vh; }
h1 { font-size: 1.3rem; margin: 0; } h2 { font-size: 1.05rem; margin: 0 4rem .6rem 0; }
h3 { font-size: .85rem; margin: .8rem 0 .2rem; color: #566; }
table { border-collapse: separate; border-spacing: 2px; }
th, td { padding: .2rem .6rem; text-align: center; white-space: nowrap; background: #fff; }
thead th { position: sticky; top: 0; vertical-align: bottom; z-index: 1; }
tbody th, tfoot th, thead th:first-child { text-align: left; }
tbody th { position: sticky; left: 0; font-weight: normal; }
small, tfoot { color: #566; font-weight: normal; } th small { display: block; }
td.score { font-weight: 600; text-align: right; }
td a { display: block; margin: -.2rem -.6rem; padding: .2rem .6rem; color: inherit; }
td a:hover, td a:focus { outline: 2px solid #1d2330; }
td.passed { background: #d9f2dc; } td.failed { background: #fbd5d2; } td.stuck { background: #fdecb8; }
td.limit { background: #e5dafa; } td.error { background: #dde1e7; }
section { display: none; position: fixed; inset: auto 0 0; max-height: 50vh; overflow: auto; padding: 1rem 1.5rem;
  background: #fff; border-top: 2px solid #1d2330; box-shadow: 0 -4px 16px #0002; z-index: 2; }
section:target { display: block; } section > a { float: right; }
pre { margin: 0; padding: .5rem; background: #f4f6f8; overflow-x: auto; font-size: .85rem; }
.pair { display: grid; grid-template-columns: 1fr 1fr; gap: 1rem; } .pair div { min-width: 0; }
.pair pre { white-space: pre-wrap; overflow-wrap: anywhere; }
.wanted mark { background: #bfe8c4; } .actual mark { background: #f8bcb7; }
)";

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
      escape_markup(printable_name(suite.path)), kStyle,
      book.interrupted ? "<strong>Grading was interrupted, so some submissions are missing.</strong> " : "",
      head_and_foot(book), rows, panels);
}

}  // namespace krun
