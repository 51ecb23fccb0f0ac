// krun export html
#include <fmt/core.h>

#include "krun/tools/export/typeset.hpp"
#include "krun/tools/pages/page.hpp"

namespace krun {
namespace {

class Html : public Markup {
 public:
  std::string text(std::string_view plain) const override { return escape_markup(plain); }

  std::string cell(const CellBox& box, std::string_view content) const override {
    return fmt::format(R"(<span class="cell{}{}" style="--cell:{}"><span class="cell-name">{}</span>)"
                       R"(<span class="cell-body">{}</span></span>)",
                       box.open_left ? " open-left" : "", box.open_right ? " open-right" : "", css_color(box.color),
                       text(box.name), content);
  }

  std::string document(std::string_view title, std::string_view body) const override {
    return fmt::format("{}<main>\n{}</main>\n</body>\n</html>\n", page_head(title, page_file("definition.css")), body);
  }

 private:
  std::string_view outline_of(Element element) const override {
    switch (element) {
      case Element::Seam: return "";
      case Element::Terminal:
      case Element::Code: return "<code>@1</code>";
      case Element::Variable: return "<var>@1</var>";
      case Element::Sort: return R"(<span class="sort">@1</span>)";
      case Element::Keyword: return R"(<span class="keyword">@1</span>)";
      case Element::Note: return R"(<span class="note">@1</span>)";
      case Element::Rewrite: return R"(<span class="rewrite"><span>@1</span><span>@2</span></span>)";
      case Element::Italic: return "<em>@1</em>";
      case Element::Bold: return "<strong>@1</strong>";
      case Element::Roman: return R"(<span class="roman">@1</span>)";
      case Element::Sans: return "@1";
      case Element::Subscript: return "<sub>@1</sub>";
      case Element::Superscript: return "<sup>@1</sup>";
      case Element::Overline: return R"(<span class="overline">@1</span>)";
      case Element::Underline: return "<u>@1</u>";
      case Element::Link: return R"(<a href="@1">@2</a>)";
      case Element::LineBreak: return "<br>\n";
      case Element::Title: return "<h1>@1</h1>\n";
      case Element::Module:
        return R"(<div class="sentence module" id="@1"><span class="keyword">module</span><strong>@1</strong></div>)"
               "\n";
      case Element::ModuleEnd: return "<div class=\"sentence\"><span class=\"keyword\">endmodule</span></div>\n";
      case Element::Sentence:
        return R"(<div class="sentence"><span class="keyword">@1</span><div>@2</div><span class="note">@3</span></div>)"
               "\n";
      case Element::Condition: return R"( <span class="condition"><span class="keyword">requires</span> @1</span>)";
      case Element::Grammar: return "<div class=\"grammar\">\n@1</div>\n";
      case Element::Alternative:
        return R"(<span class="keyword">@1</span><span>@2</span><span class="sign">@3</span><span>@4</span>)"
               "<span class=\"note\">@5</span>\n";
      case Element::Comment: return "<p class=\"comment\">@1</p>\n";
      case Element::Paragraph: return "<p>@1</p>\n";
      case Element::Section: return "<h2>@1</h2>\n";
      case Element::Subsection: return "<h3>@1</h3>\n";
      case Element::Subsubsection: return "<h4>@1</h4>\n";
      case Element::Quotation: return "<blockquote>\n@1</blockquote>\n";
      case Element::List: return "<ul>\n@1</ul>\n";
      case Element::ListItem: return "<li><span class=\"marker\">@1</span>@2</li>\n";
      case Element::CodeBlock: return "<pre>@1</pre>\n";
      case Element::CodeLine: return "@1\n";
      case Element::Separator: return "<hr>\n";
      case Element::Table: return "<table>\n@2</table>\n";
      case Element::TableRow: return "<tr>@1</tr>\n";
      case Element::TableCell: return "<td>@1</td>";
    }
    return {};
  }
};

}  // namespace

Document export_html(Host& host, const Options& options) { return typeset(host, options, Html()); }

}  // namespace krun
