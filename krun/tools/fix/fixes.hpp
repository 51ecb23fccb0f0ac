// Advice that has been tried: each fix here is an edit after which the definition was loaded again.
#pragma once

#include <functional>
#include <memory>

#include "krun/tools/check/check.hpp"

namespace krun {

// Gives the messages their fixes, and takes out of them the advice that proves wrong. If one edit mends several errors,
// they become one, at that edit. False if `gives_way`, which is asked between loads, has cut the work short.
bool add_fixes(Host& host, const DefinitionPlace& place, CheckedDefinition& checked,
               const std::function<bool()>& gives_way = {});

// `diagnose` and then `add_fixes`, for the definition that the options name. If there are errors, it throws all
// remarks.
CheckedDefinition check_definition(Host& host, const Options& options, bool explains_dialect);

// As its constructor, but the errors that it throws have their fixes.
std::unique_ptr<Language> load_language(Host& host, const Options& options);

}  // namespace krun
