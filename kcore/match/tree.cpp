// Decision trees after Maranget. Each node asks what the first row still needs to know; the answer becomes a fact for
// every row below, so no path asks twice. A switch hands each case only the rows that could match it.
#include "kcore/match/tree.hpp"

#include <algorithm>

#include "kcore/match/emitter.hpp"
#include "kcore/match/right_side.hpp"
#include "kcore/match/shared_calls.hpp"
#include "kcore/model/diagnostic.hpp"

namespace kcore {
namespace {

using RowPointer = std::shared_ptr<const Row>;

// The rows of a shared list from some point on, after a few of the node's own.
class Rows {
 public:
  explicit Rows(std::vector<RowPointer> rows = {})
      : shared_(std::make_shared<std::vector<RowPointer>>(std::move(rows))) {}
  bool empty() const { return own_.empty() && next_ == shared_->size(); }
  void push_front(Row row) { own_.push_back(std::make_shared<Row>(std::move(row))); }
  Row pop_front() {
    if (own_.empty()) return *(*shared_)[next_++];
    Row row = *own_.back();
    own_.pop_back();
    return row;
  }

  std::vector<const Clause*> first_clauses(size_t most) const {
    std::vector<const Clause*> clauses;
    for (const RowPointer& row : own_) clauses.push_back(row->clause);
    for (size_t index = next_; index < shared_->size() && clauses.size() < most; ++index)
      clauses.push_back((*shared_)[index]->clause);
    return clauses;
  }

 private:
  std::vector<RowPointer> own_;  // last first
  std::shared_ptr<const std::vector<RowPointer>> shared_;
  size_t next_ = 0;
};

// Where a node stands: its function, what is known, and where to go when its rows run out.
struct Branch {
  Code* code;
  const Function* function;
  Facts facts;
  Rows rows;
  Label* exhausted = nullptr;
  size_t kept_when_exhausted = 0;  // how many shared calls that place knows of
};

std::vector<Instruction> compile_branch(Branch branch);

Label* lazily(Branch branch) {
  Code& code = *branch.code;
  return code.add_label([branch = std::move(branch)] { return compile_branch(branch); });
}

// The rows at a switch, indexed by what each wants at its place.
struct Partition {
  std::vector<RowPointer> rows;
  std::unordered_map<Word, std::vector<size_t>> by_key;              // a symbol, or the word of a literal
  std::map<std::pair<SortId, SortId>, std::vector<size_t>> by_sort;  // wanted and excluded
  std::vector<size_t> indifferent;

  Rows select(const Signature& signature, Word key, SymbolId symbol) const {
    std::vector<size_t> chosen = indifferent;
    const auto take = [&](const std::vector<size_t>& more) { chosen.insert(chosen.end(), more.begin(), more.end()); };
    if (const auto found = by_key.find(key); found != by_key.end()) take(found->second);
    for (const auto& [sorts, indices] : by_sort) {
      const SortId sort = signature[symbol].sort;
      if (signature.is_subsort(sort, sorts.first) && !signature.is_subsort(sort, sorts.second)) take(indices);
    }
    std::sort(chosen.begin(), chosen.end());
    std::vector<RowPointer> selected;
    selected.reserve(chosen.size());
    for (const size_t index : chosen) selected.push_back(rows[index]);
    return Rows(std::move(selected));
  }
};

class TreeCompiler {
 public:
  explicit TreeCompiler(Branch branch)
      : code_(*branch.code),
        function_(*branch.function),
        out_(code_, function_, std::move(branch.facts)),
        rows_(std::move(branch.rows)),
        exhausted_(branch.exhausted),
        kept_when_exhausted_(branch.kept_when_exhausted) {}

  std::vector<Instruction> compile() {
    while (!closed_ && !rows_.empty()) {
      Row row = rows_.pop_front();
      if (simplify(code_, out_.facts(), row)) attend_to(std::move(row));
    }
    if (!closed_) {
      out_.forget_kept(kept_when_exhausted_);
      out_.emit({.op = exhausted_ ? Op::Jump : Op::NoMatch, .otherwise = exhausted_});
    }
    return out_.finish();
  }

 private:
  Branch here() { return {&code_, &function_, out_.facts(), rows_, exhausted_, kept_when_exhausted_}; }

