#include "kparse/text/import_advice.hpp"

#include <re2/re2.h>

namespace kparse {

kcore::Fix adding_import(kcore::Span module, const std::string& name) {
  static const RE2 kHeader(R"(module\s+[^\s\[/]*(?:\s*\[[^\]]*\])?(?:[ \t]*//.*)?)");
  re2::StringPiece rest(module.text().data(), module.text().size());
  RE2::Consume(&rest, kHeader);
  module.end -= rest.size();
  return {module.at_end(), "\n  imports " + name};
}

}  // namespace kparse
