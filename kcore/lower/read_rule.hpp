#pragma once

#include "kcore/lower/completed_rule.hpp"
#include "kcore/lower/vocabulary.hpp"

namespace kcore {

// Copies a written rule, and settles its kind and its priority. Throws Error if its rewrites are misplaced.
CompletedRule read_rule(const Vocabulary& vocabulary, RuleId id);
// The same for a claim or a lemma. A claim need have no rewrite.
CompletedRule read_rule(const Vocabulary& vocabulary, const Rule& written);

bool marks_macro(const Attributes& attributes);

// Throws Error for a priority that is no number.
int priority_of(const Attributes& attributes);

// What the left side of a body starts with.
const Pattern& head_of(const Pattern& body);

// `!_` is a different fresh value each time.
void name_fresh_values(Pattern& pattern, Namer& namer);

}  // namespace kcore
