#include "kparse/print/kast_writer.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>

#include "kcore/builtins/literals.hpp"
#include "kcore/term/utf8.hpp"

namespace kparse {
namespace {

struct KastSyntax {
  static std::string atom(const std::string& text, const std::string& sort) {
    return fmt::format("#token({},{})", kcore::quote_string(text), kcore::quote_string(sort));
  }
  static std::string variable(const std::string& name) { return name; }

  static std::string open(const Form& form, size_t arity) {
    if (form.role == Form::Role::Sequence) return arity == 0 ? ".K" : "";
    return label(form.label) + (arity == 0 ? "(.KList" : "(");
  }
  static std::string_view between(const Form& form) { return form.role == Form::Role::Sequence ? "~>" : ","; }
  static std::string_view close(const Form& form) { return form.role == Form::Role::Sequence ? "" : ")"; }

  static std::string label(const std::string& name) {
    const auto is_plain = [](unsigned char character) { return std::isalnum(character); };
    const bool starts_well = !name.empty() && (name[0] == '#' || std::islower(static_cast<unsigned char>(name[0])));
    if (starts_well && std::all_of(name.begin() + 1, name.end(), is_plain) && name != "#token") return name;
    std::string quoted = "`";
    for (const char character : name) {
      if (character == '`' || character == '\\') quoted += '\\';
      quoted += character;
    }
    return quoted + '`';
  }
};

// Written by hand, because a JSON library recurses on the depth of its value.
template <int kVersion>
struct JsonSyntax {
  static std::string atom(const std::string& text, const std::string& sort) {
    return fmt::format(R"({{"node":"KToken","sort":{},"token":{}}})", sort_node(sort), quoted(text));
  }
  // MInt{8} is one name in version 3, and a name with a parameter in version 4.
  static std::string sort_node(std::string_view sort) {
    const size_t brace = kVersion >= 4 && sort.ends_with('}') ? sort.find('{') : sort.npos;
    const std::string parameter = brace == sort.npos ? "" : sort_node(sort.substr(brace + 1, sort.size() - brace - 2));
    return fmt::format(R"({{"node":"KSort","name":{},"params":[{}]}})", quoted(sort.substr(0, brace)), parameter);
  }
  static std::string variable(const std::string& name) {
    return fmt::format(R"({{"node":"KVariable","name":{}}})", quoted(name));
  }

  static std::string open(const Form& form, size_t arity) {
    if (form.role == Form::Role::Sequence) return fmt::format(R"({{"node":"KSequence","arity":{},"items":[)", arity);
    return fmt::format(R"({{"node":"KApply","label":{{"node":"KLabel","name":{},"params":[]}},"arity":{},"args":[)",
                       quoted(form.label), arity);
  }
  static std::string_view between(const Form&) { return ","; }
  static std::string_view close(const Form&) { return "]}"; }

  static std::string quoted(std::string_view text) {
    std::string result = "\"";
    while (!text.empty()) {
      const auto next = kcore::first_character(text);
      const size_t length = next ? next->length : 1;
      if (!next || next->code_point < ' ') {
        result += fmt::format("\\u{:04x}", static_cast<unsigned char>(text[0]));
      } else {
        if (text[0] == '"' || text[0] == '\\') result += '\\';
        result += text.substr(0, length);
      }
      text.remove_prefix(length);
    }
    return result + '"';
  }
};

// A collection's elements are joined in pairs, from the left.
bool is_nested(const Form& form) { return form.repeats && form.role != Form::Role::Sequence; }

template <class Syntax>
std::string write_tree(Phraser& phraser, Subject root, size_t max_length) {
  struct Frame {
    const Form* form;
    std::vector<Subject> arguments;
    size_t next = 0;
  };
  std::string text;
  std::vector<Frame> frames;
  const auto begin = [&](Subject subject) {
    Phrase phrase = phraser.phrase(std::move(subject));
    const Form& form = *phrase.form;
    if (form.role == Form::Role::Atom) {
      const kcore::Signature& signature = phraser.notation().definition().signature;
      text +=
          phrase.is_variable ? Syntax::variable(phrase.text) : Syntax::atom(phrase.text, signature.name(phrase.sort));
      return;
    }
    std::erase_if(phrase.arguments, [](const Subject& argument) { return argument.is_absent(); });
    const size_t count = phrase.arguments.size();
    const std::string opening = Syntax::open(form, is_nested(form) ? 2 : count);
    for (size_t times = is_nested(form) ? count - 1 : 1; times > 0; --times) text += opening;
    frames.push_back({&form, std::move(phrase.arguments)});
  };

  begin(std::move(root));
  while (!frames.empty() && text.size() <= max_length) {
    Frame& frame = frames.back();
    const bool is_done = frame.next == frame.arguments.size();
    if (is_done || (is_nested(*frame.form) && frame.next >= 2)) text += Syntax::close(*frame.form);
    if (is_done) {
      frames.pop_back();
      continue;
    }
    if (frame.next > 0) text += Syntax::between(*frame.form);
    begin(std::move(frame.arguments[frame.next++]));
  }
  return text;
}

}  // namespace

std::string write_kast(Phraser& phraser, Subject subject, size_t max_length) {
  return write_tree<KastSyntax>(phraser, std::move(subject), max_length);
}

std::string write_kast_json(Phraser& phraser, Subject subject, int version, size_t max_length) {
  const auto write = version >= 4 ? write_tree<JsonSyntax<4>> : write_tree<JsonSyntax<3>>;
  return write(phraser, std::move(subject), max_length);
}

}  // namespace kparse
