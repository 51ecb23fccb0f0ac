#include "tests/fuzz/targets.hpp"

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <map>

#include "kcore/lower/lower.hpp"
#include "kparse/inner/inner_parser.hpp"
#include "kparse/load.hpp"
#include "kparse/outer/embedded.hpp"
#include "kparse/text/text.hpp"

namespace fuzz {
namespace {

kcore::Host empty_world;

void insist(bool holds, const char* promise) {
  if (holds) return;
  std::fprintf(stderr, "broken promise: %s\n", promise);
  std::abort();
}

void check_refusal(const kcore::Diagnostics& diagnostics) {
  insist(kcore::has_errors(diagnostics), "what is refused has an error");
  for (const kcore::Diagnostic& diagnostic : diagnostics) {
    insist(!diagnostic.message.empty() && !kcore::render(diagnostic).empty(), "each message says something");
  }
}

void check_decoding(std::string_view bytes) {
  kparse::TextDecoder decoder;
  std::string text;
  for (size_t at = 0; at < bytes.size(); at += 7) text += decoder.feed(bytes.substr(at, 7));
  text += decoder.finish();
  insist(text == kparse::decode_text(bytes), "text is the same however it arrives");
}

void load(const char* path, std::string_view bytes) {
  check_decoding(bytes);
  kcore::Diagnostics diagnostics;
  try {
    const auto definition = kparse::load_definition(empty_world, kparse::make_source(path, bytes), {}, diagnostics);
    if (kcore::has_errors(diagnostics)) return check_refusal(diagnostics);
    kcore::lower(*definition, diagnostics);
  } catch (const kcore::Error& limit) {
    check_refusal(limit.diagnostics());
  }
}

void definition(std::string_view bytes) {
  load(bytes.find("```") == std::string_view::npos ? "test.k" : "test.md", bytes);
}

void kmaude(std::string_view bytes) { load("test.kmaude", bytes); }

struct Language {
  explicit Language(const std::string& name)
      : definition(kparse::load_definition(empty_world, name, {}, diagnostics)), parser(*definition) {}

  kcore::Diagnostics diagnostics;
  std::unique_ptr<kcore::Definition> definition;
  kparse::InnerParser parser;
};

// The first line names a shipped language. The rest is read in each way that its grammar reads text.
void program(std::string_view bytes) {
  static auto& languages = *new std::map<std::string, Language>;
  const size_t newline = std::min(bytes.find('\n'), bytes.size());
  const std::string name(bytes.substr(0, newline));
  if (!kparse::find_shipped_definition(name) || name.find_first_of("./") != std::string::npos) return;
  kparse::InnerParser& parser = languages.try_emplace(name, name).first->second.parser;
  const auto file = kparse::make_source("program", bytes.substr(newline));
  const kcore::Span text{file.get(), 0, static_cast<uint32_t>(file->text().size())};
  const auto attempt = [](const auto& parse) {
    try {
      parse();
    } catch (const kcore::Error& fault) {
      check_refusal(fault.diagnostics());
    }
  };
  if (!kparse::trimmed(text.text()).starts_with('<')) {
    attempt([&] { parser.parse_program(text, kcore::SortId::K); });
    attempt([&] { parser.parse_value(text, kcore::SortId::K); });
  } else {
    attempt([&] { parser.parse_expectation(text); });
    attempt([&] { parser.parse_pattern(text); });
  }
}

}  // namespace

Target target_named(std::string_view name) {
  const std::map<std::string_view, Target> targets = {
      {"definition", definition}, {"kmaude", kmaude}, {"program", program}};
  const auto found = targets.find(name);
  return found == targets.end() ? nullptr : found->second;
}

}  // namespace fuzz
