// Random rules, compiled as rewrites, as a search and as a function, against the naive matcher.
#include <doctest/doctest.h>
#include <unistd.h>

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <random>
#include <set>

#include "kparse/api.hpp"
#include "tests/unit/match/naive_matcher.hpp"

namespace {

using naive::Tree;
using Answers = std::set<std::string>;

struct TestRule {
  Tree pattern;
  int priority = 0;
  bool wants_small = false;  // requires I1 <Int 2
};

class Generator {
 public:
  explicit Generator(unsigned seed) : random_(seed) {}

  size_t below(size_t limit) { return random_() % limit; }

  Tree value(int depth) {
    static const std::vector<std::string> kHeads = {"0", "1", "2",   "a",   "b",    "f",  "f",
                                                    "g", "v", "map", "set", "list", "seq"};
    Tree tree{kHeads[below(depth == 0 ? 5 : kHeads.size())]};
    if (tree.head == "map" || tree.head == "set") {
      for (const char* key : {"0", "1", "2"}) {
        if (below(3) == 0) continue;
        tree.children.push_back(tree.head == "set" ? Tree{key} : Tree{"|->", {Tree{key}, value(depth - 1)}});
      }
      return tree;
    }
    size_t count = tree.head == "f" ? 2 : tree.head == "g" || tree.head == "v" ? 1 : 0;
    if (tree.head == "list" || tree.head == "seq") count = below(4);
    while (count-- > 0) tree.children.push_back(value(depth - 1));
    return tree;
  }

  // Near misses are what tell rules apart.
  Tree mutated(Tree tree) {
    for (Tree& child : tree.children) {
      if (child.head == "|->") {
        child.children[1] = below(4) == 0 ? value(0) : mutated(child.children[1]);
      } else if (tree.head != "set") {
        child = below(6) == 0 ? value(1) : mutated(child);
      }
    }
    return tree;
  }

  // A pattern that the value is likely to match. Variables are few, so they often repeat.
  Tree pattern_for(const Tree& model, bool may_bind = true) {
    if (model.head != "|->") {
      switch (below(model.children.empty() ? 8 : 16)) {
        case 0: return {"_"};
        case 1:
        case 2: return may_bind ? variable_for(model) : Tree{"_"};
        case 3: return {"#Or", {shape_of(value(1), false), shape_of(model, false)}};
        case 4: return may_bind ? Tree{"#as", {shape_of(model, true), {"E3"}}} : model;
        default: break;
      }
    }
    return shape_of(model, may_bind);
  }

  Tree shape_of(const Tree& model, bool may_bind) {
    Tree pattern{model.head};
    for (const Tree& child : model.children) pattern.children.push_back(pattern_for(child, may_bind));
    if (model.head.size() < 3 || model.head == "|->" || below(3) == 0) return pattern;
    std::vector<Tree>& children = pattern.children;
    const size_t from = below(children.size() + 1);
    const size_t dropped = model.head == "seq" ? children.size() - from : below(children.size() - from + 1);
    const auto first = children.begin() + static_cast<std::ptrdiff_t>(from);
    children.erase(first, first + static_cast<std::ptrdiff_t>(dropped));
    pattern.rest = from;
    return pattern;
  }

 private:
  Tree variable_for(const Tree& model) {
    const char sort = "IVE"[below(3)];
    return {(naive::has_sort(model, sort) ? sort : 'E') + std::to_string(1 + below(2))};
  }

  std::mt19937 random_;
};

void collect_names(const Tree& pattern, std::set<std::string>& names) {
  if (pattern.is_variable() && pattern.head != "_") names.insert(pattern.head);
  for (const Tree& child : pattern.children) collect_names(child, names);
}

std::set<std::string> names_in(const Tree& pattern) {
  std::set<std::string> names;
  collect_names(pattern, names);
  return names;
}

std::string definition_of(const std::vector<TestRule>& rules) {
  std::string text = R"k(module TEST
    imports DOMAINS
    syntax Val ::= Int | "a" | v(Exp)
    syntax Exp ::= Val | "b" | f(Exp, Exp) | g(Exp) | map(Map) | set(Set) | list(List) | seq(K)
    syntax Answer ::= "miss" | hit(Int) | with(Answer, Exp) | step(Exp) | call(Exp) [function]
    syntax Map ::= "(" Map ")" [bracket]
    configuration <k> $PGM:Answer </k>
    rule step(_) => miss [owise]
    rule call(_) => miss [owise]
  )k";
  for (size_t number = 0; number < rules.size(); ++number) {
    const TestRule& rule = rules[number];
    std::string answer = "hit(" + std::to_string(number) + ")";
    for (const std::string& name : names_in(rule.pattern)) answer.insert(0, "with(").append(", " + name + ")");
    for (const char* head : {"rule step(", "rule call("}) {
      text += head + naive::text_of(rule.pattern) + ") => " + answer + (rule.wants_small ? " requires I1 <Int 2" : "");
      text += " [priority(" + std::to_string(rule.priority) + ")]\n";
    }
  }
  return text + "endmodule\n";
}

