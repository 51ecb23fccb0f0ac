// A forked process that sends messages to its parent.
#pragma once

#include <sys/types.h>

#include <functional>
#include <string>
#include <vector>

namespace krun {

using Message = std::vector<std::string>;

// The bytes to write to the pipe.
std::string encode(const Message& message);

struct Ending {
  std::vector<Message> messages;  // those that arrived whole
  int exit_status = 0;
  int signal = 0;  // if that is what ended it
};

class Child {
 public:
  // Runs `work` in the new process, with the pipe to write to.
  explicit Child(const std::function<void(int pipe)>& work);
  Child(const Child&) = delete;
  Child& operator=(const Child&) = delete;
  // Ends a child that was not waited for, and its process group if it leads one.
  ~Child();

  int pipe() const { return pipe_; }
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
