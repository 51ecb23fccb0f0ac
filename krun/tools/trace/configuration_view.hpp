// Keeps a picture of the configuration as boxes that hold items, and says how each step changes it.
#pragma once

#include <optional>
#include <vector>

#include "kcore/model/definition.hpp"
#include "krun/session/session.hpp"

namespace krun {

// What the items of a leaf cell are.
enum class Form : uint8_t { Computation, Map, Set, List, Single };

Form form_of(kcore::SortId sort);

struct Item {
  kcore::Term key;  // in a Map
  kcore::Term value;
};

// One instance of a cell, for as long as it exists. Boxes are numbered from 0, which is the top.
struct Box {
  kcore::CellId cell = kcore::CellId::None;
  size_t parent = 0;
  size_t ordinal = 0;  // among all instances of this cell that the run has had, from 1
  Form form = Form::Single;
  kcore::Term instance;  // of a cell with a multiplicity: all of it, by which a step names it
  kcore::Term content;   // of a leaf
  std::vector<size_t> children;
  std::vector<Item> entries;  // of a Map or Set, ascending
};

struct Change {
  enum class Kind : uint8_t {
    Splice,     // at `position`, `added` stands in place of `removed`
    Add,        // a new box that holds `added`
    AddInside,  // the same, in a box that is new itself
    Remove,
  };
  Kind kind = Kind::Splice;
  size_t box = 0;
  size_t position = 0;
  std::vector<Item> removed;
  std::vector<Item> added;
  bool more_before = false;
  bool more_after = false;
};

class ConfigurationView {
 public:
  ConfigurationView(const Language& language, std::vector<kcore::CellId> hidden)
      : definition_(*language.definition),
        rules_(language.rules),
        hidden_(std::move(hidden)),
        instances_(definition_.configuration.cells.size()) {}

  // Adds every box. It is called once, before the steps.
  std::vector<Change> start(const kcore::Term& configuration);
  std::vector<Change> apply(const kcore::StepEvent& step);

  const Box& operator[](size_t box) const { return boxes_[box]; }
  // How many instances of this cell there have been.
  size_t instances(kcore::CellId cell) const { return instances_[index_of(cell)]; }
  std::vector<size_t> boxes_of(size_t parent, kcore::CellId cell) const;
  // The one that the last step's rule meant by this cell. Nothing if it has gone, or is not in the step's focus.
  std::optional<size_t> box_in_focus(kcore::CellId cell) const;
  // In a Map or Set.
  std::optional<size_t> position_of_key(size_t box, const kcore::Term& key) const;

 private:
  void add(const kcore::Term& cell, size_t parent, Change::Kind kind);
  void remove(size_t box);
  void apply_below(size_t box, const kcore::StepEvent& step);
  void apply_to_instances(size_t parent, kcore::CellId cell, const kcore::StepEvent& step);
  void update_box(size_t box, const kcore::Term& cell);
  void update_instances(size_t parent, kcore::CellId cell, std::vector<size_t> old, std::vector<kcore::Term> instances);
  void update_leaf(size_t box, const kcore::Term& content, bool keeps_end = false);
  void update_entries(size_t box, const kcore::Term& map);
  void update_row(size_t box, std::vector<Item> before, std::vector<Item> after, bool keeps_end);
  bool is_hidden(kcore::CellId cell) const;

  const kcore::Definition& definition_;
  const kcore::RuleSet& rules_;
  const kcore::Layout& layout_ = rules_.layout;
  std::vector<kcore::CellId> hidden_;
  std::vector<size_t> instances_;
  std::vector<Box> boxes_;
  std::vector<Change> changes_;
  std::vector<size_t> boxes_in_focus_;
};

}  // namespace krun
