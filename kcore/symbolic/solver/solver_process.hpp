// Z3 as a coprocess. It is started when it is first asked something, and again after it has failed to answer.
#pragma once

#include <memory>
#include <optional>
#include <string>

#include "kcore/host.hpp"

namespace kcore::symbolic {

class SolverProcess {
 public:
  // `opening` is sent at each start.
  SolverProcess(Host& host, std::string program, std::string opening)
      : host_(host), program_(std::move(program)), opening_(std::move(opening)) {}

  void start();
  // What it prints for these commands. Nothing if it took longer, or died, or is missing. Throws Interrupted.
  std::optional<std::string> ask(const std::string& commands, double seconds);
  // Why it could not be started; empty if it could, or was not needed.
  const std::string& absence() const { return absence_; }

 private:
  std::optional<std::string> exchange(std::string_view text, double deadline);

  Host& host_;
  std::string program_;
  std::string opening_;
  std::unique_ptr<Coprocess> process_;
  bool is_new_ = true;
  bool has_answered_ = false;
  std::string absence_;
};

}  // namespace kcore::symbolic
