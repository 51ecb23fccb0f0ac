// krun export latex
#include <fmt/core.h>

#include "kcore/term/utf8.hpp"
#include "krun/tools/export/glyphs.hpp"
#include "krun/tools/export/latex_preamble.hpp"
#include "krun/tools/export/typeset.hpp"

namespace krun {
namespace {

std::string latex_character(std::string_view character, char32_t code_point) {
  switch (code_point) {
    case '\\': return R"(\textbackslash{})";
    case '~': return R"(\textasciitilde{})";
    case '^': return R"(\textasciicircum{})";
    case '\'': return R"(\textquotesingle{})";
    case '`': return R"(\textasciigrave{})";
    case '\t':
    case '\n': return " ";
    default: break;
  }
  if (code_point >= ' ' && code_point <= '~') {
    if (character.find_first_of("#$%&_{}") == 0) return fmt::format("\\{}", character);
    // These would join the next character in a ligature.
    return fmt::format("{}{}", character, character.find_first_of("-<>,") == 0 ? "{}" : "");
  }
  if (const std::optional<Glyph> glyph = glyph_for(character))
    return fmt::format(R"(\ensuremath{{\{}}})", glyph->command);
  const auto number = static_cast<uint32_t>(code_point);
  if (code_point < 0xA0 || character.size() == 1) return fmt::format(R"(\kmissing{{{:04X}}})", number);
  return fmt::format(R"(\kchar{{{}}}{{{:04X}}})", character, number);
}

// For the sake of people who edit the file, and of TeX's buffer.
std::string with_short_lines(std::string_view body) {
  constexpr size_t kWidth = 100;
  std::string text(body);
  size_t column = 0;
  for (size_t index = 0; index + 1 < text.size(); ++index) {
    if (text[index] == ' ' && column > kWidth && text[index + 1] != ' ' && text[index + 1] != '\n') text[index] = '\n';
    column = text[index] == '\n' ? 0 : column + 1;
  }
  return text;
}

class Latex : public Markup {
 public:
  std::string text(std::string_view plain) const override {
    constexpr size_t kLongestRun = 8;  // then a word may break, if it has to
    std::string result;
    for (size_t run = 0; !plain.empty();) {
      const std::optional<kcore::Character> next = kcore::first_character(plain);
      const std::string_view character = plain.substr(0, next ? next->length : 1);
      plain.remove_prefix(character.size());
      run = character == " " || character == "\n" ? 0 : run + character.size();
      result += latex_character(character, next ? next->code_point : 0xFFFD);
      if (run >= kLongestRun && plain.substr(0, kLongestRun).find_first_of(" \n") == std::string_view::npos &&
          plain.size() >= kLongestRun) {
        result += R"(\ksplit )";
        run = 0;
      }
    }
    return result;
  }

  std::string cell(const CellBox& box, std::string_view content) const override {
    return fmt::format(R"(\kcell{{{},{},{}}}{{{}}}{{{}}}{{{}}}{{{}}})", box.color.red, box.color.green, box.color.blue,
                       box.open_left ? "torn" : "round", box.open_right ? "torn" : "round", text(box.name), content);
  }

  std::string document(std::string_view, std::string_view body) const override {
    return fmt::format("{}\\begin{{document}}\n{}\\end{{document}}\n", kLatexPreamble, with_short_lines(body));
  }

 private:
  std::string_view outline_of(Element element) const override {
    switch (element) {
      case Element::Seam: return R"(\kseam )";
      case Element::Terminal: return R"(\kterminal{@1})";
      case Element::Variable: return R"(\kvariable{@1})";
      case Element::Sort: return R"(\ksort{@1})";
      case Element::Keyword: return R"(\kkeyword{@1})";
      case Element::Note: return R"(\knote{@1})";
      case Element::Rewrite: return R"(\krewrite{@1}{@2})";
      case Element::Italic: return R"(\textit{@1})";
      case Element::Bold: return R"(\textbf{@1})";
      case Element::Roman: return R"(\textrm{@1})";
      case Element::Sans: return R"(\textsf{@1})";
      case Element::Code: return R"(\texttt{@1})";
      case Element::Subscript: return R"(\textsubscript{\kfit{@1}})";
      case Element::Superscript: return R"(\textsuperscript{\kfit{@1}})";
      case Element::Overline: return R"($\overline{\kfit{@1}}$)";
      case Element::Underline: return R"(\underline{\kfit{@1}})";
      case Element::Link: return R"(\klink{@1}{@2})";
      case Element::LineBreak: return "\\kline\n";
      case Element::Title: return "\\ktitle{@1}\n";
      case Element::Module: return "\n\\kmodule{@1}\n";
      case Element::ModuleEnd: return "\\kendmodule\n";
      case Element::Sentence: return "\\ksentence{@1}{@2}{@3}\n";
      case Element::Condition: return R"(\kcondition{@1})";
      case Element::Grammar: return "\\kgrammar\n@1";
      case Element::Alternative: return "\\kalternative{@1}{@2}{@3}{@4}{@5}\n";
      case Element::Comment: return "\\kcomment{@1}\n";
      case Element::Paragraph: return "\\kparagraph @1\\par\n";
      case Element::Section: return "\n\\section*{@1}\n";
      case Element::Subsection: return "\n\\subsection*{@1}\n";
      case Element::Subsubsection: return "\n\\subsubsection*{@1}\n";
      case Element::Quotation:
      case Element::List: return "\\begin{kindent}\n@1\\end{kindent}\n";
      case Element::ListItem: return "\\kitem{@1}@2\\kenditem\n";
      case Element::CodeBlock: return "\\begin{kcode}\n@1\\end{kcode}\n";
      case Element::CodeLine: return "\\kcodeline{@1}%\n";
      case Element::Separator: return "\\kseparator\n";
      case Element::Table: return "\\begin{ktable}{@1}\n@2\\end{ktable}\n";
      case Element::TableRow: return "\\krow{@1}\n";
      case Element::TableCell: return R"(\kfield{@1})";
    }
    return {};
  }
};

}  // namespace

Document export_latex(Host& host, const Options& options) { return typeset(host, options, Latex()); }

}  // namespace krun
