#include "krun/tools/fix/places.hpp"

#include <algorithm>

namespace krun {

const kcore::SourceFile* file_of(const kcore::Definition& definition, const std::string& path) {
  const auto found = std::ranges::find(definition.sources, path, &kcore::SourceFile::path);
  return found == definition.sources.end() ? nullptr : found->get();
}

const kcore::Rule* rule_with(const kcore::Definition& definition, const kcore::Diagnostic& error) {
  for (const kcore::UnreadRule& unread : definition.unread_rules) {
    if (error.is_within(unread.rule.text)) return &unread.rule;
  }
  const auto found =
      std::ranges::find_if(definition.rules, [&](const kcore::Rule& rule) { return error.is_within(rule.text); });
  return found == definition.rules.end() ? nullptr : &*found;
}

}  // namespace krun