  // Each of the steps below either closes the block or puts the row back, further on.
  void attend_to(Row row) {
    const auto urgency = [](const Row::Waiting& waiting) {
      const Need::Kind kind = waiting.need.kind;
      return kind == Need::Kind::Sort || kind == Need::Kind::Word ? Need::Kind::Symbol : kind;
    };
    const auto first = std::min_element(row.tests.begin(), row.tests.end(), [&](const auto& left, const auto& right) {
      return urgency(left) < urgency(right);
    });
    const bool has_tests = first != row.tests.end();
    if (!row.checks.empty() && (!has_tests || first->need.kind > Need::Kind::Check)) return check(std::move(row));
    if (!has_tests) return leaf(std::move(row));
    const size_t index = first - row.tests.begin();
    switch (first->need.kind) {
      case Need::Kind::Alternatives: return alternatives(row, index);
      case Need::Kind::Presence: return presence(std::move(row), index);
      case Need::Kind::Key: return computed_key(std::move(row), index);
      case Need::Kind::Input: return refill(std::move(row), index);
      case Need::Kind::Iteration: return iterate(std::move(row), index);
      default: return discriminate(std::move(row), index);
    }
  }

  void require(const Expression& expression, const Clause& clause) {
    Label* failed = lazily(here());
    out_.emit({.op = Op::Require, .from = out_.compute(expression, clause), .otherwise = failed});
  }

  void check(Row row) {
    for (const Expression& expression : std::exchange(row.checks, {})) require(expression, *row.clause);
    rows_.push_front(std::move(row));
  }

  void leaf(Row row) {
    const Clause& clause = *row.clause;
    const bool enumerates = function_.kind == Function::Kind::Enumerate;
    if (enumerates) out_.emit({.op = Op::Consider, .otherwise = lazily(here()), .clause = &clause});

    // The conditions, and after them the right sides.
    std::vector<const Pattern*> parts;
    if (clause.condition) split_conjunction(code_.signature(), *clause.condition, parts);
    const size_t conditions = parts.size();
    if (clause.result) parts.push_back(clause.result);
    for (const Clause::SlotPattern& write : clause.writes) parts.push_back(write.pattern);

    SharedCalls calls(code_, out_, row, rows_.first_clauses(conditions > 0 ? kClausesThatMayShare : 0));
    const auto share = [&](size_t index) {
      return parts[index] = &calls.share(*parts[index], std::span(parts).subspan(index + 1), index < conditions);
    };
    for (size_t index = 0; index < conditions; ++index) {
      const Pattern* condition = share(index);
      require(compile_term(code_, clause, row.bindings, *condition), clause);
    }
    if (!enumerates && clause.may_be_outranked) out_.emit({.op = Op::Consider, .clause = &clause});
    for (size_t index = conditions; index < parts.size(); ++index) share(index);

    Label* next = enumerates ? lazily(here()) : nullptr;
    out_.apply(row, std::span(parts).subspan(conditions));
    if (enumerates) out_.emit({.op = Op::Yield, .otherwise = next, .clause = &clause});
    closed_ = true;
  }

  void alternatives(const Row& row, size_t index) {
    const std::vector<Pattern>& choices = row.tests[index].test.pattern->children;
    for (auto choice = choices.rbegin(); choice != choices.rend(); ++choice) {
      Row chosen = row;
      chosen.tests[index].test.pattern = &*choice;
      rows_.push_front(std::move(chosen));
    }
  }

  void emit_lookup(Op op, PlaceId found, uint32_t collection, uint32_t index, Label* absent) {
    Instruction lookup{.op = op, .to = out_.allocate(), .from = collection, .otherwise = absent};
    lookup.index = index;
    out_.emit(lookup);
    out_.facts()[found].reg = lookup.to;
  }

  void presence(Row row, size_t index) {
    const PlaceId id = row.tests[index].test.place;
    const Place place = code_.places()[id];
    const uint32_t collection = out_.load(place.parent);
    const uint32_t key = place.load == Op::Find ? out_.load(static_cast<PlaceId>(place.index)) : place.index;
    Branch absent = here();
    absent.facts[id].absent = true;
    emit_lookup(place.load, id, collection, key, lazily(std::move(absent)));
    rows_.push_front(std::move(row));
  }

  static void add_test(Row& row, PlaceId place, const Pattern* pattern) {
    row.tests.push_back({{place, pattern, SortId::KItem}, {Need::Kind::Symbol}});
  }

