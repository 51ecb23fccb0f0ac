#pragma once

#include <optional>
#include <string>

#include "kcore/builtins/hook.hpp"
#include "kparse/text/text.hpp"
#include "krun/session/host.hpp"

namespace krun {

// A console that holds a run to its limit on output, and can keep what was written.
class RunConsole : public kcore::Console {
 public:
  // Past the limit, these write what fits and throw an Error of the kind Limit.
  void write(std::string_view text) final;
  void write_error(std::string_view text) final;
  // Counts the printed configuration against the limit; throws if it does not fit.
  void charge(size_t size);

  const std::string& output() const { return output_; }
  void keep_output() { keep_output_ = true; }
  // How many more bytes may be written.
  size_t room() const { return room_; }
  // Drops all that is written from now on.
  void mute() { muted_ = true; }

 protected:
  RunConsole(std::optional<double> limit_mib, bool keep_output);
  virtual void pass_on(std::string_view text, bool is_error) = 0;

 private:
  std::optional<double> limit_mib_;
  size_t room_;
  bool keep_output_;
  bool muted_ = false;
  std::string output_;
};

// The user's own streams.
class HostConsole final : public RunConsole {
 public:
  HostConsole(Host& host, std::optional<double> limit_mib, bool keep_output)
      : RunConsole(limit_mib, keep_output), host_(host) {}
  std::string read() override;

 private:
  void pass_on(std::string_view text, bool is_error) override;

  Host& host_;
  kparse::TextDecoder decoder_;
  std::string decoded_;
  std::string_view unread_;
  bool at_end_ = false;
};

// Reads from a string and only keeps what is written.
class StringConsole final : public RunConsole {
 public:
  StringConsole(std::optional<double> limit_mib, std::string_view input) : RunConsole(limit_mib, true), input_(input) {}
  std::string read() override;

 private:
  void pass_on(std::string_view, bool) override {}

  std::string_view input_;
};

}  // namespace krun
