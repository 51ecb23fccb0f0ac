// The grammar of K's outer syntax. Each token takes the layout after it.
#pragma once

#include "kparse/outer/peg.hpp"
#include "kparse/outer/sdf_pattern.hpp"
#include "kparse/outer/tree_builder.hpp"

namespace kparse::outer::grammar {

using namespace peg;
using B = TreeBuilder;

struct LineComment : seq<Text<"//">, star<not_one<'\n'>>> {};
struct BlockComment : seq<at<Text<"/*">>, Expect<seq<Text<"/*">, until<Text<"*/">>>, "a '*/' to end this comment">> {};
struct Layout : star<sor<space, LineComment, BlockComment>> {};

template <class Rule, auto kMethod = &B::token>
struct Token : seq<On<Rule, kMethod>, Layout> {};
template <Literal kText, auto kMethod = &B::token>
struct Mark : Token<Text<kText>, kMethod> {};
template <Literal kText>
struct Word : seq<Text<kText>, not_at<sor<identifier_other, one<'-', '\''>>>> {};
template <Literal kText, auto kMethod = &B::token>
struct Keyword : Token<Word<kText>, kMethod> {};

struct BubbleEndWord
    : sor<Word<"syntax">, Word<"rule">, Word<"endmodule">, Word<"context">, Word<"configuration">, Word<"claim">> {};
struct SentenceWord : sor<BubbleEndWord, Word<"imports">, Word<"import">, Word<"module">> {};
struct SentenceEnd : at<sor<SentenceWord, eof>> {};

struct String : seq<at<one<'"'>>, Expect<Quoted, "a closing '\"' on this line">> {};
struct CaselessString : seq<one<'\''>, plus<sor<not_one<'\'', '\\', '\n'>, seq<one<'\\'>, not_one<'\n'>>>>, one<'\''>> {
};
struct Regex : seq<Text<"r">, String> {};
struct Identifier : seq<opt<one<'#'>>, alpha, star<sor<identifier_other, one<'\''>>>> {};
struct ModuleName : seq<not_at<SentenceWord>, opt<one<'#'>>, list<plus<identifier_other>, one<'-'>>> {};
struct SortWord : seq<opt<one<'#'>>, upper, star<identifier_other>> {};
struct SortArguments : seq<one<'{'>, plus<sor<alnum, one<',', ' '>>>, one<'}'>> {};
// After a space, only a width counts as an argument: in `Exp { Stmts }` the braces are terminals without their quotes.
struct SortName : seq<SortWord, opt<opt<plus<blank>, at<one<'{'>, star<blank>, digit>>, SortArguments>> {};

// Attributes
struct AttributeKey : seq<star<digit>, lower, star<sor<identifier_other, one<'-', '.', '\''>>>,
                          opt<one<'<'>, plus<sor<alnum, one<'-'>>>, one<'>'>>> {};
struct QuotedValue : seq<one<'('>, star<space>, Quoted, star<space>, one<')'>> {};
struct AttributeValue
    : seq<at<one<'('>>, Expect<Token<sor<QuotedValue, Parenthesised>, &B::attribute_value>, "a ')' for this '('">> {};
struct Attribute : seq<Token<AttributeKey, &B::attribute_key>, opt<AttributeValue>> {};
struct WantedAttribute : Expect<seq<not_at<BubbleEndWord, not_at<one<'(', ',', ']'>>>, Attribute>, "an attribute"> {};
struct Attributes : seq<Mark<"[">, opt<not_at<one<']'>>, list<WantedAttribute, Mark<",">>>,
                        Expect<Mark<"]">, "',' or ']' in this list of attributes">> {};
struct BubbleAttributes : seq<Mark<"[">, list<Attribute, Mark<",">>, Text<"]">, eof> {};

// Productions
struct FieldName
    : seq<at<Identifier, Layout, one<':'>, not_at<one<':', '='>>>, Token<Identifier, &B::field>, Mark<":">> {};
struct Sort : Token<SortName, &B::nonterminal> {};
struct Nonterminal : sor<seq<not_at<SentenceWord>, FieldName, Expect<Sort, "a sort">>, Sort> {};
struct Terminal : Token<String, &B::terminal> {};
struct Item : sor<Terminal, Token<CaselessString, &B::caseless_terminal>, Token<Regex, &B::regex>, Nonterminal> {};
struct Arguments : seq<Mark<"(", &B::punctuation>,
                       opt<not_at<one<')'>>, list<Expect<Nonterminal, "a sort">, Mark<",", &B::punctuation>>>,
                       Expect<Mark<")", &B::punctuation>, "',' or ')'">> {};
struct Call : seq<at<Identifier, Layout, one<'('>>, Token<Identifier, &B::call>, Arguments> {};
struct UserList : seq<at<sor<Word<"List">, Word<"NeList">>, Layout, one<'{'>>, Token<Identifier, &B::list>, Mark<"{">,
                      Expect<Sort, "the sort of the list's elements">,
                      Expect<Mark<",">, "',' and a separator, as in List{Exp, \",\"}">,
                      Expect<Terminal, "a separator in double quotes">, Expect<Mark<"}">, "'}'">> {};
struct Sdf {
  using rule_t = Sdf;
  using subs_t = empty_list;
  static bool match(Input& in) {
    in.bump(read_sdf_pattern({in.current(), in.size()}).length);
    return true;
  }
};
struct Token2016 : seq<at<sor<Word<"Token">, Word<"Lexer">>, Layout, one<'{'>>, Token<Identifier>, Mark<"{">,
                       On<seq<Sdf, one<'}'>>, &B::token_in_braces>, Layout> {};
struct ProductionBody
    : sor<UserList, Token2016, seq<not_at<SentenceWord, not_at<one<'('>>>, Call>, Arguments, plus<Item>> {};
struct Production
    : seq<On<success, &B::begin_production>, Expect<ProductionBody, "a terminal in double quotes or a sort">,
          opt<Attributes>, On<success, &B::end_production>> {};
struct SideWord : sor<Word<"left">, Word<"right">, Word<"non-assoc">> {};
struct Block : seq<On<success, &B::begin_block>,
                   opt<at<SideWord, Layout, one<':'>>, Token<SideWord, &B::block_side>, Mark<":">>, Production> {};
struct MoreProductions : seq<star<sor<seq<Mark<"|">, Production>, seq<Mark<">">, Block>>>,
                             Expect<SentenceEnd, "a terminal in double quotes, a sort, '[', '|' or '>'">> {};
struct Productions : seq<Mark<"::=">, Block, MoreProductions> {};

// Sentences that begin with `syntax`
struct Tag
    : Token<
          seq<not_at<SentenceWord, sor<space, eof, one<'[', '/'>>>, not_at<one<'>'>, space>, plus<not_at<space>, any>>,
          &B::tag> {};
struct Tags : seq<On<success, &B::begin_group>, Expect<plus<Tag>, "the name of a group or a symbol">> {};
struct PrioritySentence : seq<Token<sor<Word<"priority">, Word<"priorities">>, &B::begin_tags>, list<Tags, Mark<">">>> {
};
struct SideSentence : seq<Token<SideWord, &B::begin_tags>, Tags> {};
struct LexicalSentence
    : seq<Keyword<"lexical">, Expect<Token<SortWord, &B::lexical_name>, "a name that starts with a capital letter">,
          Expect<Mark<"=">, "'='">, Expect<Token<Regex, &B::lexical_regex>, "a regular expression, as in r\"[0-9]\"">> {
};
struct Parameters : seq<Mark<"{">, list<Expect<Token<SortWord, &B::parameter>, "a sort parameter">, Mark<",">>,
                        Expect<Mark<"}">, "',' or '}'">> {};
struct Synonym : seq<Mark<"=">, at<SortName, Layout, sor<one<'['>, SentenceEnd>>, Token<SortName, &B::synonym>> {};
struct Declaration
    : seq<opt<Synonym>, opt<Attributes>, Expect<SentenceEnd, "'::='">, On<success, &B::end_declaration>> {};
struct SortSentence
    : seq<On<success, &B::begin_syntax>, opt<Parameters>,
          Expect<Token<SortName, &B::declared_sort>, "the name of a sort, which starts with a capital letter">,
          sor<Productions, Declaration>> {};
struct Syntax : seq<Keyword<"syntax">, sor<PrioritySentence, SideSentence, LexicalSentence, SortSentence>> {};

// Sentences with a body for the inner parser. A keyword ends the body only where it stands alone.
struct BubbleEnd : sor<eof, seq<BubbleEndWord, sor<space, eof, one<'['>, Text<"//">, Text<"/*">>>,
                       seq<Word<"module">, plus<blank>, ModuleName, star<blank>, one<'\n'>, Layout, SentenceWord>> {};
struct BubbleCharacter : sor<Quoted, seq<not_at<sor<space, Text<"//">, Text<"/*">>>, any>> {};
struct Body : star<not_at<BubbleEnd>, Token<plus<BubbleCharacter>, &B::body_word>> {};
struct LabelName : plus<not_one<'[', ']', ' ', '\t', '\n'>> {};
struct Label : seq<at<one<'['>, Layout, LabelName, Layout, one<']'>, Layout, one<':'>, not_at<one<':', '='>>>,
                   Mark<"[">, Token<LabelName, &B::label>, Mark<"]">, Mark<":">> {};
struct BubbleWord : sor<Word<"rule">, Word<"claim">, Word<"configuration">,
                        seq<Word<"context">, opt<Layout, Word<"alias">, not_at<one<'('>>>>> {};
struct BubbleSentence : seq<Token<BubbleWord, &B::begin_bubble>, opt<Label>, Body> {};

struct Import : seq<Token<sor<Word<"imports">, Word<"import">>, &B::begin_import>,
                    opt<Token<sor<Word<"public">, Word<"private">>, &B::visibility>>,
                    Expect<Token<ModuleName, &B::imported>, "the name of a module">> {};
struct Requires : seq<Token<sor<Word<"requires">, Word<"require">>, &B::keyword>,
                      Expect<Token<String, &B::required>, "a file name in double quotes">> {};
struct ModuleHeader
    : seq<Keyword<"module", &B::begin_module>, Expect<Token<ModuleName, &B::module_name>, "the module's name">,
          opt<Attributes>, On<success, &B::end_module_header>> {};

// After a fault
struct SkippedWord : seq<sor<Quoted, any>, star<sor<Quoted, not_one<' ', '\t', '\n'>>>, Layout> {};
struct ToNextSentence : until<SentenceEnd, SkippedWord> {};
struct Separator : seq<one<'|', '>'>, space> {};
struct ToNextProduction : until<at<sor<SentenceEnd, Separator>>, SkippedWord> {};
struct ToNextModule : until<at<sor<Word<"module">, seq<Word<"requires">, Layout, one<'"'>>, eof>>, SkippedWord> {};

}  // namespace kparse::outer::grammar