  void computed_key(Row row, size_t index) {
    Test& test = row.tests[index].test;
    const size_t child = next_entry(row, test)->child;
    const std::vector<Pattern>& parts = test.pattern->children[child].children;
    test.keys[child] = compile_term(code_, *row.clause, row.bindings, parts[0]);
    const uint32_t collection = out_.load(test.place);
    Label* absent = lazily(here());
    const PlaceId found = code_.places().unique({Op::FindOnce});
    emit_lookup(Op::FindOnce, found, collection, out_.compute(test.keys[child], *row.clause), absent);
    if (parts.size() > 1) add_test(row, found, &parts[1]);
    rows_.push_front(std::move(row));
  }

  void refill(Row row, size_t index) {
    Test& test = row.tests[index].test;
    uint32_t count = 0;
    for (const Pattern& item : test.pattern->children) {
      if (!item.is(PatternKind::Element)) break;
      Instruction instruction{.op = Op::Refill, .from = index_of(item.children[0].sort), .count = ++count};
      instruction.index = code_.places()[test.place].index;
      out_.emit(instruction);
    }
    test.kind = Test::Kind::Term;
    rows_.push_front(std::move(row));
  }

  // A key that nothing binds: the row alone tries each key in turn, and the other rows follow.
  void iterate(Row row, size_t index) {
    const auto can_be_searched = [&](const Test& test) {
      if (test.kind != Test::Kind::Entries) return false;
      return !test.pattern->children[next_entry(row, test)->child].children[0].is(PatternKind::Watched);
    };
    while (index < row.tests.size() && !can_be_searched(row.tests[index].test)) ++index;
    if (index == row.tests.size())
      throw Error(row.clause->span, "this rule calls a function on a side that is matched");
    Test& test = row.tests[index].test;
    const size_t child = next_entry(row, test)->child;
    const std::vector<Pattern>& parts = test.pattern->children[child].children;
    const PlaceId key = code_.places().unique({Op::NextKey});
    const PlaceId collection = test.place;
    const uint32_t map = out_.load(collection);
    Label* after = lazily(here());
    const Instruction next_key{.op = Op::NextKey, .to = out_.allocate(), .from = map, .otherwise = after};
    out_.emit({.op = Op::Borrow, .to = next_key.to});
    out_.facts()[key].reg = next_key.to;
    test.keys[child] = value_at(key);
    add_test(row, key, &parts[0]);
    if (parts.size() > 1) add_test(row, code_.places().shared({Op::Find, collection, index_of(key)}), &parts[1]);

    auto body = std::make_shared<Branch>(here());
    body->kept_when_exhausted = out_.facts().kept.size();
    body->rows = Rows();
    body->rows.push_front(std::move(row));
    body->exhausted = code_.add_label([body, next_key] {
      std::vector<Instruction> loop = compile_branch(*body);
      loop.insert(loop.begin(), next_key);
      return loop;
    });
    out_.emit({.op = Op::Jump, .otherwise = body->exhausted});
    closed_ = true;
  }

  void classify(Partition& partition, PlaceId place, bool by_word) const {
    const size_t index = partition.rows.size() - 1;
    for (const auto& [test, need] : partition.rows.back()->tests) {
      if (test.place != place) continue;
      const Pattern* pattern = test.pattern;
      if (need.kind == Need::Kind::Word) {
        return partition.by_key[by_word ? pattern->value.word() : index_of(pattern->value.symbol())].push_back(index);
      }
      if (by_word) continue;
      if (need.kind == Need::Kind::Sort && pattern->is(PatternKind::Variable)) {
        return partition.by_sort[{pattern->sort, pattern->excluded}].push_back(index);
      }
      if (need.kind == Need::Kind::Symbol && test.kind == Test::Kind::Term && pattern->is(PatternKind::Apply)) {
        for (const SymbolId lesser : code_.signature()[pattern->symbol].lesser_overloads) {
          partition.by_key[index_of(lesser)].push_back(index);
        }
        return partition.by_key[index_of(pattern->symbol)].push_back(index);
      }
    }
    partition.indifferent.push_back(index);
  }

  std::shared_ptr<const Partition> partition_rows(PlaceId place, bool by_word) {
    auto partition = std::make_shared<Partition>();
    for (Rows rows = rows_; !rows.empty();) {
      Row row = rows.pop_front();
      if (!simplify(code_, out_.facts(), row)) continue;
      partition->rows.push_back(std::make_shared<Row>(std::move(row)));
      classify(*partition, place, by_word);
    }
    return partition;
  }

