// Stand-ins that keep the program linking until each part defines its entry point.
#include "krun/commands.hpp"

namespace krun {
namespace {
[[noreturn]] void missing() { throw kcore::Error({}, "this part of krun is not built yet"); }
}  // namespace

[[gnu::weak]] int check_command(const Options&) { missing(); }
[[gnu::weak]] std::string export_latex(const Options&) { missing(); }
[[gnu::weak]] std::string export_html(const Options&) { missing(); }
[[gnu::weak]] std::string export_maude(const Options&) { missing(); }
[[gnu::weak]] SearchOutcome run_search(Session&) { missing(); }
[[gnu::weak]] std::string match_pattern(Session&, const kcore::Term&) { missing(); }
[[gnu::weak]] kcore::Stop run_seeded(Session&, uint64_t, uint64_t&) { missing(); }
[[gnu::weak]] kcore::Stop run_traced(Session&, uint64_t) { missing(); }
[[gnu::weak]] kcore::Stop run_debugger(Session&, uint64_t) { missing(); }
[[gnu::weak]] int watch_command(const Options&, const std::function<int()>&) { missing(); }

[[gnu::weak]] kcore::Diagnostic explain_stuck(Session& session, const std::vector<kcore::Term>& computations,
                                              kcore::Severity severity) {
  return {severity, {}, "the run is stuck on " + session.language.printer.brief(computations[0], 200)};
}

[[gnu::weak]] kcore::Diagnostic explain_undefined_call(Session& session, const kcore::UndefinedCall& fault) {
  const std::string call = session.language.printer.brief(fault.call, 200);
  return {kcore::Severity::Error, fault.caller,
          fault.reason.empty() ? "no rule matches the call " + call : fault.reason + " in " + call};
}

}  // namespace krun
