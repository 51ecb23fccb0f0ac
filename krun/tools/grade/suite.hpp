// A suite of cases, as docs/grading.md describes it.
#pragma once

#include <optional>
#include <set>
#include <string>
#include <vector>

#include "krun/session/session.hpp"

namespace krun {

// A file that says what a case should give.
struct Wanted {
  std::string path;
  Source text;  // null only under --record, for a file that is not there yet
};

// A formula of temporal logic, and whether it should hold.
struct WantedVerdict {
  std::string formula;
  std::vector<std::string> propositions;  // NAME=PATTERN
  bool fair = false;
  bool holds = true;
};

struct Case {
  std::string name;
  Source program;  // null where the submission is the program, and for claims
  Source claims;   // a specification
  std::string input;
  std::vector<std::string> variables;  // NAME=VALUE
  std::optional<Wanted> expect;
  std::optional<Wanted> output;
  std::optional<Wanted> outcomes;
  std::optional<WantedVerdict> ltl;
  bool stuck = false;
  bool refused = false;
  bool hidden = false;
  double points = 1;
  Limits limits;
};

struct Suite {
  std::string path;
  std::string folder;
  std::string definition;  // a path from the current folder, a shipped language, or empty
  bool definition_is_shipped = false;
  kparse::LoadOptions load;
  Limits limits;
  std::vector<std::string> cells;  // those that --record writes; empty for all
  std::vector<Case> cases;
  std::set<std::string> files;  // its own path, and those of the files that its cases name

  bool grades_programs() const { return cases.front().program == nullptr && cases.front().claims == nullptr; }
  double max_score() const;
};

// Reads the suite and every file that it names. Throws kcore::Error with all the mistakes in it.
Suite read_suite(Host& host, const std::string& path, bool recording);

}  // namespace krun
