#include "krun/cli/grade/result_message.hpp"

#include <fmt/core.h>

#include "krun/tools/grade/judge.hpp"

namespace krun {
namespace {

// In the order of the message. After them come the numbers.
template <class Result>
auto texts_of(Result& result) {
  return std::array{&result.message,
                    &result.details,
                    &result.gist,
                    &result.configuration.wanted,
                    &result.configuration.actual,
                    &result.output.wanted,
                    &result.output.actual,
                    &result.fired};
}

}  // namespace

Message to_message(const char* kind, const CaseResult& result) {
  constexpr double kMicroseconds = 1e6;
  Message message = {kind};
  for (const std::string* text : texts_of(result)) message.push_back(*text);
  message.push_back(std::to_string(static_cast<int>(result.verdict)));
  message.push_back(std::to_string(static_cast<uint64_t>(result.seconds * kMicroseconds)));
  message.push_back(std::to_string(result.steps));
  for (const auto& [cell, count] : result.census) message.insert(message.end(), {cell, std::to_string(count)});
  return message;
}

CaseResult to_result(const Message& message) {
  constexpr double kMicrosecond = 1e-6;
  CaseResult result;
  auto field = message.begin() + 1;
  for (std::string* text : texts_of(result)) *text = *field++;
  result.verdict = static_cast<Verdict>(std::stoi(*field++));
  result.seconds = static_cast<double>(std::stoull(*field++)) * kMicrosecond;
  result.steps = std::stoull(*field++);
  for (; field != message.end(); field += 2) result.census[field[0]] = std::stoull(field[1]);
  return result;
}

CaseResult sudden_end(const Ending& ending) {
  const bool waited = ending.waited_too_long();
  const std::string how = ending.signal != 0 ? ending.signal_name() : fmt::format("status {}", ending.exit_status);
  const std::string message = waited ? "the time limit was reached while waiting" : "the process ended early: " + how;
  return failure(waited || ending.was_killed() ? Verdict::Limit : Verdict::Error,
                 {{kcore::Severity::Error, {}, message}});
}

SubmissionResult submission_result(const Suite& suite, const Ending& ending) {
  SubmissionResult result;
  for (const Message& message : ending.messages) {
    const std::string& kind = message[0];
    if (kind == kNextCase) {
      result.cases.push_back(to_result(message));
    } else if (kind == kChoices) {
      result.file = message[1];
      result.notes.assign(message.begin() + 2, message.end());
    } else if (kind == kCoverage) {
      result.rule_count = std::stoul(message[1]);
      result.unfired_rules.assign(message.begin() + 2, message.end());
    } else {
      result.progress = kind == kNoFile ? Progress::NoFile : Progress::NotLoaded;
      result.cases.resize(suite.cases.size(), to_result(message));
    }
  }
  if (result.cases.size() != suite.cases.size()) result.cases.resize(suite.cases.size(), sudden_end(ending));
  return result;
}

}  // namespace krun
