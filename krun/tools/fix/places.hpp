// From the copy of a place that a message holds, back to the definition.
#pragma once

#include "kcore/model/definition.hpp"
#include "kcore/model/diagnostic.hpp"

namespace krun {

// Null if there is none.
const kcore::SourceFile* file_of(const kcore::Definition& definition, const std::string& path);
const kcore::Rule* rule_with(const kcore::Definition& definition, const kcore::Diagnostic& error);

}  // namespace krun
