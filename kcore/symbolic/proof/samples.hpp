// Small values for the variables of a claim that are likely to lead to a state.
#pragma once

#include <functional>

#include "kcore/symbolic/engine.hpp"

namespace kcore::symbolic {

// Gives `visit` a few sets of values for State::names, for as long as it returns true.
void for_each_sample(Engine& engine, const State& state, const std::function<bool(Bindings)>& visit);

}  // namespace kcore::symbolic
