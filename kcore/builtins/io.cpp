// K-IO and TIMER. The standard descriptors go through the Console. A failed system call gives an IOError, as in K.
#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <ctime>
#include <random>

#include "kcore/builtins/domains.hpp"
#include "kcore/builtins/state.hpp"
#include "kcore/term/sequence.hpp"

extern char** environ;

namespace kcore {
namespace {

constexpr size_t kChunk = 1 << 16;

// Those that the calls below can give.
constexpr std::pair<int, std::string_view> kErrorNames[] = {
    {EOF, "#EOF"},       {EACCES, "#EACCES"},   {EAGAIN, "#EAGAIN"},
    {EBADF, "#EBADF"},   {EBUSY, "#EBUSY"},     {EDEADLK, "#EDEADLK"},
    {EEXIST, "#EEXIST"}, {EFBIG, "#EFBIG"},     {EINTR, "#EINTR"},
    {EINVAL, "#EINVAL"}, {EIO, "#EIO"},         {EISDIR, "#EISDIR"},
    {ELOOP, "#ELOOP"},   {EMFILE, "#EMFILE"},   {ENAMETOOLONG, "#ENAMETOOLONG"},
    {ENFILE, "#ENFILE"}, {ENODEV, "#ENODEV"},   {ENOENT, "#ENOENT"},
    {ENOLCK, "#ENOLCK"}, {ENOMEM, "#ENOMEM"},   {ENOSPC, "#ENOSPC"},
    {ENXIO, "#ENXIO"},   {ENOTDIR, "#ENOTDIR"}, {EOVERFLOW, "#EOVERFLOW"},
    {EPERM, "#EPERM"},   {EPIPE, "#EPIPE"},     {EROFS, "#EROFS"},
    {ESPIPE, "#ESPIPE"}, {E2BIG, "#E2BIG"},     {ENOTEMPTY, "#ENOTEMPTY"},
};

Term io_error(const HookContext& context, int code) {
  for (const auto& [known, name] : kErrorNames) {
    if (known == code) return Term::constant(prelude_symbol(context, name));
  }
  return Term::apply(prelude_symbol(context, "#unknownIOError"), {Term::small(code)});
}

Term outcome(const HookContext& context, bool succeeded) {
  return succeeded ? empty_sequence() : io_error(context, errno);
}

// A String that is handed to the system. Every way to reach a file or a command passes through here.
std::string system_argument(const HookContext& context, const Term& text) {
  require(context.allow_io, "files, commands and the environment can be used only with --allow-io");
  require(text.bytes().find('\0') == std::string_view::npos, "the string holds a zero byte");
  return std::string(text.bytes());
}

// -1, on which system calls fail with EBADF, unless the definition opened it.
int file_argument(HookContext& context, const Term& descriptor) {
  const int64_t number = clamped(descriptor);
  return number <= INT32_MAX && number >= 0 && state_of(context).open_files.contains(number) ? number : -1;
}

bool write_all(int descriptor, std::string_view text) {
  do {
    const ssize_t count = write(descriptor, text.data(), text.size());
    if (count < 0) return false;
    text.remove_prefix(count);
  } while (!text.empty());
  return true;
}

// Stops early only at the end of the file.
bool read_up_to(int descriptor, size_t length, std::string& text) {
  for (ssize_t count = 1; count > 0 && text.size() < length;) {
    const size_t had = text.size();
    kTextBytes.check(had);
    text.resize(had + std::min(kChunk, length - had));
    count = read(descriptor, text.data() + had, text.size() - had);
    if (count < 0) return false;
    text.resize(had + count);
  }
  return true;
}

bool read_from(HookContext& context, const Term& descriptor, size_t length, std::string& text) {
  if (clamped(descriptor) != STDIN_FILENO) return read_up_to(file_argument(context, descriptor), length, text);
  std::string& unread = state_of(context).unread_input;
  if (unread.empty() && length > 0) unread = context.console.read();
  text = unread.substr(0, length);
  unread.erase(0, length);
  return true;
}

Term write_to(HookContext& context, const Term& descriptor, std::string_view text) {
  switch (clamped(descriptor)) {
    case STDOUT_FILENO: context.console.write(text); break;
    case STDERR_FILENO: context.console.write_error(text); break;
    default: return outcome(context, write_all(file_argument(context, descriptor), text));
  }
  return empty_sequence();
}

Term opened(HookContext& context, int descriptor) {
  if (descriptor < 0) return io_error(context, errno);
  state_of(context).open_files.insert(descriptor);
  return Term::small(descriptor);
}

// `mode` is fopen's.
Term open_file(HookContext& context, const Term& path, std::string_view mode) {
  const std::string name = system_argument(context, path);
  if (mode.find_first_of("rwa") != 0) return io_error(context, EINVAL);
  int flags = mode.find('+') != std::string_view::npos ? O_RDWR : mode[0] == 'r' ? O_RDONLY : O_WRONLY;
  if (mode[0] != 'r') flags |= O_CREAT | (mode[0] == 'w' ? O_TRUNC : O_APPEND);
  if (mode.find('x') != std::string_view::npos) flags |= O_EXCL;
  return opened(context, open(name.c_str(), flags | O_CLOEXEC, 0666));
}

Term make_temporary(HookContext& context, Term* in) {
  std::string path = system_argument(context, in[0]);
  Term descriptor = opened(context, mkstemp(path.data()));
  if (!descriptor.is_small()) return descriptor;
  state_of(context).temporary_files.push_back(path);
  return Term::apply(prelude_symbol(context, "#tempFile"), {Term::string(path), descriptor});
}

Term close_file(HookContext& context, Term* in) {
  const int descriptor = file_argument(context, in[0]);
  state_of(context).open_files.erase(descriptor);
  return outcome(context, close(descriptor) == 0);
}

Term get_byte(HookContext& context, Term* in) {
  std::string text;
  if (!read_from(context, in[0], 1, text)) return io_error(context, errno);
  return text.empty() ? io_error(context, EOF) : Term::small(static_cast<unsigned char>(text[0]));
}

Term put_byte(HookContext& context, Term* in) {
  return write_to(context, in[0], std::string(1, static_cast<char>(position_argument(in[1], 0xFF))));
}

Term read_text(HookContext& context, Term* in) {
  std::string text;
  return read_from(context, in[0], count_argument(in[1]), text) ? Term::string(text) : io_error(context, errno);
}

Term tell(HookContext& context, Term* in) {
  const off_t position = lseek(file_argument(context, in[0]), 0, SEEK_CUR);
  return position >= 0 ? Term::small(position) : io_error(context, errno);
}

template <int whence>
Term seek(HookContext& context, Term* in) {
  return outcome(context, lseek(file_argument(context, in[0]), clamped(in[1]), whence) >= 0);
}

template <int command>
Term lock(HookContext& context, Term* in) {
  return outcome(context, lockf(file_argument(context, in[0]), command, clamped(in[1])) == 0);
}

Term remove_file(HookContext& context, Term* in) {
  return outcome(context, unlink(system_argument(context, in[0]).c_str()) == 0);
}

Term log_to_file(HookContext& context, Term* in) {
  Term descriptor = open_file(context, in[0], "a");
  if (!descriptor.is_small()) return descriptor;
  Term written = write_to(context, descriptor, in[1].bytes());
  close_file(context, &descriptor);
  return written;
}

Term log_line(HookContext& context, Term* in) {
  context.console.write_error(std::string(in[0].bytes()) + "\n");
  return empty_sequence();
}

Term trace(HookContext& context, Term* in) {
  if (context.definition.show == nullptr) throw OutsideDomain{"this definition was given no way to print a term"};
  context.console.write_error(context.definition.show(context.definition, in[0]) + "\n");
  return empty_sequence();
}

Term start_timer(HookContext& context, Term*) {
  state_of(context).timer_start = std::chrono::steady_clock::now();
  return empty_sequence();
}

Term stop_timer(HookContext& context, Term*) {
  const auto start = std::exchange(state_of(context).timer_start, std::nullopt);
  if (!start) throw OutsideDomain{"the timer is not running"};
  const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - *start;
  context.console.write_error("timer: " + std::to_string(taken.count()) + " s\n");
  return empty_sequence();
}

// Of version 4.
Term new_uuid(HookContext&, Term*) {
  std::random_device random;
  std::string text = "xxxxxxxx-xxxx-4xxx-yxxx-xxxxxxxxxxxx";
  for (char& digit : text) {
    if (digit == 'x' || digit == 'y') digit = "0123456789abcdef"[digit == 'x' ? random() % 16 : 8 + random() % 4];
  }
  return Term::string(text);
}

// A nameless file that takes one of a command's outputs; unlike a pipe, it cannot fill up and block the command.
class Capture {
 public:
  Capture() : file_(std::tmpfile()) { require(file_ != nullptr, "no temporary file could be made"); }
  Capture(const Capture&) = delete;
  Capture& operator=(const Capture&) = delete;
  ~Capture() { std::fclose(file_); }

