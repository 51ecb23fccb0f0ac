// A forked process that sends messages to its parent.
#pragma once

#include <sys/types.h>

#include <csignal>
#include <cstring>
#include <functional>
#include <string>
#include <vector>

#include "krun/cli/host/message.hpp"

namespace krun {

// So that a child cannot speak for its parent.
void close_pipe(int pipe);

struct Ending {
  std::vector<Message> messages;  // those that arrived whole
  int exit_status = 0;
  int signal = 0;  // if that is what ended it

  bool was_killed() const { return signal == SIGKILL; }
  bool waited_too_long() const { return signal == SIGALRM; }  // see end_process_after
  std::string signal_name() const { return strsignal(signal); }
};

class Child {
 public:
  // Runs `work` in the new process, with the pipe to write to. It gives the exit status.
  explicit Child(const std::function<int(int pipe)>& work);
  Child(const Child&) = delete;
  Child& operator=(const Child&) = delete;
  // Ends a child that was not waited for, and its process group if it leads one.
  ~Child();

  // Waits at most this long, and gives the indices of the children that have sent something or ended.
  static std::vector<size_t> wait_for_any(const std::vector<const Child*>& children, int milliseconds);
  // Reads what has arrived, waiting for something. False when the child has closed the pipe.
  bool receive();
  // Reads the rest and waits for the end.
  Ending finish();

 private:
  pid_t id_ = 0;
  int pipe_ = -1;
  std::string received_;
};

}  // namespace krun
