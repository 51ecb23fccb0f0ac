#include "krun/tools/trace/trace_page.hpp"

#include <fmt/core.h>

#include "kparse/text/text.hpp"
#include "krun/tools/pages/page.hpp"

namespace krun {
namespace {

// The modules become one, so they need not import each other.
std::string stepper_script() {
  std::string script;
  for (const char* name : {"elements.js", "boxes.js", "cells.js", "paths.js", "graph.js", "stepper.js", "trace.js"}) {
    for (const std::string_view line : kparse::lines_of(page_file(name))) {
      if (!line.starts_with("import ")) script.append(line) += '\n';
    }
  }
  return script;
}

std::string trace_page(const Session& session, std::string_view record) {
  const kcore::Definition& definition = *session.language.definition;
  const Source& program = session.program.source;
  const std::string& language = definition.modules[definition.main_module].name;
  return fmt::format(R"({}{}<script type="application/json" id="trace">
{}
</script>
<script type="module">{}</script>
</body>
</html>
)",
                     page_head(program ? program->path() + " in " + language : language, page_file("trace.css")),
                     page_file("trace.html"), record, stepper_script());
}

}  // namespace

void write_trace_page(Session& session, RunRecord& record, uint64_t steps, std::string ending) {
  if (record.steps() < steps) {
    const std::string cut = fmt::format("the page holds the first {} of {} steps", record.steps(), steps);
    session.host.report({kcore::Severity::Note, {}, cut});
    ending = fmt::format("Here it ends: {}. After the last:\n{}", cut, ending);
  }
  session.host.write_file(session.options.steps.html_file, trace_page(session, record.finish(ending)));
}

}  // namespace krun
