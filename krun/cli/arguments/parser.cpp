#include "krun/cli/arguments/parser.hpp"

#include <fmt/core.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>
#include <charconv>
#include <cmath>

#include "kcore/model/diagnostic.hpp"
#include "kparse/text/spelling.hpp"
#include "kparse/text/text.hpp"

namespace krun {
namespace {

[[noreturn]] void refuse(std::string_view names, std::string_view wanted, const std::string& word) {
  throw kcore::Error({}, fmt::format("{} takes {}, not '{}'", names.substr(names.rfind(',') + 1), wanted, word));
}

}  // namespace

struct OptionParser::Parts {
  std::vector<std::string> words;
  std::vector<std::string> long_names;
  CLI::App app;

  bool may_mention(std::string_view name) const {
    return std::ranges::any_of(words, [name](const std::string& word) {
      if (name.starts_with("--")) return word.starts_with(name);
      return word.starts_with('-') && word.find(name[1]) != std::string::npos;
    });
  }

  // Notes an option's names, and tells whether CLI11 needs it. CLI11 compares each new option with all that it has,
  // so to give it those that the words do not mention would slow every start.
  bool declare(std::string_view names) {
    if (!names.starts_with('-')) return true;
    bool is_needed = false;
    while (!names.empty()) {
      const std::string_view name = names.substr(0, names.find(','));
      names.remove_prefix(std::min(name.size() + 1, names.size()));
      if (name.starts_with("--")) long_names.emplace_back(name);
      is_needed = is_needed || may_mention(name);
    }
    return is_needed;
  }

  [[noreturn]] void refuse_extra(const std::string& word) const {
    if (const std::string pasted = kparse::explain_pasted_character(word); !pasted.empty()) {
      throw kcore::Error({}, fmt::format("in '{}': {}", word, pasted));
    }
    if (!word.starts_with('-')) throw kcore::Error({}, fmt::format("one argument too many: '{}'", word));
    const std::string name = word.substr(0, word.find('='));
    throw kcore::Error({}, fmt::format("unknown option {}{}", name, kparse::did_you_mean(name, long_names)));
  }
};

OptionParser::OptionParser(std::vector<std::string> words) : parts_(std::make_unique<Parts>()) {
  parts_->words = std::move(words);
  parts_->app.allow_extras()->set_help_flag();
}

OptionParser::~OptionParser() = default;

void OptionParser::flag(const char* names, std::function<void()> set) {
  if (parts_->declare(names)) parts_->app.add_flag_callback(names, std::move(set))->disable_flag_override();
}

void OptionParser::flag(const char* names, bool& target) {
  flag(names, [&target] { target = true; });
}

void OptionParser::value(const char* names, const Setter& set) {
  if (!parts_->declare(names)) return;
  CLI::Option* option = parts_->app.add_option(names, [set](const CLI::results_t& words) {
    for (const std::string& word : words) set(word);
    return true;
  });
  if (option->nonpositional()) option->take_all();
}

void OptionParser::value(const char* names, std::string& target) {
  value(names, [names, &target](const std::string& word) {
    // A script's unset variable must not turn `--expect "$file"` into no check at all.
    if (word.empty() && *names == '-') refuse(names, "a name", word);
    target = word;
  });
}

void OptionParser::value(const char* names, std::optional<std::string>& target) {
  value(names, [&target](const std::string& word) { target = word; });
}

void OptionParser::values(const char* names, std::vector<std::string>& target) {
  value(names, [&target](const std::string& word) { target.push_back(word); });
  if (*names != '-') parts_->app.get_option(names)->expected(0, -1)->allow_extra_args();
}

void OptionParser::count(const char* names, std::optional<uint64_t>& target) {
  value(names, [names, &target](const std::string& word) {
    target = parse_count(word);
    if (!target) refuse(names, "a whole number that is not negative", word);
  });
}

void OptionParser::amount(const char* names, std::optional<double>& target) {
  value(names, [names, &target](const std::string& word) {
    char* end = nullptr;
    const double number = std::strtod(word.c_str(), &end);
    if (*end != '\0' || !std::isfinite(number) || number <= 0) refuse(names, "a number above zero", word);
    target = number;
  });
}

size_t OptionParser::index_of_choice(const char* names, const std::string& word,
                                     const std::vector<std::string>& words) {
  const auto found = std::find(words.begin(), words.end(), word);
  if (found != words.end()) return found - words.begin();
  refuse(names, kparse::listed(words, "or"), word);
}

void OptionParser::parse() {
  try {
    parts_->app.parse(std::vector<std::string>(parts_->words.rbegin(), parts_->words.rend()));
  } catch (const CLI::ArgumentMismatch& error) {
    const std::string_view text = error.what();
    const size_t colon = text.find(':');
    throw kcore::Error({}, colon == text.npos ? error.what() : fmt::format("{} needs a value", text.substr(0, colon)));
  } catch (const CLI::Error& error) {
    throw kcore::Error({}, error.what());
  }
  for (const std::string& word : parts_->app.remaining()) {
    if (word != "--") parts_->refuse_extra(word);
  }
}

std::optional<uint64_t> parse_count(std::string_view text) {
  uint64_t number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  return error == std::errc() && end == text.data() + text.size() ? std::optional(number) : std::nullopt;
}

}  // namespace krun
