#include "krun/debug/prompt.hpp"

#include <histedit.h>
#include <unistd.h>

#include <cerrno>
#include <clocale>
#include <cstdio>

#include "kcore/machine/machine.hpp"
#include "krun/system/output.hpp"
#include "krun/system/watchdog.hpp"

namespace krun {
namespace {

constexpr int kCommandsKept = 1000;
constexpr const char* kPrompt = "(krun) ";

// libedit notices only a signal that interrupts its read, and so would miss one that came while it was drawing.
int read_key(EditLine* editor, wchar_t* key) {
  if (kcore::interrupt_requested != 0) {
    errno = EINTR;
    return -1;
  }
  el_wset(editor, EL_GETCFN, EL_BUILTIN_GETCFN);
  const int count = el_wgetc(editor, key);
  el_wset(editor, EL_GETCFN, read_key);
  return count;
}

}  // namespace

class Prompt::Editor {
 public:
  Editor() {
    std::setlocale(LC_CTYPE, "");
    editor_ = el_init("krun", stdin, stderr, stderr);
    if (editor_ == nullptr || history_ == nullptr) throw std::bad_alloc();
    history(history_, &event_, H_SETSIZE, kCommandsKept);
    history(history_, &event_, H_SETUNIQUE, 1);
    el_set(editor_, EL_EDITOR, "emacs");
    el_set(editor_, EL_HIST, history, history_);
    el_set(
        editor_, EL_PROMPT, +[](EditLine*) { return kPrompt; });
    // It then restores the terminal when a signal ends or suspends the process.
    el_set(editor_, EL_SIGNAL, 1);
    el_wset(editor_, EL_GETCFN, read_key);
    el_source(editor_, nullptr);
  }
  Editor(const Editor&) = delete;
  Editor& operator=(const Editor&) = delete;
  ~Editor() {
    el_end(editor_);
    history_end(history_);
  }

  // Empty at the end of the input and after a signal.
  std::string read() {
    int count = 0;
    const char* line = el_gets(editor_, &count);
    if (line == nullptr || count <= 0) return "";
    if (line[0] != '\n') history(history_, &event_, H_ENTER, line);
    return line;
  }

 private:
  EditLine* editor_ = nullptr;
  History* history_ = history_init();
  HistEvent event_{};
};

Prompt::Prompt(kcore::Console& console) : console_(console) {
  if (isatty(STDIN_FILENO) != 0) editor_ = std::make_unique<Editor>();
}

Prompt::~Prompt() = default;

std::optional<std::string> Prompt::read() {
  while (!timed_out()) {
    kcore::interrupt_requested = 0;
    flush_stdout();
    const std::string line = editor_ ? editor_->read() : console_.read();
    if (!editor_ && !line.empty()) write_stderr(kPrompt + line + (line.ends_with('\n') ? "" : "\n"));
    if (!line.empty()) return line;
    if (!editor_) break;
    write_stderr("\n");
    if (kcore::interrupt_requested == 0) break;
  }
  return std::nullopt;
}

}  // namespace krun
