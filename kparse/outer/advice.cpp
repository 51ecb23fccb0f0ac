#include "kparse/outer/advice.hpp"

#include <fmt/core.h>
#include <re2/re2.h>

#include <algorithm>
#include <cctype>
#include <vector>

#include "kparse/text/spelling.hpp"
#include "kparse/text/text.hpp"

namespace kparse::outer {
namespace {

const std::vector<std::string>& keywords() {
  static const std::vector<std::string> words = {"syntax",  "rule",   "context",   "configuration",
                                                 "imports", "module", "endmodule", "requires"};
  return words;
}

bool is_keyword(std::string_view word) { return std::count(keywords().begin(), keywords().end(), word) != 0; }
bool is_capitalised(std::string_view word) { return std::isupper(static_cast<unsigned char>(word.front())) != 0; }

bool is_attribute_of_production(std::string_view text) {
  return text.starts_with("strict") || text.starts_with("seqstrict") || text.starts_with("left") ||
         text.starts_with("right") || text.starts_with("bracket") || text.starts_with("function") ||
         text.starts_with("token");
}

std::string advice_in_production(const SyntaxFault& fault) {
  const std::string_view found = fault.found;
  if (is_keyword(found) || found == "|" || found == ">") return "";
  if (found == "::=") return "is 'syntax' missing before the sort?";
  if (found == "'") return "a terminal takes double quotes";
  if (found == ";") return "a sentence ends without one, and a terminal is written \";\"";
  if (found == "(" && is_attribute_of_production(fault.after)) return "attributes go in square brackets";
  if (fault.before.ends_with(']')) {
    return found == "[" ? "a production has one list of attributes, with commas between them"
                        : "is a '|' or '>' missing before it?";
  }
  if ((found == "{" && fault.before.ends_with("List")) || (found == "list" && fault.after.starts_with('{'))) {
    return "a list is a whole production of its own sort, as in 'syntax Exps ::= List{Exp, \",\"}'";
  }
  if (found == "left" || found == "right")
    return fmt::format("write '{}:' to give the associativity of what follows", found);
  std::string sort(found);
  sort.front() = static_cast<char>(std::toupper(static_cast<unsigned char>(sort.front())));
  if (sort != found && fault.before.find("syntax " + sort + " ") != std::string_view::npos) {
    return fmt::format("write {} for the sort, or \"{}\" for a terminal", sort, found);
  }
  const bool repeats = (found == "*" || found == "+") && fault.before.data() + fault.before.size() == found.data();
  return fmt::format("if it is a terminal, write \"{}\"{}", found,
                     repeats ? "; for a repetition, declare a List{...}" : "");
}

std::string advice_by_place(const SyntaxFault& fault) {
  const std::string_view found = fault.found;
  const bool in_production = fault.wanted.starts_with("a terminal");
  const bool in_module = fault.wanted.starts_with("'syntax'");
  const bool in_file = fault.wanted.starts_with("'module'");
  if (found == "-/-" || (found.starts_with('"') && trimmed(fault.after).starts_with("-/-"))) {
    return "follow restrictions are not supported, and a token is always the longest match; leave this sentence out";
  }
  if (fault.wanted.starts_with("',' and a separator") && fault.before.ends_with("{K"))
    return "List{K} is now written KList";
  if (fault.wanted == "an attribute" && is_capitalised(found)) return "an attribute starts with a small letter";
  if (fault.wanted == "the name of a module" && found.starts_with('"'))
    return "a file is named by 'requires', before the first module";
  if (fault.wanted == "a sort" && found.starts_with('"')) {
    return "a list takes braces, as in List{Exp, \",\"}, and the parentheses of f(A, B) hold only sorts";
  }
  if (!in_production && !in_module && !in_file) return "";
  if (!in_file && found.starts_with("require")) return "'requires' goes before the first module";
  if (in_file && is_keyword(found)) return "a sentence goes between 'module NAME' and 'endmodule'";
  if (found == "end" && trimmed(fault.after).starts_with("module")) return "did you mean 'endmodule'?";
  if (const std::string near = nearest_keyword(found); !near.empty()) return fmt::format("did you mean '{}'?", near);
  if (in_production) return advice_in_production(fault);
  if (found == "#" || found.starts_with("--")) return "a comment starts with //";
  const std::string_view line = fault.before.substr(fault.before.rfind('\n') + 1);
  return trimmed(line).starts_with("import") && (found == "," || is_capitalised(found))
             ? "each module needs an 'imports' of its own"
             : "";
}

}  // namespace

std::string nearest_keyword(std::string_view word) {
  if (word == "config") return "configuration";
  if (word == "include" || word == "includes") return "imports";
  return is_keyword(word) ? "" : nearest_name(word, keywords());
}

kcore::Diagnostic misspelt_keyword(kcore::Span word) {
  const std::string keyword = nearest_keyword(word.text());
  return kcore::Diagnostic(kcore::Severity::Error, kcore::MessageCode::OuterSyntax, word,
                           fmt::format("there is no keyword '{}'; did you mean '{}'?", word.text(), keyword))
      .guess({word, keyword}, kcore::Certainty::Certain);
}

std::optional<kcore::Diagnostic> find_fault_in_quotes(kcore::Span stuck) {
  // After any whole strings, one that ends in a backslash, or that stops short of its closing quote.
  static const RE2 kLoneBackslash(R"re((?:[^"]|"[^"\\]*")*?("[^"\\\s]*\\")(?:\s|$))re");
  static const RE2 kUnclosed(R"re((?:[^"]|"[^"\s]*")*?("[^"\s]+)\s)re");
  std::string_view line = stuck.file->line(stuck.position().line);
  if (const size_t comment = line.rfind(" //"); comment != std::string_view::npos) line = line.substr(0, comment);
  const auto find = [&](const RE2& pattern) {
    re2::StringPiece rest(line.data(), line.size());
    re2::StringPiece found;
    const kcore::Span span =
        RE2::Consume(&rest, pattern, &found) ? span_in(*stuck.file, {found.data(), found.size()}) : kcore::Span{};
    return span.begin <= stuck.begin ? span : kcore::Span{};
  };
  const auto error = [](kcore::Span span, const char* message, const std::string& mended) {
    return kcore::Diagnostic(kcore::Severity::Error, kcore::MessageCode::OuterSyntax, span, message)
        .guess({span, mended}, kcore::Certainty::Certain);
  };
  if (const kcore::Span span = find(kLoneBackslash)) {
    return error(span,
                 R"(this backslash escapes the quote after it; a backslash in a terminal is written twice, as in "\\")",
                 std::string(span.text().substr(0, span.text().size() - 1)) + "\\\"");
  }
  const bool lacks_quote = std::ranges::count(line, '"') % 2 == 1 && line.find('\\') == std::string_view::npos;
  if (const kcore::Span span = lacks_quote ? find(kUnclosed) : kcore::Span{}) {
    return error(span, "expected a closing '\"' on this line", std::string(span.text()) + "\"");
  }
  return std::nullopt;
}

std::string advice_for(const SyntaxFault& fault) {
  const std::string advice = advice_by_place(fault);
  return advice.empty() ? advice : "; " + advice;
}

}  // namespace kparse::outer
