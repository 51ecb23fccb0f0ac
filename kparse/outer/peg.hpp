// What the outer grammars add to PEGTL. Only their own .cpp files include this.
#pragma once

#include <algorithm>
#include <string_view>
#include <tao/pegtl/ascii.hpp>
#include <tao/pegtl/memory_input.hpp>
#include <tao/pegtl/parse.hpp>
#include <tao/pegtl/rules.hpp>

#include "kparse/outer/unexpected.hpp"

namespace kparse::peg {

using namespace tao::pegtl;
using Input = memory_input<tracking_mode::lazy, eol::lf, const char*>;

inline Input input_of(std::string_view text) { return {text.data(), text.data() + text.size(), ""}; }

template <size_t Size>
struct Literal {
  constexpr Literal(const char (&text)[Size]) { std::copy_n(text, Size, characters); }
  constexpr std::string_view view() const { return {characters, Size - 1}; }
  char characters[Size] = {};
};

template <Literal kText>
struct Text {
  using rule_t = Text;
  using subs_t = empty_list;
  static bool match(Input& in) {
    if (!std::string_view(in.current(), in.size()).starts_with(kText.view())) return false;
    in.bump_in_this_line(kText.view().size());
    return true;
  }
};

template <Literal kWanted>
struct Fail {
  using rule_t = Fail;
  using subs_t = empty_list;
  static bool match(Input& in) { throw Unexpected{in.current(), kWanted.view()}; }
};

template <class Rule, Literal kWanted>
struct Expect : sor<Rule, Fail<kWanted>> {};

// Hands what `Rule` matched to a method of the parse's state.
template <class Rule, auto kMethod>
struct On {
  using rule_t = On;
  using subs_t = type_list<Rule>;
  template <apply_mode A, rewind_mode, template <class...> class Action, template <class...> class Control, class State>
  static bool match(Input& in, State& state) {
    const char* begin = in.current();
    if (!Control<Rule>::template match<A, rewind_mode::required, Action, Control>(in, state)) return false;
    if constexpr (A == apply_mode::action) (state.*kMethod)(std::string_view(begin, in.current() - begin));
    return true;
  }
};

// Moves past `Rule` if it matches.
template <class Rule, class... State>
bool take(Input& in, State&... state) {
  return parse<Rule, nothing, normal, apply_mode::action, rewind_mode::required>(in, state...);
}

template <class Rule>
bool starts_with(std::string_view text) {
  Input in = input_of(text);
  return take<Rule>(in);
}

// `( ... )` with any parentheses inside balanced. It counts them, where a PEG would recurse.
struct Parenthesised {
  using rule_t = Parenthesised;
  using subs_t = empty_list;
  static bool match(Input& in) {
    if (in.empty() || in.peek_char() != '(') return false;
    size_t depth = 0;
    for (size_t index = 0; index < in.size(); ++index) {
      if (in.peek_char(index) == '(') ++depth;
      if (in.peek_char(index) != ')' || --depth != 0) continue;
      in.bump(index + 1);
      return true;
    }
    return false;
  }
};

struct Quoted : seq<one<'"'>, star<sor<not_one<'"', '\\', '\n'>, seq<one<'\\'>, not_one<'\n'>>>>, one<'"'>> {};

}  // namespace kparse::peg
