// K-IO and TIMER. The standard descriptors go through the Console, and all else through the Host.
// What fails there gives an IOError, as in K.

#include <cerrno>
#include <cstdio>
#include <system_error>

#include "kcore/builtins/domains.hpp"
#include "kcore/builtins/state.hpp"
#include "kcore/term/sequence.hpp"

namespace kcore {
namespace {

constexpr size_t kChunk = 1 << 16;
constexpr int64_t kInput = 0;
constexpr int64_t kOutput = 1;
constexpr int64_t kErrorOutput = 2;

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

template <HookFunction kFunction>
Term or_io_error(HookContext& context, Term* in) {
  try {
    return kFunction(context, in);
  } catch (const std::system_error& error) {
    return io_error(context, error.code().value());
  }
}

// A String that is handed to the system. Every way to reach a file or a command passes through here.
std::string system_argument(const HookContext& context, const Term& text) {
  require(context.allow_io, "files, commands and the environment can be used only with --allow-io");
  require(text.bytes().find('\0') == std::string_view::npos, "the string holds a zero byte");
  return std::string(text.bytes());
}

OpenFile& file_argument(HookContext& context, const Term& descriptor) {
  const auto& files = state_of(context).open_files;
  const auto found = files.find(clamped(descriptor));
  if (found == files.end()) throw std::system_error(EBADF, std::generic_category());
  return *found->second;
}

// Stops early only at the end of the file.
std::string read_up_to(OpenFile& file, size_t length) {
  std::string text;
  for (size_t count = 1; count > 0 && text.size() < length;) {
    const size_t had = text.size();
    kTextBytes.check(had);
    text.resize(had + std::min(kChunk, length - had));
    count = file.read(std::span(text).subspan(had));
    text.resize(had + count);
  }
  return text;
}

std::string read_from(HookContext& context, const Term& descriptor, size_t length) {
  if (clamped(descriptor) != kInput) return read_up_to(file_argument(context, descriptor), length);
  std::string& unread = state_of(context).unread_input;
  if (unread.empty() && length > 0) unread = context.console.read();
  std::string text = unread.substr(0, length);
  unread.erase(0, length);
  return text;
}

Term write_to(HookContext& context, const Term& descriptor, std::string_view text) {
  switch (clamped(descriptor)) {
    case kOutput: context.console.write(text); break;
    case kErrorOutput: context.console.write_error(text); break;
    default: file_argument(context, descriptor).write(text);
  }
  return empty_sequence();
}

// The lowest that is free, as on Unix.
Term descriptor_for(HookContext& context, std::unique_ptr<OpenFile> file) {
  auto& files = state_of(context).open_files;
  int64_t descriptor = kErrorOutput + 1;
  while (files.contains(descriptor)) ++descriptor;
  files.emplace(descriptor, std::move(file));
  return Term::small(descriptor);
}

Term open_file(HookContext& context, Term* in) {
  return descriptor_for(context, context.host.open(system_argument(context, in[0]), in[1].bytes()));
}

Term open_for_update(HookContext& context, Term* in) {
  return descriptor_for(context, context.host.open(system_argument(context, in[0]), "r+"));
}

Term make_temporary(HookContext& context, Term* in) {
  TemporaryFile made = context.host.open_temporary(system_argument(context, in[0]));
  state_of(context).temporary_files.push_back(made.path);
  return Term::apply(prelude_symbol(context, "#tempFile"),
                     {Term::string(made.path), descriptor_for(context, std::move(made.file))});
}

Term close_file(HookContext& context, Term* in) {
  OpenFile& file = file_argument(context, in[0]);
  const auto entry = state_of(context).open_files.extract(clamped(in[0]));
  file.close();
  return empty_sequence();
}

Term get_byte(HookContext& context, Term* in) {
  const std::string text = read_from(context, in[0], 1);
  return text.empty() ? io_error(context, EOF) : Term::small(static_cast<unsigned char>(text[0]));
}

Term put_byte(HookContext& context, Term* in) {
  return write_to(context, in[0], std::string(1, static_cast<char>(position_argument(in[1], 0xFF))));
}

Term read_text(HookContext& context, Term* in) {
  return Term::string(read_from(context, in[0], count_argument(in[1])));
}

Term write_text(HookContext& context, Term* in) { return write_to(context, in[0], in[1].bytes()); }

Term tell(HookContext& context, Term* in) {
  return Term::small(file_argument(context, in[0]).seek(0, OpenFile::From::Here));
}

template <OpenFile::From kFrom>
Term seek(HookContext& context, Term* in) {
  file_argument(context, in[0]).seek(clamped(in[1]), kFrom);
  return empty_sequence();
}

Term lock(HookContext& context, Term* in) {
  file_argument(context, in[0]).lock(clamped(in[1]));
  return empty_sequence();
}

Term unlock(HookContext& context, Term* in) {
  file_argument(context, in[0]).unlock(clamped(in[1]));
  return empty_sequence();
}

Term remove_file(HookContext& context, Term* in) {
  context.host.remove_file(system_argument(context, in[0]));
  return empty_sequence();
}

Term log_to_file(HookContext& context, Term* in) {
  context.host.open(system_argument(context, in[0]), "a")->write(in[1].bytes());
  return empty_sequence();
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
  state_of(context).timer_start = context.host.seconds();
  return empty_sequence();
}

Term stop_timer(HookContext& context, Term*) {
  const auto start = std::exchange(state_of(context).timer_start, std::nullopt);
  if (!start) throw OutsideDomain{"the timer is not running"};
  context.console.write_error("timer: " + std::to_string(context.host.seconds() - *start) + " s\n");
  return empty_sequence();
}

// Of version 4.
Term new_uuid(HookContext& context, Term*) {
  const auto random = [&] { return context.host.random_bits(); };
  std::string text = "xxxxxxxx-xxxx-4xxx-yxxx-xxxxxxxxxxxx";
  for (char& digit : text) {
    if (digit == 'x' || digit == 'y') digit = "0123456789abcdef"[digit == 'x' ? random() % 16 : 8 + random() % 4];
  }
  return Term::string(text);
}

Term run_command(HookContext& context, Term* in) {
  const CommandResult result = context.host.run_command(system_argument(context, in[0]));
  return Term::apply(prelude_symbol(context, "#systemResult"),
                     {Term::small(result.status), Term::string(read_up_to(*result.output, SIZE_MAX)),
                      Term::string(read_up_to(*result.errors, SIZE_MAX))});
}

Term environment_variable(HookContext& context, Term* in) {
  const std::optional<std::string> value = context.host.environment_variable(system_argument(context, in[0]));
  return value ? Term::string(*value) : empty_sequence();
}

constexpr unsigned kImpure = Hook::kImpure;

constexpr Hook kHooks[] = {
    {"IO.stdin", 0, [](HookContext&, Term*) { return Term::small(kInput); }},
    {"IO.stdout", 0, [](HookContext&, Term*) { return Term::small(kOutput); }},
    {"IO.stderr", 0, [](HookContext&, Term*) { return Term::small(kErrorOutput); }},
    {"IO.time", 0, [](HookContext& context, Term*) { return Term::small(context.host.seconds_since_1970()); }, kImpure},
    {"IO.open", 2, or_io_error<open_file>, kImpure},
    {"IO.openForUpdate", 1, or_io_error<open_for_update>, kImpure},
    {"IO.mkstemp", 1, or_io_error<make_temporary>, kImpure},
    {"IO.close", 1, or_io_error<close_file>, kImpure},
    {"IO.getc", 1, or_io_error<get_byte>, kImpure},
    {"IO.putc", 2, or_io_error<put_byte>, kImpure},
    {"IO.read", 2, or_io_error<read_text>, kImpure},
    {"IO.write", 2, or_io_error<write_text>, kImpure},
    {"IO.tell", 1, or_io_error<tell>, kImpure},
    {"IO.seek", 2, or_io_error<seek<OpenFile::From::Start>>, kImpure},
    {"IO.seekEnd", 2, or_io_error<seek<OpenFile::From::End>>, kImpure},
    {"IO.lock", 2, or_io_error<lock>, kImpure},
    {"IO.unlock", 2, or_io_error<unlock>, kImpure},
    {"IO.remove", 1, or_io_error<remove_file>, kImpure},
    {"IO.log", 2, or_io_error<log_to_file>, kImpure},
    {"IO.logString", 1, log_line, kImpure},
    {"IO.traceTerm", 1, trace, kImpure},
    {"TIMER.timerStart", 0, start_timer, kImpure},
    {"TIMER.timerStop", 0, stop_timer, kImpure},
    {"STRING.uuid", 0, new_uuid, kImpure},
    {"IO.system", 1, or_io_error<run_command>, kImpure},
    {"KREFLECTION.getenv", 1, environment_variable, kImpure},
};

}  // namespace

std::span<const Hook> io_hooks() { return kHooks; }

}  // namespace kcore
