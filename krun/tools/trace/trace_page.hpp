// The page of --trace-html. It holds each step as its changes, which its script plays forwards and backwards.
#pragma once

#include <map>
#include <string>
#include <unordered_map>
#include <vector>

#include "krun/session/session.hpp"
#include "krun/tools/trace/configuration_view.hpp"

namespace krun {

class TracePage {
 public:
  explicit TracePage(const Session& session) : session_(session) {}

  // The first has no rule. `place` is where in the program the step leads.
  void add_step(const kcore::Origin* rule, const ConfigurationView& view, const std::vector<Change>& changes,
                kcore::Span place, std::string_view output);
  bool is_full() const;
  // `ending` says how the run ended.
  std::string html(std::string_view ending) const;

 private:
  size_t text_number(const std::string& text);
  size_t rule_number(const kcore::Origin& rule);
  std::string item_numbers(Form form, const std::vector<Item>& items);
  std::string cells_json() const;

  const Session& session_;
  size_t step_count_ = 0;
  // The elements of three JSON arrays. Texts and rules are stored once, and steps name them by number.
  std::string steps_;
  std::string texts_;
  std::string rules_;
  std::unordered_map<std::string, size_t> text_numbers_;
  std::map<const kcore::Origin*, size_t> rule_numbers_;
};

}  // namespace krun
