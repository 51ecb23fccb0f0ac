#include "kparse/print/text_writer.hpp"

#include <algorithm>

#include "kparse/print/color.hpp"

namespace kparse {
namespace {

// Text with the white space between words held back until the next word, so that none is doubled or left at an end.
class Page {
 public:
  void space() { gap_ = true; }
  void newline() { ++newlines_; }
  void indent(int by) { indent_ += by; }
  // Takes back the line of something that is left out.
  void drop_line() { newlines_ = std::max(newlines_ - 1, 0); }
  size_t size() const { return text_.size(); }
  std::string take() { return std::move(text_); }

  void write(std::string_view word, std::string_view color = {}) {
    if (word.empty()) return;
    if (newlines_ > 0 && !text_.empty()) {
      text_.append(newlines_, '\n').append(2 * std::clamp(indent_, 0, kMaxIndent), ' ');
    } else if (gap_ && !text_.empty()) {
      text_ += ' ';
    }
    gap_ = false;
    newlines_ = 0;
    text_.append(color).append(word).append(color.empty() ? "" : kNoColor);
  }

  // Neighbours that are left out share their dots.
  void elide() {
    if (!text_.ends_with("...")) write("...");
  }

 private:
  static constexpr int kMaxIndent = 60;  // keeps the size of the text in step with the size of the term

  std::string text_;
  int indent_ = 0;
  int newlines_ = 0;
  bool gap_ = false;
};

class TextWriter {
 public:
  TextWriter(Phraser& phraser, const TextOptions& options)
      : phraser_(phraser), notation_(phraser.notation()), options_(options) {}

  std::string write(Subject subject) {
    begin(phraser_.phrase(std::move(subject)), {}, 0);
    while (!frames_.empty() && page_.size() <= options_.max_length) step();
    return page_.take();
  }

 private:
  struct Frame {
    const Form* form = nullptr;
    std::vector<Subject> arguments;
    const Form* bracketed = nullptr;  // if `form` is a bracket, `arguments` belong to this form inside it
    Place place;
    size_t depth = 0;
    uint32_t next_piece = 0;
    uint32_t next_argument = 0;  // of a form that repeats
    uint32_t next_color = 0;
    std::string_view text_color;
  };

  void begin(Phrase phrase, const Place& place, size_t depth) {
    const Form& form = *phrase.form;
    const kcore::Signature& signature = notation_.definition().signature;
    if (form.role == Form::Role::Atom) {
      if (phrase.shows_sort) phrase.text += ":" + signature.name(phrase.sort);
      return page_.write(phrase.text);
    }
    if (depth >= options_.max_depth && !phrase.arguments.empty()) return page_.elide();
    Frame frame{.form = &form, .arguments = std::move(phrase.arguments), .place = place, .depth = depth};
    if (needs_brackets(signature, form, place)) {
      const Form* bracket = notation_.bracket(form.sort, place.sort());
      if (!bracket && !options_.own_brackets_only) bracket = &notation_[Construct::Parentheses];
      if (bracket) frame.bracketed = std::exchange(frame.form, bracket);
    }
    frames_.push_back(std::move(frame));
  }

  void step() {
    Frame& frame = frames_.back();
    const Pieces& pieces = frame.form->pieces(options_.spacing);
    if (frame.next_piece == pieces.size()) return frames_.pop_back();
    const Piece& piece = pieces[frame.next_piece++];
    switch (piece.kind) {
      case Piece::Kind::Text: return page_.write({&piece.text, 1}, frame.text_color);
      case Piece::Kind::Space: return page_.space();
      case Piece::Kind::Newline: return options_.multiline ? page_.newline() : page_.space();
      case Piece::Kind::Indent: return page_.indent(1);
      case Piece::Kind::Dedent: return page_.indent(-1);
      case Piece::Kind::NextColor: frame.text_color = next_color(frame); return;
      case Piece::Kind::NoColor: frame.text_color = {}; return;
      case Piece::Kind::Item:
        const Form::Item& item = frame.form->items[piece.item];
        if (item.is_argument()) return begin_argument(piece.item, frame.next_piece == pieces.size());
        return page_.write(item.text, next_color(frame));
    }
  }

  void begin_argument(uint32_t item, bool ends_frame) {
    Frame& frame = frames_.back();
    if (frame.bracketed) {
      Frame inner{.form = frame.bracketed, .arguments = frame.arguments, .depth = frame.depth};
      return frames_.push_back(std::move(inner));
    }
    const Form& form = *frame.form;
    const size_t index = form.repeats ? frame.next_argument++ : form.items[item].argument;
    const bool is_last = index + 1 >= frame.arguments.size();
    if (form.repeats && ends_frame && !is_last) {
      frame.next_piece = 1;
      ends_frame = false;
    }
    if (index >= frame.arguments.size() || frame.arguments[index].is_absent()) return page_.drop_line();

    Phrase argument = phraser_.phrase(frame.arguments[index]);
    const Place place = place_within(frame.place, form, item, is_last, options_.brackets);
    // The rest of a list or of a computation is late rather than deep.
    const size_t depth = frame.depth + (form.repeats || (ends_frame && argument.form == &form) ? 0 : 1);
    if (ends_frame) frames_.pop_back();
    begin(std::move(argument), place, depth);
  }

  std::string_view next_color(Frame& frame) const {
    const std::vector<std::string>& colors = frame.form->colors;
    if (!options_.color || colors.empty()) return {};
    return colors[std::min<size_t>(frame.next_color++, colors.size() - 1)];
  }

  Phraser& phraser_;
  const Notation& notation_;
  const TextOptions& options_;
  std::vector<Frame> frames_;
  Page page_;
};

}  // namespace

std::string write_text(Phraser& phraser, Subject subject, const TextOptions& options) {
  return TextWriter(phraser, options).write(std::move(subject));
}

}  // namespace kparse
