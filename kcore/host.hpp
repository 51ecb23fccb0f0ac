// What the engine and the parser ask of the world: files, the clock, commands and interrupts. They make no system call
// for these themselves, so each front can bring a world of its own. This class as it stands is an empty world.
//
// What fails throws std::system_error, with a value of errno.
#pragma once

#include <atomic>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace kcore {

enum class FileKind : uint8_t { Missing, Regular, Folder, Other };

// It is closed when it goes.
class OpenFile {
 public:
  enum class From : uint8_t { Start, Here, End };

  virtual ~OpenFile() = default;
  // Waits for at least one byte. Gives the number of bytes, which is 0 at the end.
  virtual size_t read(std::span<char> bytes) = 0;
  virtual void write(std::string_view bytes) = 0;
  // Gives the new position.
  virtual int64_t seek(int64_t offset, From from) = 0;
  // The bytes from the present position on.
  virtual void lock(int64_t length) = 0;
  virtual void unlock(int64_t length) = 0;
  // For a caller that must know whether all was written.
  virtual void close() = 0;
};

struct TemporaryFile {
  std::string path;
  std::unique_ptr<OpenFile> file;
};

struct CommandResult {
  int status = 0;
  std::unique_ptr<OpenFile> output;
  std::unique_ptr<OpenFile> errors;
};

// A program that runs beside this one, and is talked to through its standard input and output. It is ended when it
// goes.
class Coprocess {
 public:
  virtual ~Coprocess() = default;
  // These two give false if the time was up, or if an interrupt came, before there was room or something to read.
  // The first takes from the text what it has sent, and the second adds to it.
  virtual bool send(std::string_view& text, double seconds) = 0;
  virtual bool receive(std::string& text, double seconds) = 0;
};

class Host {
 public:
  virtual ~Host() = default;

  // These two follow links, and do not throw.
  virtual FileKind kind_of(const std::string& path);
  // Absolute, as far as the path exists. Empty if that cannot be told.
  virtual std::string real_path(const std::string& path);
  // `mode` is that of fopen.
  virtual std::unique_ptr<OpenFile> open(const std::string& path, std::string_view mode);
  virtual std::unique_ptr<OpenFile> open_standard_input();
  // `pattern` ends in XXXXXX.
  virtual TemporaryFile open_temporary(const std::string& pattern);
  virtual void remove_file(const std::string& path);

  // Runs a line of the shell to its end.
  virtual CommandResult run_command(const std::string& command);
  // `words` are a program, which is looked for on the PATH, and its arguments.
  virtual std::unique_ptr<Coprocess> start_coprocess(std::span<const std::string> words);
  virtual std::optional<std::string> environment_variable(const std::string& name);
  virtual uint32_t random_bits();

  // For measuring: it never goes back.
  virtual double seconds();
  virtual int64_t seconds_since_1970();

  // A request stops a run soon, inside a function or a compiled loop too. It stands until it is cleared.
  // A signal handler may make one.
  void request_interrupt() { is_interrupted_.store(true, std::memory_order_relaxed); }
  void clear_interrupt() {
    is_interrupted_.store(false, std::memory_order_relaxed);
    clear_polled_interrupt();
  }
  bool is_interrupted() const {
    return is_interrupted_.load(std::memory_order_relaxed) || (!kHasSignals && poll_for_interrupt());
  }

 protected:
  // No signal reaches WebAssembly, so a Host there is asked instead. That can be at every step.
  virtual bool poll_for_interrupt() const { return false; }
  virtual void clear_polled_interrupt() {}

 private:
#ifdef __wasm__
  static constexpr bool kHasSignals = false;
#else
  static constexpr bool kHasSignals = true;
#endif

  std::atomic<bool> is_interrupted_ = false;
};

}  // namespace kcore
