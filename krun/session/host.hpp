// What a session and the tools ask of their front, beyond what the engine does. This class as it stands has no user:
// it drops all that is written, and has no limits and no plug-ins.
#pragma once

#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "kcore/host.hpp"
#include "kcore/model/diagnostic.hpp"
#include "krun/plugin.h"

namespace krun {

class Host : public kcore::Host {
 public:
  // The paths of what a folder holds, in order. Empty if it cannot be read.
  virtual std::vector<std::string> entries_of(const std::string& /*folder*/) { return {}; }
  // Writes the whole file or leaves the old one; "-" is the user's output. Throws kcore::Error.
  virtual void write_file(const std::string& path, std::string_view /*text*/) {
    throw kcore::Error({}, "cannot write " + path);
  }

  // The program's own output, which may be held back until it is flushed.
  virtual void write_output(std::string_view /*text*/) {}
  virtual void flush_output() {}
  // Text for the user that is no part of the result, such as a trace.
  virtual void write_message(std::string_view /*text*/) {}
  virtual void report(const kcore::Diagnostic& /*diagnostic*/) {}
  virtual bool messages_have_color() { return false; }
  // One line that replaces the last. An empty one wipes it.
  virtual void show_progress(std::string_view /*line*/) noexcept {}

  // Whether standard input has something to read, or has ended, within this time.
  virtual bool wait_for_input(double /*seconds*/) { return true; }
  virtual bool input_is_terminal() { return false; }
  // Lets the user type a line on that terminal. Empty at the end of the input, and after an interrupt.
  virtual std::string edit_line(const std::string& /*prompt*/) { return ""; }

  // Why the last interrupt, or the last std::bad_alloc, came.
  virtual bool timed_out() { return false; }
  virtual bool memory_limit_was_reached() { return false; }

  virtual bool can_load_plugins() { return false; }
  // Where the installed ones are.
  virtual std::string plugin_folder() { return ""; }
  // It stays loaded. Throws std::runtime_error with the reason.
  virtual const krun_plugin* load_plugin(const std::string& /*path*/) {
    throw std::runtime_error("there are no plug-ins here");
  }
};

}  // namespace krun
