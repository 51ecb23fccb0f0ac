#include "krun/tools/trace/trace.hpp"

#include <optional>

#include "krun/tools/explain/explain.hpp"
#include "krun/tools/trace/run_record.hpp"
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
        text_(session.language) {
    if (!options_.html_file.empty()) record_ = std::make_unique<RunRecord>(session);
  }

  Stop run(uint64_t max_steps) {
    try {
      const Stop stop = take_steps(max_steps);
      if (record_) write_page(ending_of(session_, stop));
      return stop;
    } catch (const kcore::UndefinedCall& fault) {
      if (record_) write_page(render(explain_undefined_call(session_, fault)));
      throw;
    } catch (const kcore::Interrupted&) {
      if (record_) write_page(ending_of(session_, Stop::Interrupted));
      throw;
    } catch (const kcore::Error& error) {
      if (record_) write_page(error.what());
      throw;
    }
  }

 private:
  bool is_recording() const { return record_ && !record_->is_full(); }

  Stop take_steps(uint64_t max_steps) {
    if (options_.trace) print("start", view_.start(machine_.configuration()));
    while (machine_.steps() < max_steps) {
      if (!options_.trace && !is_recording()) return machine_.run(max_steps - machine_.steps());
      const std::optional<kcore::StepEvent> step = machine_.step();
      if (!step) return session_.host.is_interrupted() ? Stop::Interrupted : Stop::Finished;
      if (options_.trace) print(rule_title(session_.language.rules.rewrites[step->rewrite].origin), view_.apply(*step));
      if (is_recording()) record_->add_step(*step);
    }
    return Stop::StepLimit;
  }

  void print(std::string_view title, const std::vector<Change>& changes) {
    session_.host.write_message(text_.step(std::to_string(machine_.steps()), title, view_, changes));
  }

  void write_page(std::string ending) {
    const std::unique_ptr<RunRecord> record = std::move(record_);
    write_trace_page(session_, *record, machine_.steps(), std::move(ending));
  }

  Session& session_;
  kcore::Machine& machine_;
  const TraceOptions& options_;
  ConfigurationView view_;
  StepText text_;
  std::unique_ptr<RunRecord> record_;  // until the page is written
};

}  // namespace

Stop run_traced(Session& session, uint64_t max_steps) { return Tracer(session).run(max_steps); }

}  // namespace krun
