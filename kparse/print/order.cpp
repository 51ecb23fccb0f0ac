// The order of a Map or a Set: as K has it, by text, with runs of digits taken as numbers.
#include <algorithm>

#include "kparse/print/phrase.hpp"
#include "kparse/print/text_writer.hpp"

namespace kparse {
namespace {

// Only this much of a key counts, so that sets within sets do not take quadratic time.
constexpr size_t kKeyLength = 400;

bool is_digit(char character) { return character >= '0' && character <= '9'; }

std::string_view take_run(std::string_view& text) {
  size_t length = 1;
  while (length < text.size() && is_digit(text[length]) == is_digit(text[0])) ++length;
  const std::string_view run = text.substr(0, length);
  text.remove_prefix(length);
  return run;
}

int compare_naturally(std::string_view left, std::string_view right) {
  while (!left.empty() && !right.empty()) {
    const std::string_view one = take_run(left);
    const std::string_view other = take_run(right);
    if (is_digit(one[0]) && is_digit(other[0]) && one.size() != other.size()) return one.size() < other.size() ? -1 : 1;
    if (const int order = one.compare(other)) return order;
  }
  return int{right.empty()} - int{left.empty()};
}

}  // namespace

void Phraser::sort(std::vector<Subject>& elements) const {
  const auto by_term = [](const Subject& one, const Subject& other) { return compare(one.term, other.term) < 0; };
  if (!std::is_sorted(elements.begin(), elements.end(), by_term)) std::sort(elements.begin(), elements.end(), by_term);
  const auto is_number = [](const Subject& element) { return element.term.is_small(); };
  if (elements.size() < 2 || writes_sort_key_) return;
  const bool is_as_k = is(PrintStyle::Pretty);
  if (std::all_of(elements.begin(), elements.end(), is_number) && (!is_as_k || elements[0].term.small_value() >= 0)) {
    return;
  }

  Phraser key_phraser(notation_,
                      {.style = options_.style == PrintStyle::Pretty ? PrintStyle::Pretty : PrintStyle::Line});
  key_phraser.writes_sort_key_ = true;
  std::vector<std::pair<std::string, Subject>> keyed;
  keyed.reserve(elements.size());
  for (Subject& element : elements) {
    std::string key = write_text(key_phraser, {.term = element.term}, {.max_length = kKeyLength});
    if (is_as_k) key += element.value ? " |->" : " )";  // K compares whole elements, which puts x1 before x
    keyed.emplace_back(std::move(key), std::move(element));
  }
  std::stable_sort(keyed.begin(), keyed.end(),
                   [](const auto& one, const auto& other) { return compare_naturally(one.first, other.first) < 0; });
  for (size_t index = 0; index < keyed.size(); ++index) elements[index] = std::move(keyed[index].second);
}

}  // namespace kparse
