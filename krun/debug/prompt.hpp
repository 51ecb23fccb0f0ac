#pragma once

#include <memory>
#include <optional>
#include <string>

#include "kcore/builtins/hook.hpp"

namespace krun {

// Reads commands from standard input: with editing and history on a terminal, and otherwise line by line.
class Prompt {
 public:
  explicit Prompt(kcore::Console& console);
  ~Prompt();

  // Nothing at the end of the input. Ctrl-C drops the line and asks again.
  std::optional<std::string> read();

 private:
  class Editor;
  kcore::Console& console_;
  std::unique_ptr<Editor> editor_;
};

}  // namespace krun
