// Steps as JSON, for the stepper's script. pages/boxes.js says what the fields mean.
#pragma once

#include <map>
#include <string>
#include <unordered_map>

#include "krun/tools/explain/provenance_tracker.hpp"
#include "krun/tools/trace/configuration_view.hpp"

namespace krun {

// As JSON that no text can make end its <script>.
std::string json_string(std::string_view text);
// `elements` is what stands between the brackets of an array.
void append_element(std::string& elements, std::string_view element);

// What one path of steps has led to. A copy can take another way.
struct Follower {
  Follower(const Session& session, const ProgramMap& map)
      : view(session.language, session.language.print_options(session.options).hidden),
        tracker(session.language, map) {}

  ConfigurationView view;
  ProvenanceTracker tracker;
};

// Texts and rules are stored once, and steps name them by number.
class StepRecords {
 public:
  explicit StepRecords(const Language& language) : language_(language) {}

  // These move the follower on, and give the fields of a step, without braces.
  std::string start(Follower& follower, const kcore::Term& configuration);
  std::string step(Follower& follower, const kcore::StepEvent& event, std::string_view output);

  // The number of a text that says what the step would do next.
  size_t description(ConfigurationView view, const kcore::StepEvent& event);

  // The fields "cells", "rules" and "texts".
  std::string tables() const;
  size_t bytes() const { return texts_.size(); }

 private:
  std::string changes_field(const ConfigurationView& view, const std::vector<Change>& changes);
  std::string bindings_field(const kcore::StepEvent& event);
  size_t text_number(const std::string& text);
  size_t rule_number(const kcore::Origin& rule);
  std::string item_numbers(Form form, const std::vector<Item>& items);

  const Language& language_;
  std::string texts_;
  std::string rules_;
  std::unordered_map<std::string, size_t> text_numbers_;
  std::map<const kcore::Origin*, size_t> rule_numbers_;
};

}  // namespace krun
