#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "kcore/model/source.hpp"

namespace kcore {

// `strict(1, 2)` has the name "strict" and the value "1, 2". A quoted value is stored without quotes or escapes.
struct Attribute {
  std::string name;
  std::string value;
  Span span;
};

struct Attributes {
  std::vector<Attribute> all;

  const Attribute* find(std::string_view name) const {
    for (const Attribute& attribute : all) {
      if (attribute.name == name) return &attribute;
    }
    return nullptr;
  }
  bool has(std::string_view name) const { return find(name) != nullptr; }
  // Empty if absent.
  std::string_view value(std::string_view name) const {
    const Attribute* found = find(name);
    return found ? std::string_view(found->value) : std::string_view();
  }
};

}  // namespace kcore