  void discriminate(Row row, size_t index) {
    const PlaceId place = row.tests[index].test.place;
    const Need need = row.tests[index].need;
    const Test::Kind kind = row.tests[index].test.kind;
    const Pattern& wanted = *row.tests[index].test.pattern;
    const uint32_t reg = out_.load(place);
    rows_.push_front(std::move(row));
    if (need.kind == Need::Kind::Symbol && kind == Test::Kind::Stack) return test_for_item(place, reg);
    const auto partition = partition_rows(place, need.kind == Need::Kind::Word);
    if (need.kind == Need::Kind::Sort && partition->by_key.empty() && partition->by_sort.size() < kSortsWorthASwitch) {
      rows_ = Rows(partition->rows);
      return test_sort(place, reg, need.sort);
    }
    if (need.kind == Need::Kind::Symbol && wanted.is(PatternKind::Apply) && partition->by_sort.empty() &&
        partition->by_key.size() < kSymbolsWorthASwitch && code_.signature()[wanted.symbol].lesser_overloads.empty()) {
      rows_ = Rows(partition->rows);
      Branch other = here();
      other.facts.ruled_out.emplace_back(place, wanted.symbol);
      return test_symbol(place, reg, wanted.symbol, std::move(other));
    }
    rows_ = Rows();
    out_.emit(need.kind == Need::Kind::Word ? switch_on_word(place, reg, partition)
                                            : switch_on_symbol(place, reg, partition));
    closed_ = true;
  }

  void test_symbol(PlaceId place, uint32_t reg, SymbolId symbol, Branch other) {
    Instruction instruction{.op = Op::RequireSymbol, .from = reg, .otherwise = lazily(std::move(other))};
    instruction.symbol = symbol;
    out_.emit(instruction);
    out_.facts()[place].symbol = symbol;
  }

  void test_for_item(PlaceId stack, uint32_t reg) {
    Branch empty = here();
    empty.facts[stack].symbol = SymbolId::EmptySequence;
    test_symbol(stack, reg, SymbolId::Sequence, std::move(empty));
  }

  void test_sort(PlaceId place, uint32_t reg, SortId sort) {
    Branch other = here();
    other.facts.sort_tests.push_back({place, sort, false});
    Instruction instruction{.op = Op::RequireSort, .from = reg, .otherwise = lazily(std::move(other))};
    instruction.members = &code_.members_of(sort);
    out_.emit(instruction);
    out_.facts().sort_tests.push_back({place, sort, true});
  }

  Instruction switch_on_symbol(PlaceId place, uint32_t reg, const std::shared_ptr<const Partition>& partition) {
    Instruction instruction{.op = Op::SwitchSymbol, .from = reg};
    instruction.table = code_.add_table([parent = here(), place, partition](SymbolId symbol) {
      Branch branch = parent;
      branch.facts[place].symbol = symbol;
      branch.rows = partition->select(branch.code->signature(), index_of(symbol), symbol);
      return lazily(std::move(branch));
    });
    return instruction;
  }

  Instruction switch_on_word(PlaceId place, uint32_t reg, const std::shared_ptr<const Partition>& partition) {
    const auto parent = std::make_shared<const Branch>(here());
    const auto case_for = [&](Word word) {
      return code_.add_label([parent, place, partition, word] {
        Branch branch = *parent;
        branch.facts[place].word = word;
        if (word) branch.facts[place].symbol = symbol_of(word);
        branch.rows = partition->select(branch.code->signature(), word, SymbolId::Int);
        return compile_branch(std::move(branch));
      });
    };
    Instruction instruction{.op = Op::SwitchWord, .from = reg, .otherwise = case_for(0)};
    instruction.table = code_.add_table(nullptr);
    for (const auto& entry : partition->by_key) instruction.table->add(entry.first, case_for(entry.first));
    return instruction;
  }

  static constexpr size_t kSortsWorthASwitch = 4;
  static constexpr size_t kSymbolsWorthASwitch = 3;
  static constexpr size_t kClausesThatMayShare = 32;

  Code& code_;
  const Function& function_;
  Emitter out_;
  Rows rows_;
  Label* exhausted_;
  size_t kept_when_exhausted_;
  bool closed_ = false;
};

std::vector<Instruction> compile_branch(Branch branch) { return TreeCompiler(std::move(branch)).compile(); }

}  // namespace

std::vector<Instruction> compile_tree(Code& code, const Function& function) {
  std::vector<RowPointer> rows;
  rows.reserve(function.clauses.size());
  for (const Clause* clause : function.clauses)
    rows.push_back(std::make_shared<Row>(initial_row(code, function, *clause)));
  Facts facts;
  facts.free_register = function.argument_sorts.size();
  return compile_branch({&code, &function, std::move(facts), Rows(std::move(rows))});
}

}  // namespace kcore
