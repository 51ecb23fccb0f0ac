#include "kcore/search/rule_groups.hpp"

#include <map>
#include <tuple>

#include "kcore/model/pattern_tools.hpp"
#include "kcore/search/key_use.hpp"

namespace kcore {
namespace {

class Grouping {
 public:
  Grouping(Code& code, const StateCodec& codec) : code_(code), codec_(codec) {}

  void add(Rewrite rule, size_t number) {
    RuleGroup group = group_of(rule);
    std::vector<SlotId> frames;
    std::vector<SlotId> keyed;
    for (const SlotRewrite& part : rule.slots) {
      if (codec_.is_whole(part.slot) || part.slot == group.actors) continue;
      if (is_only_added_to(rule, part)) {
        frames.push_back(part.slot);
      } else if (codec_.has_entries(part.slot)) {
        group.read_whole.push_back(part.slot);
        if (!code_.is_read_by_functions(part.slot)) keyed.push_back(part.slot);
      }
    }
    watch_keys(code_.signature(), rule, keyed);
    for (const SlotId slot : keyed) std::erase(group.read_whole, slot);
    if (const SlotRewrite* part = find_slot(rule.slots, group.actors); part != nullptr && is_only_added_to(rule, *part))
      frames.push_back(group.actors);

    const Key key{-static_cast<int>(group.depth), group.actors, group.counted, group.count, group.read_whole};
    Gathered& gathered = by_priority_[rule.priority].try_emplace(key, Gathered{group}).first->second;
    gathered.clauses.push_back(clause_without(frames, code_.keep(std::move(rule)), number));
  }

  std::vector<PriorityBand> finish() {
    std::vector<PriorityBand> bands;
    for (auto& [priority, groups] : by_priority_) {
      PriorityBand& band = bands.emplace_back(codec_.tiers().size());
      for (auto& [key, gathered] : groups) {
        RuleGroup& group = gathered.group;
        group.function = &code_.add_function({.kind = Function::Kind::Enumerate, .clauses = std::move(gathered.clauses)});
        band[std::min<size_t>(group.depth, band.size() - 1)].push_back(group);
      }
    }
    return bands;
  }

 private:
  struct Gathered {
    RuleGroup group;
    std::vector<const Clause*> clauses;
  };
  // In the order of Machine::successors: the deepest focus first.
  using Key = std::tuple<int, SlotId, SlotId, uint32_t, std::vector<SlotId>>;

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

  const Clause* clause_without(const std::vector<SlotId>& frames, const Rewrite& rule, size_t number) {
    Clause clause = *code_.clause_of(rule, number);
    for (const SlotId slot : frames) {
      const Pattern& frame = *use_of_collection(rule, *find_slot(rule.slots, slot)).frame;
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
  std::map<int, std::map<Key, Gathered>> by_priority_;
};

}  // namespace

std::vector<PriorityBand> group_rules(Code& code, const StateCodec& codec, std::span<const Rewrite> rules) {
  Grouping grouping(code, codec);
  for (size_t number = 0; number < rules.size(); ++number) grouping.add(rules[number], number);
  return grouping.finish();
}

}  // namespace kcore
