// One page. A cell is a link to its panel, which shows while it is the target, so only sorting needs the script.
#include <fmt/core.h>

#include <algorithm>

#include "krun/tools/grade/html_summary.hpp"
#include "krun/tools/grade/reports.hpp"
#include "krun/tools/pages/page.hpp"

namespace krun {
namespace {

std::string with_marked_lines(std::string_view text, std::string_view other) {
  const std::vector<std::string_view> lines = kparse::lines_of(text);
  const std::vector<std::string_view> others = kparse::lines_of(other);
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

std::string heading(const std::string& text, const std::string& detail) {
  return fmt::format(R"(<th scope="col"><button>{}<small>{}</small></button></th>)", escape_markup(text), detail);
}

std::string head_and_foot(const Gradebook& book) {
  std::string head =
      "<thead><tr>" + heading("Submission", "") + heading("Score", "of " + points_text(book.suite.max_score()));
  std::string foot = "<tfoot><tr><th>Passed by</th><td></td>";
  for (size_t index = 0; index < book.suite.cases.size(); ++index) {
    const Case& item = book.suite.cases[index];
    head += heading(printable_name(item.name), points_text(item.points) + (item.hidden ? " pt, hidden" : " pt"));
    const auto passed = [&](const SubmissionResult& one) { return one.cases[index].verdict == Verdict::Passed; };
    foot += fmt::format("<td>{}</td>", std::count_if(book.submissions.begin(), book.submissions.end(), passed));
  }
  return head + "</tr></thead>\n" + foot + "</tr></tfoot>\n";
}

std::string notes_html(const Gradebook& book) {
  std::string items;
  size_t count = 0;
  for (const SubmissionResult& submission : book.submissions) {
    std::vector<std::string> notes = submission.notes;
    if (submission.progress == Progress::NoFile) notes.push_back(submission.cases[0].message);
    for (const std::string& note : notes) {
      items += fmt::format("<li><b>{}</b>: {}</li>\n", escape_markup(submission.title()), escape_markup(note));
      ++count;
    }
  }
  if (count == 0) return "";
  return fmt::format(
      "<details id=\"notes\"><summary>Notes on the files that were handed in ({})</summary><ul>{}</ul></details>\n",
      count, items);
}

}  // namespace

std::string html_report(const Gradebook& book) {
  const Suite& suite = book.suite;
  std::string rows;
  std::string panels;
  for (size_t row = 0; row < book.submissions.size(); ++row) {
    const SubmissionResult& submission = book.submissions[row];
    rows += fmt::format(R"(<tr><th scope="row">{}</th><td class="score">{}</td>)", escape_markup(submission.title()),
                        points_text(submission.score(suite)));
    for (size_t column = 0; column < suite.cases.size(); ++column) {
      const CaseResult& result = submission.cases[column];
      if (result.verdict == Verdict::Passed) {
        rows += R"(<td class="passed">passed</td>)";
        continue;
      }
      const std::string id = panel_id(row, column);
      rows += fmt::format(R"(<td class="{0}"><a href="#{1}">{0}</a></td>)", name_of(result.verdict), id);
      panels += panel(id, submission.title() + ", " + printable_name(suite.cases[column].name), result);
    }
    rows += "</tr>\n";
  }
  const std::string title = "Marks for " + printable_name(suite.path);
  const char* warning =
      book.interrupted ? "<p><strong>Grading was interrupted, so some submissions are missing.</strong></p>\n" : "";
  return page_head(title, page_file("marks.css")) +
         fmt::format(
             "<h1>{}</h1>\n{}{}{}<h2>All marks</h2><p>Choose a heading to sort by it, or a case that did not pass to "
             "see why.</p>\n"
             "<table>{}<tbody>\n{}</tbody></table>\n{}<script>{}</script>\n</body></html>\n",
             escape_markup(title), warning, html_summary(book), notes_html(book), head_and_foot(book), rows, panels,
             page_file("marks.js"));
}

}  // namespace krun
