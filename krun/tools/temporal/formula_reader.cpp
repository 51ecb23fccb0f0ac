#include "krun/tools/temporal/formula_reader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cctype>

#include "kcore/model/diagnostic.hpp"
#include "kcore/term/utf8.hpp"
#include "kparse/text/spelling.hpp"
#include "kparse/text/text.hpp"

namespace krun {
namespace {

using kcore::FormulaId;
using kcore::Formulas;

// Formulas are taken apart by recursion.
constexpr size_t kMostTokens = 2000;

struct Infix {
  std::string_view spelling;
  int precedence;  // the greater binds more tightly
  FormulaId (*make)(Formulas&, FormulaId, FormulaId);
};

template <auto kMake>
FormulaId by(Formulas& formulas, FormulaId left, FormulaId right) {
  return (formulas.*kMake)(left, right);
}
template <auto kMake>
FormulaId always_by(Formulas& formulas, FormulaId left, FormulaId right) {
  return formulas.always((formulas.*kMake)(left, right));
}
FormulaId leads_to(Formulas& formulas, FormulaId left, FormulaId right) {
  return formulas.always(formulas.implies(left, formulas.eventually(right)));
}

// SPIN binds U more tightly than &&, and Maude binds /\ more tightly than U. Each spelling keeps its own way.
constexpr std::array<Infix, 13> kInfixes = {{{"<->", 1, by<&Formulas::equivalent>},
                                             {"<=>", 1, always_by<&Formulas::equivalent>},
                                             {"->", 1, by<&Formulas::implies>},
                                             {"=>", 1, always_by<&Formulas::implies>},
                                             {"||", 2, by<&Formulas::either>},
                                             {"&&", 3, by<&Formulas::both>},
                                             {"U", 4, by<&Formulas::until>},
                                             {"W", 4, by<&Formulas::weak_until>},
                                             {"V", 4, by<&Formulas::release>},
                                             {"R", 4, by<&Formulas::release>},
                                             {"|->", 4, leads_to},
                                             {"\\/", 5, by<&Formulas::either>},
                                             {"/\\", 6, by<&Formulas::both>}}};

class FormulaReader {
 public:
  FormulaReader(const kcore::SourceFile& file, const std::vector<std::string>& names, Formulas& formulas)
      : file_(file), names_(names), formulas_(formulas), token_(std::string_view(file.text()).substr(0, 0)) {}

  FormulaId read() {
    advance();
    const FormulaId formula = read_infixes(0);
    if (token_ == ")") fail("this `)` has no `(`");
    if (!token_.empty()) fail_for_want_of("an operator such as `&&`, `||`, `->` or `U`");
    return formula;
  }

 private:
  [[noreturn]] void fail(const std::string& message) const {
    throw kcore::Error(kcore::MessageCode::Formula, span_in(file_, token_), message);
  }

  [[noreturn]] void fail_for_want_of(std::string_view wanted) const {
    if (token_.empty()) fail(fmt::format("the formula ends where it needs {}", wanted));
    const std::string pasted = kparse::explain_pasted_character(token_);
    fail(pasted.empty() ? fmt::format("the formula has `{}` where it needs {}", token_, wanted) : pasted);
  }

  static size_t length_of_token(std::string_view text) {
    if (const size_t length = length_of_name(text); length > 0 || text.empty()) return length;
    for (const Infix& infix : kInfixes) {
      if (text.starts_with(infix.spelling)) return infix.spelling.size();
    }
    if (text.starts_with("[]") || text.starts_with("<>")) return 2;
    return std::find_if_not(text.begin() + 1, text.end(), kcore::continues_character) - text.begin();
  }

  void advance() {
    std::string_view rest = std::string_view(file_.text()).substr(span_in(file_, token_).end);
    rest.remove_prefix(std::min(rest.find_first_not_of(" \t\n"), rest.size()));
    token_ = rest.substr(0, length_of_token(rest));
    if (++tokens_ > kMostTokens) fail(fmt::format("a formula may have at most {} names and operators", kMostTokens));
  }

  bool take(std::string_view spelling, std::string_view other_spelling = {}) {
    if (token_.empty() || (token_ != spelling && token_ != other_spelling)) return false;
    advance();
    return true;
  }

  // They all group to the right.
  FormulaId read_infixes(int least_precedence) {
    FormulaId left = read_operand();
    while (true) {
      const auto infix =
          std::find_if(kInfixes.begin(), kInfixes.end(), [&](const Infix& one) { return one.spelling == token_; });
      if (infix == kInfixes.end() || infix->precedence < least_precedence) return left;
      advance();
      left = infix->make(formulas_, left, read_infixes(infix->precedence));
    }
  }

  FormulaId read_operand() {
    if (const auto name = std::find(names_.begin(), names_.end(), token_); name != names_.end()) {
      advance();
      return formulas_.proposition(name - names_.begin());
    }
    if (take("true", "True")) return FormulaId::True;
    if (take("false", "False")) return FormulaId::False;
    if (take("!", "~")) return negation(read_operand());
    if (take("[]")) return formulas_.always(read_operand());
    if (take("<>")) return formulas_.eventually(read_operand());
    if (take("X", "O")) return formulas_.next(read_operand());
    if (take("(")) {
      const FormulaId inner = read_infixes(0);
      if (!take(")")) fail_for_want_of("`)` or an operator");
      return inner;
    }
    refuse_operand();
  }

  [[noreturn]] void refuse_operand() const {
    const bool is_infix = std::ranges::count(kInfixes, token_, &Infix::spelling) > 0;
    if (length_of_name(token_) == 0 || is_infix) fail_for_want_of("a proposition");
    if (token_ == "G" || token_ == "always") fail("`always` is written `[]`");
    if (token_ == "F" || token_ == "eventually") fail("`eventually` is written `<>`");
    const std::string hint = kparse::did_you_mean(token_, names_);
    fail(fmt::format("there is no proposition `{}`{}", token_,
                     hint.empty() ? fmt::format("; say what it means with --prop '{}=PATTERN'", token_) : hint));
  }

  const kcore::SourceFile& file_;
  const std::vector<std::string>& names_;
  Formulas& formulas_;
  std::string_view token_;  // empty at the end
  size_t tokens_ = 0;
};

}  // namespace

size_t length_of_name(std::string_view text) {
  const auto is_letter = [&](size_t at) {
    return at < text.size() && (std::isalnum(static_cast<unsigned char>(text[at])) != 0 || text[at] == '_');
  };
  size_t length = 0;
  while (is_letter(length) || (length > 0 && is_letter(length + 1) && text[length] == '-')) ++length;
  return length;
}

FormulaId read_formula(const kcore::SourceFile& text, const std::vector<std::string>& names, Formulas& formulas) {
  return FormulaReader(text, names, formulas).read();
}

}  // namespace krun
