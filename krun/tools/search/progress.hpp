#pragma once

#include <cstddef>
#include "krun/session/host.hpp"

namespace krun {

// A line that counts the states of a long search. It is wiped at the end.
class Progress {
 public:
  explicit Progress(Host& host) : host_(host), start_(host.seconds()) {}
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress();

  void update(size_t states);

 private:
  Host& host_;
  double start_;
  double shown_at_ = 0;
};

}  // namespace krun
