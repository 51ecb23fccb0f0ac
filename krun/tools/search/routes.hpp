// How the states of a search lead to one another: --paths and --graph.
#pragma once

#include <string>
#include <unordered_set>

#include "kcore/search/search.hpp"
#include "krun/session/session.hpp"

namespace krun {

// A shortest path as comment lines: each step's rule, and the cells that it changed.
std::string path_text(Session& session, kcore::Search& search, kcore::StateId end);

// In Graphviz's DOT language. The search must have kept its transitions.
std::string graph_text(Session& session, kcore::Search& search, const std::unordered_set<kcore::StateId>& solutions);

}  // namespace krun
