// A step as --trace and the debugger print it: its rule, and what changed, written as a rewrite in each cell.
#pragma once

#include <string>
#include <vector>

#include "krun/session/session.hpp"
#include "krun/tools/trace/configuration_view.hpp"

namespace krun {

// ".Map", ".K" and so on.
const char* nothing_of(Form form);

// "[add] imp1.kdef:52", "heating imp1.kdef:14"
std::string rule_title(const kcore::Origin& origin);

// One item of a cell, in about `width` characters.
std::string item_text(const Language& language, Form form, const Item& item, size_t width);

class StepText {
 public:
  StepText(const Language& language, bool color);
  explicit StepText(const Language& language) : StepText(language, language.host.messages_have_color()) {}

  // `number` is the step's, or a label in its place. Each line ends with a newline.
  std::string step(std::string_view number, std::string_view title, const ConfigurationView& view,
                   const std::vector<Change>& changes) const;
  // The same without the first line.
  std::string changes(const ConfigurationView& view, const std::vector<Change>& changes, std::string_view margin) const;

 private:
  std::string change(const ConfigurationView& view, const std::vector<Change>& changes, size_t& next) const;
  std::string rewrite(Form form, const Change& change) const;
  std::string items(Form form, const std::vector<Item>& items) const;
  std::string owner(const ConfigurationView& view, size_t box) const;
  std::string painted(const char* color, std::string_view text) const;

  const Language& language_;
  const kcore::Table<kcore::CellId, kcore::CellDeclaration>& cells_;
  bool color_;
};

}  // namespace krun
