// The values of tokens, and the cells of tags, for the builders of terms and of patterns.
#pragma once

#include "kparse/inner/chart/forest.hpp"

namespace kparse {

// The sort of a Token or QuotedToken reading.
kcore::SortId literal_sort(const Chart& chart, const Reading& reading);
// Its value. Throws if the text is no value of that sort.
kcore::Term literal_value(kcore::Signature& signature, const Chart& chart, const Reading& reading);

// The cell of a Cell reading, or none if its two tags differ.
std::optional<kcore::CellId> tagged_cell(const Chart& chart, const Reading& reading);
[[noreturn]] void throw_mismatched_tags(const Chart& chart, const Reading& reading);

}  // namespace kparse
