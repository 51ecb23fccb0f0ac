#include "tests/unit/match/naive_matcher.hpp"

#include <cctype>

namespace naive {
namespace {

using Ways = std::vector<Bindings>;

void append(Ways& ways, const Ways& more) { ways.insert(ways.end(), more.begin(), more.end()); }

Ways extend(const Ways& ways, const Tree& pattern, const Tree& value) {
  Ways extended;
  for (const Bindings& way : ways) append(extended, matches(pattern, value, way));
  return extended;
}

Ways in_any_order(const Tree& pattern, size_t next, const std::vector<Tree>& unused, const Ways& ways) {
  if (next == pattern.children.size()) return pattern.rest || unused.empty() ? ways : Ways();
  Ways all;
  for (size_t i = 0; i < unused.size(); ++i) {
    std::vector<Tree> others = unused;
    others.erase(others.begin() + static_cast<std::ptrdiff_t>(i));
    append(all, in_any_order(pattern, next + 1, others, extend(ways, pattern.children[next], unused[i])));
  }
  return all;
}

Ways in_order(const Tree& pattern, const Tree& value, Ways ways) {
  const size_t wanted = pattern.children.size();
  if (pattern.rest ? value.children.size() < wanted : value.children.size() != wanted) return {};
  for (size_t i = 0; i < wanted; ++i) {
    const size_t skipped = pattern.rest && i >= *pattern.rest ? value.children.size() - wanted : 0;
    ways = extend(ways, pattern.children[i], value.children[i + skipped]);
  }
  return ways;
}

std::string joined(const std::vector<std::string>& parts, const std::string& separator) {
  std::string text;
  for (const std::string& part : parts) text += (text.empty() ? "" : separator) + part;
  return text;
}

}  // namespace

bool Tree::is_variable() const { return head == "_" || std::isupper(head[0]) != 0; }

bool has_sort(const Tree& value, char sort) {
  if (std::isdigit(value.head[0]) != 0) return true;
  return sort != 'I' && (sort != 'V' || value.head == "a" || value.head == "v");
}

std::string text_of(const Tree& tree) {
  const std::string& head = tree.head;
  if (tree.is_variable()) return head + (head[0] == 'I' ? ":Int" : head[0] == 'V' ? ":Val" : ":Exp");
  std::vector<std::string> parts;
  for (const Tree& child : tree.children) {
    const char* wrapper = head == "set" ? "SetItem(" : head == "list" ? "ListItem(" : nullptr;
    parts.push_back(wrapper != nullptr ? wrapper + text_of(child) + ")" : text_of(child));
  }
  if (head == "|->" || head[0] == '#') return "(" + joined(parts, " " + head + " ") + ")";
  static const std::map<std::string, std::string> kSorts = {
      {"map", "Map"}, {"set", "Set"}, {"list", "List"}, {"seq", "K"}};
  const auto sort = kSorts.find(head);
  if (sort == kSorts.end()) return parts.empty() ? head : head + "(" + joined(parts, ", ") + ")";
  if (tree.rest) parts.insert(parts.begin() + static_cast<std::ptrdiff_t>(*tree.rest), "_:" + sort->second);
  return head + "(" + (parts.empty() ? "." + sort->second : joined(parts, head == "seq" ? " ~> " : " ")) + ")";
}

Ways matches(const Tree& pattern, const Tree& value, const Bindings& known) {
  if (pattern.is_variable()) {
    if (!has_sort(value, pattern.head[0])) return {};
    Bindings bound = known;
    if (pattern.head == "_") return {bound};
    return text_of(bound.emplace(pattern.head, value).first->second) == text_of(value) ? Ways{bound} : Ways();
  }
  if (pattern.head == "#as") return extend(matches(pattern.children[0], value, known), pattern.children[1], value);
  if (pattern.head == "#Or") {
    Ways ways;
    for (const Tree& choice : pattern.children) append(ways, matches(choice, value, known));
    return ways;
  }
  if (pattern.head != value.head) return {};
  if (pattern.head == "map" || pattern.head == "set") return in_any_order(pattern, 0, value.children, {known});
  return in_order(pattern, value, {known});
}

}  // namespace naive