  int descriptor() const { return fileno(file_); }
  Term text() const {
    std::string text;
    require(lseek(descriptor(), 0, SEEK_SET) == 0 && read_up_to(descriptor(), SIZE_MAX, text),
            "the command's output could not be read");
    return Term::string(text);
  }

 private:
  std::FILE* file_;
};

Term run_command(HookContext& context, Term* in) {
  std::string words[] = {"sh", "-c", system_argument(context, in[0])};
  char* const arguments[] = {words[0].data(), words[1].data(), words[2].data(), nullptr};
  const Capture output;
  const Capture errors;
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, output.descriptor(), STDOUT_FILENO);
  posix_spawn_file_actions_adddup2(&actions, errors.descriptor(), STDERR_FILENO);
  pid_t child = 0;
  const int failure = posix_spawn(&child, "/bin/sh", &actions, nullptr, arguments, environ);
  posix_spawn_file_actions_destroy(&actions);
  int status = 0;
  if (failure != 0 || waitpid(child, &status, 0) < 0) return io_error(context, failure != 0 ? failure : errno);
  const int code = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
  return Term::apply(prelude_symbol(context, "#systemResult"), {Term::small(code), output.text(), errors.text()});
}

Term environment_variable(HookContext& context, Term* in) {
  const char* value = std::getenv(system_argument(context, in[0]).c_str());
  return value != nullptr ? Term::string(value) : empty_sequence();
}

constexpr unsigned kImpure = Hook::kImpure;

constexpr Hook kHooks[] = {
    {"IO.stdin", 0, [](HookContext&, Term*) { return Term::small(STDIN_FILENO); }},
    {"IO.stdout", 0, [](HookContext&, Term*) { return Term::small(STDOUT_FILENO); }},
    {"IO.stderr", 0, [](HookContext&, Term*) { return Term::small(STDERR_FILENO); }},
    {"IO.time", 0, [](HookContext&, Term*) { return Term::small(std::time(nullptr)); }, kImpure},
    {"IO.open", 2, [](HookContext& context, Term* in) { return open_file(context, in[0], in[1].bytes()); }, kImpure},
    {"IO.openForUpdate", 1, [](HookContext& context, Term* in) { return open_file(context, in[0], "r+"); }, kImpure},
    {"IO.mkstemp", 1, make_temporary, kImpure},
    {"IO.close", 1, close_file, kImpure},
    {"IO.getc", 1, get_byte, kImpure},
    {"IO.putc", 2, put_byte, kImpure},
    {"IO.read", 2, read_text, kImpure},
    {"IO.write", 2, [](HookContext& context, Term* in) { return write_to(context, in[0], in[1].bytes()); }, kImpure},
    {"IO.tell", 1, tell, kImpure},
    {"IO.seek", 2, seek<SEEK_SET>, kImpure},
    {"IO.seekEnd", 2, seek<SEEK_END>, kImpure},
    {"IO.lock", 2, lock<F_LOCK>, kImpure},
    {"IO.unlock", 2, lock<F_ULOCK>, kImpure},
    {"IO.remove", 1, remove_file, kImpure},
    {"IO.log", 2, log_to_file, kImpure},
    {"IO.logString", 1, log_line, kImpure},
    {"IO.traceTerm", 1, trace, kImpure},
    {"TIMER.timerStart", 0, start_timer, kImpure},
    {"TIMER.timerStop", 0, stop_timer, kImpure},
    {"STRING.uuid", 0, new_uuid, kImpure},
    {"IO.system", 1, run_command, kImpure},
    {"KREFLECTION.getenv", 1, environment_variable, kImpure},
};

}  // namespace

std::span<const Hook> io_hooks() { return kHooks; }

}  // namespace kcore
