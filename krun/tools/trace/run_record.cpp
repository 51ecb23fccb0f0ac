#include "krun/tools/trace/run_record.hpp"

#include <fmt/core.h>

#include <deque>
#include <unordered_map>

#include "krun/tools/explain/explain.hpp"

namespace krun {
namespace {

constexpr size_t kMostSteps = 100'000;
constexpr size_t kMostBytes = size_t{32} << 20;

}  // namespace

RunRecord::RunRecord(Session& session)
    : session_(session), map_(session.language, session.program), follower_(session, map_), records_(session.language) {
  steps_ = "{" + records_.start(follower_, session.machine.configuration()) + "}";
  remember_state();
  session.recording.copy_of_output = &output_;
}

RunRecord::~RunRecord() { session_.recording.copy_of_output = nullptr; }

void RunRecord::add_step(const kcore::StepEvent& step, const std::vector<kcore::StepEvent>& choices) {
  std::string offered;
  for (const kcore::StepEvent& choice : choices)
    append_element(offered, std::to_string(records_.description(follower_.view, choice)));
  const std::string_view output = std::string_view(output_).substr(std::exchange(recorded_output_, output_.size()));
  steps_ += ",{" + records_.step(follower_, step, output);
  steps_ += offered.empty() ? "}" : fmt::format(R"(,"n":[{}]}})", offered);
  ++step_count_;
  remember_state();
  if (is_full()) session_.recording.copy_of_output = nullptr;
}

bool RunRecord::is_full() const { return step_count_ >= kMostSteps || steps_.size() + records_.bytes() > kMostBytes; }

void RunRecord::remember_state() {
  if (visits_.size() < StateGraph::kMostSteps) visits_.push_back({session_.machine.state(), output_.size()});
}

std::string RunRecord::finish(std::string_view ending) {
  // A graph would invite the reader to leave the one run that a counterexample is about.
  const bool is_counterexample = session_.options.search.mode == SearchOptions::Mode::Temporal;
  const std::optional<StateGraph> graph = is_counterexample ? std::nullopt : explore_states(session_);
  const std::string graph_text = graph ? graph_json(*graph) : "null";
  const Source& program = session_.program.source;
  return fmt::format("{{{},\n\"program\":{},\n\"ending\":{},\n\"steps\":[{}],\n\"cycle\":{},\n\"graph\":{}}}",
                     records_.tables(), json_string(program ? std::string_view(program->text()) : ""),
                     json_string(ending), steps_, cycle_ ? std::to_string(*cycle_) : "null", graph_text);
}

// Each edge is recorded as it follows the first path that reached its state.
std::string RunRecord::graph_json(const StateGraph& graph) {
  std::deque<Follower> waiting;
  records_.start(waiting.emplace_back(session_, map_), graph.first_configuration);
  size_t reached = 1;
  std::string states;
  for (const StateGraph::State& state : graph.states) {
    std::string edges;
    for (const StateGraph::Edge& edge : state.edges) {
      Follower follower = waiting.front();
      const size_t description = records_.description(follower.view, edge.steps[0].event);
      std::string steps;
      for (const auto& [event, output] : edge.steps)
        append_element(steps, "{" + records_.step(follower, event, output) + "}");
      append_element(edges, fmt::format(R"({{"to":{},"text":{},"steps":[{}]}})", edge.to, description, steps));
      if (edge.to != reached) continue;
      waiting.push_back(std::move(follower));
      ++reached;
    }
    waiting.pop_front();
    append_element(states, fmt::format(R"({{"edges":[{}]{}}})", edges, state.is_stuck ? R"(,"stuck":true)" : ""));
  }
  return fmt::format(R"({{"states":[{}],"visits":[{}]}})", states, visits_json(graph));
}

// Pairs of a step of the run and the state that it leads to.
std::string RunRecord::visits_json(const StateGraph& graph) const {
  std::unordered_multimap<kcore::Term, size_t, kcore::TermHash> numbers;
  for (const StateGraph::State& state : graph.states) numbers.emplace(state.term, numbers.size());
  std::string visits;
  for (size_t step = 0; step < visits_.size(); ++step) {
    const std::string_view output = std::string_view(output_).substr(0, visits_[step].output_size);
    for (auto [entry, end] = numbers.equal_range(visits_[step].state); entry != end; ++entry) {
      if (graph.states[entry->second].output == output)
        append_element(visits, fmt::format("[{},{}]", step, entry->second));
    }
  }
  return visits;
}

std::string ending_of(Session& session, kcore::Stop stop) {
  if (stop == kcore::Stop::Interrupted) return "The run was interrupted.";
  if (stop == kcore::Stop::StepLimit) return "The run took as many steps as it was allowed.";
  const std::vector<kcore::Term> stuck = unfinished_computations(session);
  return stuck.empty() ? "The run is finished." : render(explain_stuck(session, stuck, kcore::Severity::Error));
}

}  // namespace krun
