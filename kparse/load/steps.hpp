// The steps from modules as written to a definition, in the order in which they run.
#pragma once

#include "kparse/inner/inner_parser.hpp"
#include "kparse/load/loading.hpp"

namespace kparse::load {

// Finds the main and the syntax module, and adds all that they import.
void add_modules(Loading& loading, const LoadOptions& options);
// One sentence for each width of MInt, and the like.
void instantiate_families(Loading& loading);
void add_sorts(Loading& loading);
// With their symbols, subsorts, and the priorities of their own `syntax` sentence.
void add_productions(Loading& loading);
void rename_older_hooks(Loading& loading);
void check_hooks(Loading& loading);
// `syntax priority`, `syntax left` and the like.
void add_named_priorities(Loading& loading);
// Priorities go by symbol, so a production that is declared again keeps those of the first.
void share_priorities(Loading& loading);
void add_overloads(Loading& loading);
void add_configuration(Loading& loading, InnerParser& parser);
// For a reader that finds the main module's cells by itself.
void declare_cells(Loading& loading, std::vector<CellSyntax> cells);
void add_rules(Loading& loading, InnerParser& parser);
// Leaves out of the state the configurations that are no part of it, and makes optional the cells that rules remove.
void settle_cells(Loading& loading, const LoadOptions& options);
void refuse_what_would_run_wrongly(Loading& loading);
// A specification may not change the language that it is about.
void check_specification(Loading& loading);

}  // namespace kparse::load
