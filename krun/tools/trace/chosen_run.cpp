#include "krun/tools/trace/chosen_run.hpp"

#include <fmt/core.h>

#include "krun/tools/explain/explain.hpp"
#include "krun/tools/trace/run_record.hpp"

namespace krun {
namespace {

constexpr size_t kMostChoicesOffered = 20;

struct Offer {
  std::vector<kcore::Successor> successors;
  std::vector<kcore::StepEvent> events;
};

// Empty unless there are several steps. It leaves the threads their turns.
Offer offer_of(Session& session) {
  kcore::Machine& machine = session.machine;
  const std::shared_ptr<const kcore::Checkpoint> here = machine.checkpoint();
  Offer offer;
  session.recording.muted = true;
  try {
    offer.successors = machine.successors(machine.state(), offer.events);
  } catch (const kcore::UndefinedCall&) {
    // The run may well go another way.
  }
  session.recording.muted = false;
  machine.restore(*here);
  offer.events.resize(offer.successors.size() > 1 ? std::min(offer.successors.size(), kMostChoicesOffered) : 0);
  return offer;
}

std::string take_chosen_steps(Session& session, RunRecord& record, const Picks& picks, uint64_t max_steps) {
  kcore::Machine& machine = session.machine;
  while (record.steps() < max_steps && !record.is_full() && !session.host.is_interrupted()) {
    const Offer offer = offer_of(session);
    const auto pick = picks.find(record.steps() + 1);
    if (pick != picks.end() && pick->second < offer.events.size()) {
      machine.take(offer.successors[pick->second]);
      record.add_step(offer.events[pick->second], offer.events);
    } else if (const std::optional<kcore::StepEvent> step = machine.step()) {
      record.add_step(*step, offer.events);
    } else if (!session.host.is_interrupted()) {
      return ending_of(session, kcore::Stop::Finished);
    }
  }
  return fmt::format("The stepper holds the first {} steps of this run.", record.steps());
}

}  // namespace

std::string record_chosen_run(Session& session, const Picks& picks, uint64_t max_steps) {
  session.start();
  RunRecord record(session);
  try {
    return record.finish(take_chosen_steps(session, record, picks, max_steps));
  } catch (const kcore::UndefinedCall& fault) {
    return record.finish(render(explain_undefined_call(session, fault)));
  } catch (const kcore::Interrupted&) {
    return record.finish("The next step takes too long.");
  } catch (const kcore::Error& error) {
    return record.finish(error.what());
  }
}

}  // namespace krun
