#include "kcore/term/term.hpp"

#include <cstring>
#include <deque>
#include <new>
#include <string>
#include <unordered_map>

#include "kcore/term/heap.hpp"

namespace kcore {
namespace {

struct TokenTexts {
  std::deque<std::string> texts{""};  // a payload of 0 marks a constant, so no token has it
  std::unordered_map<std::string_view, uint32_t> indices;
};

TokenTexts& token_texts() {
  static auto* const texts = new TokenTexts;  // never destroyed: terms in other statics may outlive it
  return *texts;
}

BlobNode* blob_of(const Term& term) { return static_cast<BlobNode*>(term.node()); }

Term blob_with_room(SymbolId symbol, std::string_view bytes, size_t capacity) {
  if (capacity > UINT32_MAX) throw std::bad_alloc();
  const size_t words = (capacity + sizeof(Word) - 1) / sizeof(Word);
  auto* node = static_cast<BlobNode*>(allocate_node(symbol, bytes.size(), 1 + words));
  node->capacity_words = words;
  if (!bytes.empty()) std::memcpy(node->data(), bytes.data(), bytes.size());
  return Term::adopt(node);
}

}  // namespace

Term Term::token(SymbolId token_symbol, std::string_view text) {
  TokenTexts& table = token_texts();
  auto found = table.indices.find(text);
  if (found == table.indices.end()) {
    const auto index = static_cast<uint32_t>(table.texts.size());
    found = table.indices.emplace(table.texts.emplace_back(text), index).first;
  }
  return Term(immediate(token_symbol, found->second));
}

std::string_view Term::token_text() const { return token_texts().texts[word_ >> 32]; }

Term Term::apply(SymbolId symbol, std::span<Term> arguments) {
  if (arguments.empty()) return constant(symbol);
  Node* node = allocate_node(symbol, arguments.size(), arguments.size());
  Word* field = words_of(node);
  for (Term& argument : arguments) *field++ = argument.detach();
  return adopt(node);
}

Term Term::apply(SymbolId symbol, std::initializer_list<Term> arguments) {
  if (arguments.size() == 0) return constant(symbol);
  Node* node = allocate_node(symbol, arguments.size(), arguments.size());
  Word* field = words_of(node);
  for (const Term& argument : arguments) *field++ = Term(argument).detach();
  return adopt(node);
}

Term Term::blob(SymbolId symbol, std::string_view bytes) { return blob_with_room(symbol, bytes, bytes.size()); }

Term append_bytes(Term blob, std::string_view more) {
  if (more.empty()) return blob;
  const size_t size = blob.bytes().size();
  const size_t wanted = size + more.size();
  Term old;  // `more` may point into it
  if (!blob.is_unique() || wanted > blob_of(blob)->capacity_words * sizeof(Word) || wanted > UINT32_MAX) {
    old = std::move(blob);
    blob = blob_with_room(old.symbol(), old.bytes(), old.is_unique() ? wanted + wanted / 2 : wanted);
  }
  std::memcpy(blob_of(blob)->data() + size, more.data(), more.size());
  blob.node()->size = wanted;
  blob.node()->hash = 0;
  return blob;
}

Term overwrite_bytes(Term blob, size_t offset, std::string_view replacement) {
  if (replacement.empty()) return blob;
  if (!blob.is_unique()) blob = Term::blob(blob.symbol(), blob.bytes());
  std::memmove(blob_of(blob)->data() + offset, replacement.data(), replacement.size());
  blob.node()->hash = 0;
  return blob;
}

}  // namespace kcore
