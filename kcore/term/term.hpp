// A term is one machine word:
//
//   nnnn...nnn1   an integer of 63 bits
//   text:32 symbol:29 010   a constant, a Bool or an interned token
//   pppp...p000   a pointer to a Node, which its arguments or bytes follow
//   0             no term
//
// Terms are immutable and acyclic, so counting references frees them all, and whoever holds the only reference to a
// node may update it in place. Counts are not atomic and tokens are interned for the whole process: one thread only.
// Nothing here recurses on the depth of a term.
#pragma once

#include <cstdint>
#include <initializer_list>
#include <span>
#include <string_view>
#include <utility>

#include "kcore/term/ids.hpp"

namespace kcore {

using Word = uint64_t;
class Term;

struct Node {
  // Set in `hash` on the program's own subterms, which the specialiser treats as constants.
  static constexpr uint32_t kStatic = 1U << 31;
  static constexpr uint32_t kHashed = 1U << 30;
  static constexpr uint32_t kHashBits = kHashed - 1;

  uint32_t references;
  uint32_t hash;  // cached once kHashed is set
  SymbolId symbol;
  uint32_t size;  // the number of arguments, unless a built-in form says otherwise

  Term* fields() { return reinterpret_cast<Term*>(this + 1); }
  const Term* fields() const { return reinterpret_cast<const Term*>(this + 1); }
};

// Frees a node whose last reference has gone, and all that only it held.
void destroy(Node* node) noexcept;

constexpr bool is_node(Word word) { return (word & 3) == 0 && word != 0; }
inline Node* node_of(Word word) { return reinterpret_cast<Node*>(word); }
[[gnu::always_inline]] inline void retain(Word word) {
  if (is_node(word)) ++node_of(word)->references;
}
[[gnu::always_inline]] inline void release(Word word) {
  if (is_node(word) && --node_of(word)->references == 0) destroy(node_of(word));
}
inline void release_all(std::span<const Word> words) {
  for (const Word word : words) release(word);
}
constexpr Word immediate(SymbolId symbol, uint32_t payload = 0) {
  return Word{payload} << 32 | Word{index_of(symbol)} << 3 | 2;
}
constexpr Word small_word(int64_t value) { return static_cast<Word>(value) << 1 | 1; }
inline SymbolId symbol_of(Word word) {
  if (word & 1) return SymbolId::Int;
  return word & 2 ? static_cast<SymbolId>(static_cast<uint32_t>(word) >> 3) : node_of(word)->symbol;
}

constexpr Word kFalse = immediate(SymbolId::Bool, 0);
constexpr Word kTrue = immediate(SymbolId::Bool, 1);
constexpr int64_t kSmallMax = (int64_t{1} << 62) - 1;
constexpr int64_t kSmallMin = -(int64_t{1} << 62);

class Term {
 public:
  Term() = default;
  Term(const Term& other) : word_(other.word_) { retain(word_); }
  Term(Term&& other) noexcept : word_(std::exchange(other.word_, 0)) {}
  Term& operator=(Term other) noexcept {
    std::swap(word_, other.word_);
    return *this;
  }
  ~Term() { release(word_); }

  // Takes over a reference, or adds one.
  static Term adopt(Word word) { return Term(word); }
  static Term adopt(Node* node) { return Term(reinterpret_cast<Word>(node)); }
  static Term share(Word word) {
    retain(word);
    return Term(word);
  }
  // Gives up the reference without releasing it.
  Word detach() { return std::exchange(word_, 0); }

  static Term small(int64_t value) { return Term(small_word(value)); }  // within kSmallMin..kSmallMax; see integer.hpp
  static Term boolean(bool value) { return Term(value ? kTrue : kFalse); }
  static Term constant(SymbolId symbol) { return Term(immediate(symbol)); }
  static Term token(SymbolId token_symbol, std::string_view text);
  // Moves the arguments into a new term, just as written. Signature::make also resolves overloads.
  static Term apply(SymbolId symbol, std::span<Term> arguments);
  static Term apply(SymbolId symbol, std::initializer_list<Term> arguments);
  // A String, Bytes, StringBuffer, Float or BigInt.
  static Term blob(SymbolId symbol, std::string_view bytes);
  static Term string(std::string_view bytes) { return blob(SymbolId::String, bytes); }

  explicit operator bool() const { return word_ != 0; }
  Word word() const { return word_; }
  Node* node() const { return node_of(word_); }
  SymbolId symbol() const { return symbol_of(word_); }
  bool is(SymbolId wanted) const { return symbol() == wanted; }

  bool is_node() const { return kcore::is_node(word_); }
  bool is_unique() const { return is_node() && node()->references == 1; }
  bool is_small() const { return word_ & 1; }
  bool is_true() const { return word_ == kTrue; }
  bool is_token() const { return (word_ & 3) == 2 && word_ >> 32 != 0 && !is(SymbolId::Bool); }
  // A production's symbol over one or more arguments.
  bool is_application() const { return is_node() && node()->symbol >= SymbolId::FirstDeclared; }

  int64_t small_value() const { return static_cast<int64_t>(word_) >> 1; }
  std::string_view token_text() const;
  // They follow a word with the capacity; see BlobNode.
  std::string_view bytes() const { return {reinterpret_cast<const char*>(node()->fields() + 1), node()->size}; }
  // Empty for anything but an application.
  std::span<const Term> arguments() const {
    return is_application() ? std::span<const Term>(node()->fields(), node()->size) : std::span<const Term>();
  }
  const Term& operator[](size_t index) const { return node()->fields()[index]; }

 private:
  explicit Term(Word word) : word_(word) {}
  Word word_ = 0;
};

// Looks at a word as a term without touching its count.
inline const Term& view(const Word& word) { return reinterpret_cast<const Term&>(word); }

// Asks the processor for the subterms at this depth, which are about to be read.
inline void prefetch(const Term& term, unsigned depth) {
  if (depth == 0) return __builtin_prefetch(term.node());
  for (const Term& argument : term.arguments()) prefetch(argument, depth - 1);
}

// In place when `blob` is the only reference, so that appending in a loop is linear.
Term append_bytes(Term blob, std::string_view more);
Term overwrite_bytes(Term blob, size_t offset, std::string_view replacement);

bool equal_nodes(const Term& left, const Term& right);
inline bool operator==(const Term& left, const Term& right) {
  return left.word() == right.word() || (left.is_node() && right.is_node() && equal_nodes(left, right));
}
// A total order that agrees with ==. Integers go by value and text by its bytes; the rest is arbitrary but repeatable.
int compare(const Term& left, const Term& right);
// Cached in each node, so hashing a changed term costs what changed.
uint32_t hash_of(const Term& term);

struct TermHash {
  size_t operator()(const Term& term) const { return hash_of(term); }
};

}  // namespace kcore
