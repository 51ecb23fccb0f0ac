#include "kcore/symbolic/solver/solver_process.hpp"

#include <array>
#include <system_error>

#include "kcore/machine/machine.hpp"

namespace kcore::symbolic {
namespace {

constexpr std::string_view kEnd = "end-of-answer";

}  // namespace

void SolverProcess::start() {
  if (process_ || !absence_.empty()) return;
  try {
    process_ = host_.start_coprocess(std::array<std::string, 2>{program_, "-in"});
    is_new_ = true;
  } catch (const std::system_error& failure) {
    absence_ = failure.code().message();
  }
}

std::optional<std::string> SolverProcess::ask(const std::string& commands, double seconds) {
  start();
  if (!process_) return std::nullopt;
  std::optional<std::string> answer;
  try {
    const std::string opening = std::exchange(is_new_, false) ? opening_ : "";
    answer = exchange(opening + commands + "(echo \"" + std::string(kEnd) + "\")\n", host_.seconds() + seconds);
  } catch (const std::system_error&) {
    // One that dies at its first question will not do better next time.
    if (!has_answered_) absence_ = "it ends without an answer";
  }
  has_answered_ |= answer.has_value();
  if (!answer) process_.reset();
  if (host_.is_interrupted()) throw Interrupted();
  return answer;
}

std::optional<std::string> SolverProcess::exchange(std::string_view text, double deadline) {
  std::string answer;
  while (!answer.ends_with('\n') || answer.find(kEnd) == std::string::npos) {
    const double left = deadline - host_.seconds();
    if (left <= 0 || host_.is_interrupted()) return std::nullopt;
    text.empty() ? process_->receive(answer, left) : process_->send(text, left);
  }
  return answer.substr(0, answer.find(kEnd));
}

}  // namespace kcore::symbolic
