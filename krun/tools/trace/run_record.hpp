// All that the stepper shows of a run, as one JSON object: its steps, and the graph of all runs if that is small.
#pragma once

#include <string>
#include <vector>

#include "krun/tools/trace/state_graph.hpp"
#include "krun/tools/trace/step_records.hpp"

namespace krun {

class RunRecord {
 public:
  // The machine has been started, and has taken no step.
  explicit RunRecord(Session& session);
  RunRecord(const RunRecord&) = delete;
  RunRecord& operator=(const RunRecord&) = delete;
  ~RunRecord();

  // The machine has just taken this step. `choices` are all that it could have taken, if they are to be offered.
  void add_step(const kcore::StepEvent& step, const std::vector<kcore::StepEvent>& choices = {});
  // The steps from here on repeat for ever.
  void begin_cycle() { cycle_ = step_count_; }
  bool is_full() const;
  uint64_t steps() const { return step_count_; }

  // `ending` says how the run ended. The record takes no step after this.
  std::string finish(std::string_view ending);

 private:
  // As much as tells which state of a graph the run was in.
  struct Visit {
    kcore::Term state;
    size_t output_size;
  };

  void remember_state();
  std::string graph_json(const StateGraph& graph);
  std::string visits_json(const StateGraph& graph) const;

  Session& session_;
  ProgramMap map_;
  Follower follower_;
  StepRecords records_;
  std::string steps_;  // the elements of an array
  uint64_t step_count_ = 0;
  std::optional<uint64_t> cycle_;
  std::string output_;
  size_t recorded_output_ = 0;
  std::vector<Visit> visits_;
};

// What a record says of a run that has stopped so.
std::string ending_of(Session& session, kcore::Stop stop);

}  // namespace krun
