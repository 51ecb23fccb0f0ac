#include "krun/tools/trace/state_graph.hpp"

#include <algorithm>
#include <unordered_map>

#include "kcore/search/shortcuts.hpp"
#include "krun/session/console.hpp"
#include "krun/tools/explain/computations.hpp"

namespace krun {
namespace {

constexpr uint64_t kCallsInAnExploredStep = 1'000'000;
// Few steps can still be slow ones, as when a loop squares a number.
constexpr double kSecondsToExplore = 3;
// A thread that never does anything else must still let the others move.
constexpr size_t kMostStepsOfAnEdge = 1'000;

Options options_for_exploring(Options options) {
  options.machine = {
      .engine = kcore::Engine::Plain, .io = options.machine.io, .max_calls_in_a_step = kCallsInAnExploredStep};
  options.limits = {};
  options.print_blocks = false;
  return options;
}

class Explorer {
 public:
  Explorer(Session& run, std::string_view input)
      : options_(options_for_exploring(run.options)),
        console_(std::nullopt, input),
        session_(run.language, options_, console_, run.program),
        reach_(kcore::find_reach_of_rewrites(*run.language.definition, run.language.rules)),
        deadline_(run.host.seconds() + kSecondsToExplore) {}

  std::optional<StateGraph> explore() {
    console_.mute();
    session_.start();
    graph_.first_configuration = session_.machine.configuration();
    number_of(session_.machine.state(), "");
    for (size_t next = 0; next < graph_.states.size(); ++next) {
      expand(next);
      if (is_too_large()) return std::nullopt;
    }
    const auto has_choice = [](const StateGraph::State& state) { return state.edges.size() > 1; };
    if (std::ranges::none_of(graph_.states, has_choice)) return std::nullopt;
    return std::move(graph_);
  }

  bool input_ran_out() const { return session_.machine.input_ran_out(); }

 private:
  struct Move {
    kcore::Successor successor;
    kcore::StepEvent event;
  };

  bool is_too_large() const {
    return graph_.states.size() > StateGraph::kMostStates || steps_ > StateGraph::kMostSteps ||
           session_.host.seconds() > deadline_ || session_.host.is_interrupted();
  }

  std::vector<Move> moves_from(const kcore::Term& state) {
    std::vector<kcore::StepEvent> events;
    std::vector<kcore::Successor> successors = session_.machine.successors(state, events);
    std::vector<Move> moves;
    moves.reserve(events.size());
    for (size_t index = 0; index < events.size(); ++index)
      moves.push_back({std::move(successors[index]), std::move(events[index])});
    return moves;
  }

  void expand(size_t number) {
    const kcore::Term state = graph_.states[number].term;
    const std::vector<Move> moves = moves_from(state);
    if (moves.empty())
      graph_.states[number].is_stuck = !stuck_cells(session_, session_.machine.configuration()).empty();
    for (const Move& move : moves) {
      if (is_too_large()) return;
      StateGraph::Edge edge = edge_from(move, graph_.states[number].output);
      graph_.states[number].edges.push_back(std::move(edge));
    }
  }

  StateGraph::Edge edge_from(Move move, std::string output) {
    StateGraph::Edge edge;
    while (true) {
      ++steps_;
      edge.steps.push_back({move.event, move.successor.output});
      output += move.successor.output;
      std::optional<Move> next = private_move_after(move);
      if (!next || edge.steps.size() == kMostStepsOfAnEdge || is_too_large()) break;
      move = std::move(*next);
    }
    edge.to = number_of(move.successor.state, output);
    return edge;
  }

  std::optional<Move> private_move_after(const Move& move) {
    if (move.event.focus.size() < session_.language.rules.layout.levels.size()) return std::nullopt;
    std::vector<Move> moves = moves_from(move.successor.state);
    std::erase_if(moves, [&](const Move& next) { return !next.event.goes_on_from(move.event); });
    if (moves.size() != 1 || reach_[moves[0].event.rewrite] != kcore::Reach::Private) return std::nullopt;
    return std::move(moves[0]);
  }

  size_t number_of(const kcore::Term& state, const std::string& output) {
    const auto [entry, is_new] = numbers_[state].emplace(output, graph_.states.size());
    if (is_new) graph_.states.push_back({state, output});
    return entry->second;
  }

  Options options_;
  StringConsole console_;
  Session session_;
  std::vector<kcore::Reach> reach_;
  double deadline_;
  size_t steps_ = 0;
  StateGraph graph_;
  std::unordered_map<kcore::Term, std::map<std::string, size_t>, kcore::TermHash> numbers_;
};

}  // namespace

std::optional<StateGraph> explore_states(Session& session) {
  const std::optional<std::string>& input = session.recording.input();
  if (!input || session.options.machine.allow_io) return std::nullopt;
  try {
    Explorer explorer(session, *input);
    std::optional<StateGraph> graph = explorer.explore();
    // Another path wants input that the run has not read.
    if (explorer.input_ran_out() && !session.machine.input_ran_out()) return std::nullopt;
    return graph;
  } catch (const std::exception&) {
    // The run itself did not go that way, so its steps are shown without a graph.
    return std::nullopt;
  }
}

}  // namespace krun
