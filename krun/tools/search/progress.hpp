#pragma once

#include <cstddef>
#include <functional>
#include <string>

#include "krun/session/host.hpp"

namespace krun {

// A line that says how far a long search or proof has come. It is wiped at the end.
class Progress {
 public:
  explicit Progress(Host& host) : host_(host), start_(host.seconds()) {}
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress();

  void update(size_t states);
  // It asks for the line only when one is due.
  void show(const std::function<std::string()>& line);

 private:
  Host& host_;
  double start_;
  double shown_at_ = 0;
};

}  // namespace krun
