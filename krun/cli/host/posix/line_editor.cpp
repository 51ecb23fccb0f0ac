#include "krun/cli/host/posix/line_editor.hpp"

#include <histedit.h>
#include <cerrno>
#include <clocale>
#include <cstdio>
#include <new>

#include "krun/cli/host/cli_host.hpp"

namespace krun {
namespace {

constexpr int kCommandsKept = 1000;

// libedit notices only a signal that interrupts its read, and so would miss one that came while it was drawing.
int read_key(EditLine* editor, wchar_t* key) {
  if (cli_host().is_interrupted()) {
    errno = EINTR;
    return -1;
  }
  el_wset(editor, EL_GETCFN, EL_BUILTIN_GETCFN);
  const int count = el_wgetc(editor, key);
  el_wset(editor, EL_GETCFN, read_key);
  return count;
}

// libedit asks for it through a plain function.
std::string present_prompt;

class Editor {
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
        editor_, EL_PROMPT, +[](EditLine*) { return present_prompt.c_str(); });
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

}  // namespace

std::string read_edited_line(const std::string& prompt) {
  static Editor editor;
  present_prompt = prompt;
  return editor.read();
}

}  // namespace krun
