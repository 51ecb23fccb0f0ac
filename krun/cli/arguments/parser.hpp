// Declares options and reads them. It keeps CLI11 in one file, and words every complaint in the same way.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace krun {

// `names` is as "-o,--output", or a bare word for a positional argument. The last use of an option wins.
class OptionParser {
 public:
  using Setter = std::function<void(const std::string&)>;

  explicit OptionParser(std::vector<std::string> words);
  ~OptionParser();

  void flag(const char* names, std::function<void()> set);
  void flag(const char* names, bool& target);
  void value(const char* names, const Setter& set);
  void value(const char* names, std::string& target);
  void value(const char* names, std::optional<std::string>& target);
  // Each use adds one.
  void values(const char* names, std::vector<std::string>& target);
  void count(const char* names, std::optional<uint64_t>& target);
  // A number above zero.
  void amount(const char* names, std::optional<double>& target);

  template <class T>
  void choice(const char* names, T& target, std::vector<std::pair<const char*, T>> choices) {
    value(names, [names, &target, choices = std::move(choices)](const std::string& word) {
      std::vector<std::string> words;
      for (const auto& choice : choices) words.emplace_back(choice.first);
      target = choices[index_of_choice(names, word, words)].second;
    });
  }

  // Throws kcore::Error.
  void parse();

 private:
  static size_t index_of_choice(const char* names, const std::string& word, const std::vector<std::string>& words);

  struct Parts;
  std::unique_ptr<Parts> parts_;
};

// Digits only.
std::optional<uint64_t> parse_count(std::string_view text);

}  // namespace krun