// The printer is free in its spaces and brackets, and in ending a computation with `~> .K`.
std::string bare(std::string text) {
  std::erase_if(text, [](char character) { return character == ' ' || character == '(' || character == ')'; });
  for (size_t end = text.find("~>.K"); end != std::string::npos; end = text.find("~>.K")) text.erase(end, 4);
  return text;
}

struct Expected {
  Answers of_first_rule;
  Answers of_all_rules;  // of the best priority
};

Expected expected_for(const std::vector<TestRule>& rules, const Tree& subject) {
  std::map<int, Expected> by_priority;
  for (size_t number = 0; number < rules.size(); ++number) {
    Answers answers;
    for (const naive::Bindings& way : naive::matches(rules[number].pattern, subject)) {
      if (rules[number].wants_small && way.at("I1").head == "2") continue;
      std::string answer = "hit" + std::to_string(number);
      for (const auto& [name, value] : way) answer.insert(0, "with").append("," + bare(naive::text_of(value)));
      answers.insert(answer);
    }
    if (answers.empty()) continue;
    by_priority.try_emplace(rules[number].priority, Expected{answers}).first->second.of_all_rules.merge(answers);
  }
  return by_priority.empty() ? Expected{{"miss"}, {"miss"}} : by_priority.begin()->second;
}

kparse::api::Language load_text(const std::string& text) {
  const auto path = std::filesystem::temp_directory_path() / ("krun-trees-" + std::to_string(getpid()) + ".k");
  std::ofstream(path) << text;
  const std::shared_ptr<void> remover(nullptr, [&](void*) { std::filesystem::remove(path); });
  return kparse::api::Language::load(path);
}

Expected check_subject(const kparse::api::Language& language, const std::vector<TestRule>& rules, const Tree& subject) {
  const std::string argument = "(" + naive::text_of(subject) + ")";
  INFO(argument);
  Expected expected = expected_for(rules, subject);
  for (const char* head : {"step", "call"}) {
    const std::string answer = bare(language.run(language.parse(head + argument)).configuration.cell("k").text());
    CHECK_MESSAGE(expected.of_first_rule.contains(answer), answer, " is not ", *expected.of_first_rule.begin());
  }
  Answers found;
  for (const auto& end : language.search(language.parse("step" + argument))) found.insert(bare(end.cell("k").text()));
  CHECK(found == expected.of_all_rules);
  return expected;
}

}  // namespace

TEST_CASE("decision trees agree with a naive matcher") {
  int hits = 0;
  int misses = 0;
  int choices = 0;
  for (unsigned seed = 1; seed <= 60; ++seed) {
    Generator generator(seed);
    const Tree ancestor{"f", {generator.value(3), generator.value(2)}};
    std::vector<Tree> models;
    std::vector<TestRule> rules;
    while (rules.size() < 12) {
      models.push_back(generator.mutated(generator.mutated(ancestor)));
      TestRule rule{generator.shape_of(models.back(), true), generator.below(4) == 0 ? 40 : 50};
      rule.wants_small = names_in(rule.pattern).contains("I1") && generator.below(2) == 0;
      rules.push_back(rule);
    }
    const std::string definition = definition_of(rules);
    INFO("seed ", seed, "\n", definition);
    const kparse::api::Language language = load_text(definition);
    for (const Tree& model : models) {
      for (const Tree& subject : {model, generator.mutated(model), generator.mutated(generator.mutated(model))}) {
        const Answers answers = check_subject(language, rules, subject).of_all_rules;
        ++(answers.contains("miss") ? misses : hits);
        choices += answers.size() > 1 ? 1 : 0;
      }
    }
  }
  // The generator must keep reaching all three outcomes.
  CHECK(hits > 500);
  CHECK(misses > 200);
  CHECK(choices > 200);
}
