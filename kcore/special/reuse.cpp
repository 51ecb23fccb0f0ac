#include "kcore/special/reuse.hpp"

#include <algorithm>
#include <unordered_map>

namespace kcore::special {
namespace {

// Beyond so many, holding the nodes in registers costs more than allocating.
constexpr size_t kMostReused = 8;

// For the register of each new node, the old one that it replaces, if any.
using Donors = std::unordered_map<Register, const OpenedNode*>;

bool has_header(const OpenedNode& old, NodeHeader header) {
  return old.header.symbol == header.symbol && old.header.size == header.size;
}

bool changes_nothing(const Operation& operation, const OpenedNode& old) {
  return operation.action == Action::SetField && old.fields[operation.position] == operation.b;
}

// `rest` begins with an Allocate, which the stores to its fields follow.
size_t stores_saved(std::span<const Operation> rest, const OpenedNode& old) {
  const auto is_saved = [&](const Operation& store) { return changes_nothing(store, old); };
  return has_header(old, rest[0].header) + std::ranges::count_if(rest.subspan(1, rest[0].field_count), is_saved);
}

Donors choose_donors(std::span<const Operation> building, std::span<const OpenedNode> opened) {
  std::vector<const OpenedNode*> unused;
  for (const OpenedNode& old : opened) unused.push_back(&old);
  Donors donors;
  for (size_t index = 0; index < building.size(); ++index) {
    const Operation& allocate = building[index];
    if (allocate.action != Action::Allocate) continue;
    const OpenedNode*& donor = donors[allocate.to];
    if (opened.size() - unused.size() == kMostReused) continue;
    const auto rest = building.subspan(index);
    for (const OpenedNode* old : unused) {
      if (old->fields.size() != allocate.field_count) continue;
      if (donor == nullptr || stores_saved(rest, *old) > stores_saved(rest, *donor)) donor = old;
    }
    std::erase(unused, donor);
  }
  return donors;
}

Operation opening(const OpenedNode& old, const Donors& donors) {
  Operation open{.action = Action::Open, .a = old.node, .field_count = static_cast<uint32_t>(old.fields.size())};
  const auto heir = std::ranges::find(donors, &old, &Donors::value_type::second);
  if (heir != donors.end()) {
    open.action = Action::Own;
    open.to = heir->first;
  }
  return open;
}

bool needs_new_node(const Operation& operation, const Donors& donors) {
  return operation.action == Action::Allocate || operation.action == Action::Store || donors.contains(operation.a);
}

void append_building(const Operation& operation, const Donors& donors, std::vector<Operation>& result) {
  const bool allocates = operation.action == Action::Allocate;
  const auto found = donors.find(allocates ? operation.to : operation.a);
  const OpenedNode* donor = found == donors.end() ? nullptr : found->second;
  if (donor == nullptr || (!allocates && !changes_nothing(operation, *donor))) {
    result.push_back(operation);
  } else if (allocates && !has_header(*donor, operation.header)) {
    result.push_back({.action = Action::SetHeader, .a = operation.to, .header = operation.header});
  }
}

}  // namespace

std::vector<Operation> build_and_open(std::span<const Operation> building, std::span<const OpenedNode> opened) {
  const Donors donors = choose_donors(building, opened);
  const bool reuses = std::ranges::any_of(donors, [](const auto& donor) { return donor.second != nullptr; });
  // Whatever loads or retains an old term still comes first, so no node is opened that a new content holds.
  const auto waits = [&](const Operation& operation) { return reuses && needs_new_node(operation, donors); };
  std::vector<Operation> result;
  std::ranges::remove_copy_if(building, std::back_inserter(result), waits);
  for (const OpenedNode& old : opened) result.push_back(opening(old, donors));
  for (const Operation& operation : building) {
    if (waits(operation)) append_building(operation, donors, result);
  }
  return result;
}

}  // namespace kcore::special
