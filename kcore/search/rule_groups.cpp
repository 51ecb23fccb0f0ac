#include "kcore/search/rule_groups.hpp"

#include <algorithm>
#include <map>

#include "kcore/model/pattern_tools.hpp"
#include "kcore/search/key_use.hpp"

namespace kcore {
namespace {

class Grouping {
 public:
  Grouping(Code& code, const StateCodec& codec) : code_(code), codec_(codec) {}

  void add(Rewrite written, size_t number) {
    const RuleGroup group = group_of(written);
    std::vector<SlotId> keyed;
    for (const SlotRewrite& part : written.slots) {
      if (codec_.has_entries(part.slot) && part.slot != group.actors && !is_only_added_to(written, part) &&
          !code_.is_read_by_functions(part.slot)) {
        keyed.push_back(part.slot);
      }
    }
    watch_keys(code_.signature(), written, keyed);
    const Rewrite& rule = code_.keep(std::move(written));

    Readings readings;
    for (const SlotRewrite& part : rule.slots) {
      const bool is_actors = part.slot == group.actors && part.slot != codec_.threads();
      if (!codec_.is_whole(part.slot) && !is_actors && !is_only_added_to(rule, part))
        readings[part.slot] = std::ranges::count(keyed, part.slot) > 0 ? Reading::ByKey : reading_of(rule, part);
    }
    Gathered& gathered = gathered_for(rule.priority, group, readings);
    gathered.clauses.push_back(clause_without_frames(rule, number));
    for (const auto& [slot, reading] : readings) {
      if (gathered.readings.emplace(slot, reading).second) begin_reading(gathered.group, slot, reading);
      if (reading == Reading::Partners) add_partners(gathered.group, *find_slot(rule.slots, slot));
    }
  }

  std::vector<PriorityBand> finish() {
    std::vector<PriorityBand> bands;
    for (auto& [priority, groups] : by_priority_) {
      PriorityBand& band = bands.emplace_back(codec_.tiers().size());
      // In the order of Machine::successors: the deepest focus first.
      std::stable_sort(groups.begin(), groups.end(),
                       [](const Gathered& one, const Gathered& other) { return one.group.depth > other.group.depth; });
      for (Gathered& gathered : groups) {
        RuleGroup& group = gathered.group;
        group.function =
            &code_.add_function({.kind = Function::Kind::Enumerate, .clauses = std::move(gathered.clauses)});
        band[std::min<size_t>(group.depth, band.size() - 1)].push_back(group);
      }
    }
    return bands;
  }

 private:
  enum class Reading : uint8_t { Whole, ByKey, Partners };
  using Readings = std::map<SlotId, Reading>;
  struct Gathered {
    RuleGroup group;
    Readings readings;
    std::vector<const Clause*> clauses;
  };

  Reading reading_of(const Rewrite& rule, const SlotRewrite& part) const {
    const bool may_have_partners = codec_.split_of(part.slot) == Split::Actors && !codec_.is_inner(part.slot) &&
                                   !code_.is_read_by_functions(part.slot);
    return may_have_partners && use_of_collection(rule, part).frame != nullptr ? Reading::Partners : Reading::Whole;
  }

  // A slot is filled once for all the rules of a group, so they must all read it in one way.
  Gathered& gathered_for(int priority, const RuleGroup& wanted, const Readings& readings) {
    std::vector<Gathered>& groups = by_priority_[priority];
    for (Gathered& known : groups) {
      const RuleGroup& group = known.group;
      const auto agrees = [&](const auto& entry) {
        const auto same = known.readings.find(entry.first);
        return same == known.readings.end() || same->second == entry.second;
      };
      if (group.depth == wanted.depth && group.actors == wanted.actors && group.counted == wanted.counted &&
          group.count == wanted.count && std::ranges::all_of(readings, agrees)) {
        return known;
      }
    }
    return groups.emplace_back(Gathered{wanted});
  }

  void begin_reading(RuleGroup& group, SlotId slot, Reading reading) const {
    if (reading == Reading::ByKey) group.read_by_key.push_back(slot);
    if (reading == Reading::Partners) group.partners.push_back(std::make_shared<Partners>(code_.signature(), slot));
  }

  static void add_partners(const RuleGroup& group, const SlotRewrite& part) {
    for (const Pattern& element : part.left.children) {
      if (element.is(PatternKind::Element)) group.partners_in(part.slot)->add_element(element);
    }
  }

  bool is_only_added_to(const Rewrite& rule, const SlotRewrite& part) const {
    return codec_.split_of(part.slot) == Split::Actors && use_of_collection(rule, part).only_adds();
  }

  RuleGroup group_of(const Rewrite& rule) const {
    RuleGroup group{.depth = rule.level};
    if (rule.level == codec_.tiers().size()) group.actors = codec_.threads();
    for (const SlotRewrite& part : rule.slots) {
      if (codec_.split_of(part.slot) != Split::Actors) continue;
      const CollectionUse use = use_of_collection(rule, part);
      if (use.is_closed) {
        group.counted = part.slot;
        group.count = use.elements;
      }
      // A function that reads the slot must find all of the collection there.
      if (group.actors == SlotId::None && use.takes_one() && tries_each_member(code_.rules().layout, rule, part) &&
          !code_.is_read_by_functions(part.slot)) {
        group.actors = part.slot;
      }
    }
    return group;
  }

  const Clause* clause_without_frames(const Rewrite& rule, size_t number) {
    Clause clause = *code_.clause_of(rule, number);
    for (const SlotRewrite& part : rule.slots) {
      if (!is_only_added_to(rule, part)) continue;
      const SlotId slot = part.slot;
      const Pattern& frame = *use_of_collection(rule, part).frame;
      std::erase_if(clause.reads, [&](const Clause::SlotPattern& read) { return read.slot == slot; });
      for (Clause::SlotPattern& write : clause.writes) {
        if (write.slot != slot) continue;
        Pattern added = *write.pattern;
        std::erase_if(added.children, [&](const Pattern& child) { return are_one_term(child, frame); });
        write.pattern = code_.keep(std::move(added));
      }
    }
    return code_.keep(std::move(clause));
  }

  Code& code_;
  const StateCodec& codec_;
  std::map<int, std::vector<Gathered>> by_priority_;
};

}  // namespace

std::vector<PriorityBand> group_rules(Code& code, const StateCodec& codec, std::span<const Rewrite> rules) {
  Grouping grouping(code, codec);
  for (size_t number = 0; number < rules.size(); ++number) grouping.add(rules[number], number);
  return grouping.finish();
}

}  // namespace kcore
