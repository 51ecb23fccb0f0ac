#include "krun/web/runs.hpp"

#include <span>

#include "krun/tools/expect/output.hpp"
#include "krun/tools/explain/explain.hpp"
#include "krun/tools/fix/fixes.hpp"
#include "krun/tools/run/outcome.hpp"
#include "krun/tools/trace/chosen_run.hpp"
#include "krun/web/page_host.hpp"

namespace krun::web {
namespace {

using Json = nlohmann::json;

// More would make the page slow.
constexpr double kOutputMib = 1;
constexpr size_t kMostConfigurationBytes = 200'000;
constexpr uint64_t kMostStepsRecorded = 10'000;

bool is_blank(std::string_view text) { return kparse::trimmed(text).empty(); }

Options options_of(const Json& request) {
  Options options{.definition = request.at("definition")};
  if (request.contains("seconds")) options.limits.seconds = request["seconds"].get<double>();
  if (request.value("search", false)) {
    options.search.mode = SearchOptions::Mode::Final;
    options.machine.io = false;
  }
  return options;
}

Json messages_of(std::span<const kcore::Diagnostic> diagnostics) {
  Json messages = Json::array();
  for (const kcore::Diagnostic& message : diagnostics) messages.push_back(render(message));
  return messages;
}

class PageRun {
 public:
  explicit PageRun(const Json& request) : request_(request), options_(options_of(request)) {
    for (const auto& [name, text] : request.at("files").items()) host_.set(name, text);
  }

  Json run() {
    PageConsole console(kOutputMib, field("input"));
    Json answer;
    try {
      load();
      Session session(*language_, options_, console);
      outcome_ = run_to_end(session, console);
      answer["configuration"] = configuration_text();
      const Status ending = outcome_.status;
      const ptrdiff_t own_messages = std::ssize(outcome_.diagnostics);
      if (const std::optional<bool> holds = check_expectations(session, console.output())) answer["holds"] = *holds;
      answer["differences"] = messages_of(std::span(outcome_.diagnostics).subspan(own_messages));
      outcome_.diagnostics.erase(outcome_.diagnostics.begin() + own_messages, outcome_.diagnostics.end());
      outcome_.status = ending;
    } catch (...) {
      record_failure(outcome_, host_, options_.limits);
    }
    answer.update({{"status", name_of(outcome_.status)},
                   {"steps", outcome_.steps},
                   {"messages", messages_of(outcome_.diagnostics)}});
    return answer;
  }

  std::string record() {
    StringConsole console(kOutputMib, field("input"));
    try {
      load();
      Session session(*language_, options_, console);
      try {
        return record_chosen_run(session, request_.at("picks").get<Picks>(), kMostStepsRecorded);
      } catch (const kcore::UndefinedCall& fault) {
        outcome_.diagnostics.push_back(explain_undefined_call(session, fault));
      }
    } catch (...) {
      record_failure(outcome_, host_, options_.limits);
    }
    return text_of({{"messages", messages_of(outcome_.diagnostics)}});
  }

 private:
  const std::string& field(const char* name) const { return request_.at(name).get_ref<const std::string&>(); }

  void load() {
    language_ = load_language(host_, options_);
    // The page always has a program, if only an empty one.
    if (language_->variable_sort("$PGM") || !is_blank(field("program")))
      options_.program_text = kparse::make_source(field("programName"), field("program"));
  }

  std::string configuration_text() const {
    std::string text = outcome_.search_text;
    if (outcome_.configuration)
      text = language_->printer.print(outcome_.configuration, {.max_length = kMostConfigurationBytes});
    return text.size() < kMostConfigurationBytes ? text : text.substr(0, kMostConfigurationBytes) + " ...";
  }

  // Nothing if there is none, or if the run did not come to an end.
  std::optional<bool> check_expectations(const Session& session, std::string_view output) {
    const bool expects_cells = !is_blank(field("expectation"));
    // A search leaves the output in its cell.
    const bool expects_output = !is_blank(field("output")) && options_.machine.io;
    if ((!expects_cells && !expects_output) || outcome_.status == Status::Limit || outcome_.status == Status::Error)
      return std::nullopt;
    if (expects_cells) {
      if (!outcome_.configuration && outcome_.stuck) return false;
      const ExpectedFile expected(*language_, kparse::make_source("expected cells", field("expectation")),
                                  options_.search);
      apply_expectation(outcome_, expected, session, output);
    }
    if (expects_output) {
      kcore::Diagnostics differences = output_differences(field("output"), kparse::decode_text(output));
      if (!differences.empty()) outcome_.end(Status::Mismatch, kMismatch, std::move(differences));
    }
    return outcome_.status != Status::Mismatch;
  }

  const Json& request_;
  Options options_;
  EmptyFolder folder_;
  PageHost host_{folder_, options_.limits.seconds};
  std::unique_ptr<Language> language_;
  Outcome outcome_;
};

}  // namespace

std::string text_of(const Json& value) { return value.dump(-1, ' ', false, Json::error_handler_t::replace); }
std::string run_for_page(const Json& request) { return text_of(PageRun(request).run()); }
std::string record_for_page(const Json& request) { return PageRun(request).record(); }

}  // namespace krun::web
