#include "kparse/load/written.hpp"

#include <algorithm>

#include "kparse/inner/characters.hpp"

namespace kparse::load {

std::vector<kcore::Span> words_of(kcore::Span text) {
  const std::string_view source = std::string_view(text.file->text()).substr(0, text.end);
  std::vector<kcore::Span> words;
  for (size_t at = text.begin; at < source.size();) {
    size_t end = source.substr(at).starts_with(",,") ? at + 2 : skip_while(source, at, is_word_character);
    if (end > at) {
      words.push_back({text.file, static_cast<uint32_t>(at), static_cast<uint32_t>(end)});
    } else {
      end = source[at] == '"' ? quotation_end(source, at) : comment_end(source, at);
    }
    at = std::max(end, at + 1);
  }
  return words;
}

}  // namespace kparse::load
