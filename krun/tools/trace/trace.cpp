#include "krun/tools/trace/trace.hpp"

#include <fmt/core.h>

#include <optional>

#include "krun/tools/explain/explain.hpp"
#include "krun/tools/explain/provenance_tracker.hpp"
#include "krun/tools/trace/step_text.hpp"
#include "krun/tools/trace/trace_page.hpp"

namespace krun {
namespace {

using kcore::Stop;

class Tracer {
 public:
  explicit Tracer(Session& session)
      : session_(session),
        machine_(session.machine),
        options_(session.options.steps),
        view_(session.language, session.language.print_options(session.options).hidden),
        text_(session.language),
        map_(session.language, session.program),
        tracker_(session.language, map_),
        page_(session) {
    if (wants_page()) session.recording.copy_of_output = &output_;
  }
  Tracer(const Tracer&) = delete;
  Tracer& operator=(const Tracer&) = delete;
  ~Tracer() { session_.recording.copy_of_output = nullptr; }

  Stop run(uint64_t max_steps) {
    try {
      const Stop stop = take_steps(max_steps);
      if (wants_page()) write_page(ending(stop));
      return stop;
    } catch (const kcore::UndefinedCall& fault) {
      if (wants_page()) write_page(render(explain_undefined_call(session_, fault)));
      throw;
    } catch (const kcore::Interrupted&) {
      if (wants_page()) write_page(ending(Stop::Interrupted));
      throw;
    } catch (const kcore::Error& error) {
      if (wants_page() && !has_written_) write_page(error.what());
      throw;
    }
  }

 private:
  bool wants_page() const { return !options_.html_file.empty(); }
  bool is_recording() const { return wants_page() && !page_.is_full(); }

  Stop take_steps(uint64_t max_steps) {
    const kcore::Term configuration = machine_.configuration();
    tracker_.start(configuration);
    show(nullptr, view_.start(configuration));
    while (machine_.steps() < max_steps) {
      if (!options_.trace && !is_recording()) return machine_.run(max_steps - machine_.steps());
      const std::optional<kcore::StepEvent> step = machine_.step();
      if (!step) return session_.host.is_interrupted() ? Stop::Interrupted : Stop::Finished;
      if (is_recording()) tracker_.step(*step);
      show(&session_.language.rules.rewrites[step->rewrite].origin, view_.apply(*step));
    }
    return Stop::StepLimit;
  }

  void show(const kcore::Origin* rule, const std::vector<Change>& changes) {
    if (options_.trace) {
      session_.host.write_message(
          text_.step(std::to_string(machine_.steps()), rule ? rule_title(*rule) : "start", view_, changes));
    }
    if (!is_recording()) return;
    page_.add_step(rule, view_, changes, tracker_.latest().span, std::exchange(output_, {}));
    last_recorded_ = machine_.steps();
    if (page_.is_full()) session_.recording.copy_of_output = nullptr;
  }

  std::string ending(Stop stop) {
    if (stop == Stop::Interrupted) return "The run was interrupted.";
    if (stop == Stop::StepLimit) return "The run took as many steps as it was allowed.";
    const std::vector<kcore::Term> stuck = unfinished_computations(session_);
    return stuck.empty() ? "The run is finished." : render(explain_stuck(session_, stuck, kcore::Severity::Error));
  }

  void write_page(std::string ending) {
    has_written_ = true;
    if (last_recorded_ < machine_.steps()) {
      const std::string cut = fmt::format("the page holds the first {} of {} steps", last_recorded_, machine_.steps());
      session_.host.report({kcore::Severity::Note, {}, cut});
      ending = fmt::format("Here it ends: {}. After the last:\n{}", cut, ending);
    }
    session_.host.write_file(options_.html_file, page_.html(ending));
  }

  Session& session_;
  kcore::Machine& machine_;
  const TraceOptions& options_;
  ConfigurationView view_;
  StepText text_;
  ProgramMap map_;
  ProvenanceTracker tracker_;
  TracePage page_;
  std::string output_;
  uint64_t last_recorded_ = 0;
  bool has_written_ = false;
};

}  // namespace

Stop run_traced(Session& session, uint64_t max_steps) { return Tracer(session).run(max_steps); }

}  // namespace krun
