// JSON: between the terms of JSON-SYNTAX and their text.
#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "kcore/builtins/domains.hpp"
#include "kcore/builtins/literals.hpp"
#include "kcore/builtins/overloads.hpp"
#include "kcore/builtins/real.hpp"
#include "kcore/term/integer.hpp"

namespace kcore {
namespace {

using Json = nlohmann::json;

constexpr std::string_view kNull = "JSONnull";
constexpr std::string_view kArray = "JSONList";
constexpr std::string_view kObject = "JSONObject";
constexpr std::string_view kEntry = "JSONEntry";
constexpr std::string_view kMore = "JSONs";
constexpr std::string_view kNoMore = ".List{\"JSONs\"}";

// Takes the parser's events, so that it keeps the order of keys and all the digits of an integer.
class Reader : public Json::json_sax_t {
 public:
  explicit Reader(const HookContext& context) : context_(context) {}

  Term read(std::string_view text) {
    Json::sax_parse(text, this);
    return std::move(values_.back());
  }

  bool null() override { return add(make(kNull, {})); }
  bool boolean(bool value) override { return add(Term::boolean(value)); }
  bool number_integer(int64_t value) override { return add(make_integer(value)); }
  bool number_unsigned(uint64_t value) override { return number_float(0, std::to_string(value)); }
  bool number_float(double value, const std::string& text) override {
    return add(parse_integer(text).value_or(make_double(value)));
  }
  bool string(std::string& text) override { return add(Term::string(text)); }
  bool key(std::string& text) override { return string(text); }
  bool binary(Json::binary_t&) override { return false; }  // JSON text has none
  bool start_array(size_t) override { return open(); }
  bool start_object(size_t) override { return open(); }
  bool end_array() override { return close(kArray); }
  bool end_object() override { return close(kObject); }
  bool parse_error(size_t position, const std::string&, const Json::exception&) override {
    throw OutsideDomain{fmt::format("the string is not JSON: the fault is near byte {}", position)};
  }

 private:
  // The sorts are checked because a definition may give these labels to productions of its own.
  Term make(std::string_view label, std::vector<Term> arguments) const {
    Term term = apply_any_overload(context_.definition.signature, prelude_symbol(context_, label), arguments);
    if (!term) throw OutsideDomain{fmt::format("the symbol {} is not that of JSON-SYNTAX", label)};
    return term;
  }

  bool add(Term value) {
    values_.push_back(std::move(value));
    return true;
  }

  Term take() {
    Term last = std::move(values_.back());
    values_.pop_back();
    return last;
  }

  bool open() {
    starts_.push_back(values_.size());
    return true;
  }

  bool close(std::string_view label) {
    Term members = make(kNoMore, {});
    while (values_.size() > starts_.back()) {
      Term member = take();
      if (label == kObject) member = make(kEntry, {take(), member});
      members = make(kMore, {member, members});
    }
    starts_.pop_back();
    return add(make(label, {members}));
  }

  const HookContext& context_;
  std::vector<Term> values_;    // those of an object are its keys and values in turn
  std::vector<size_t> starts_;  // in values_, of each open array or object
};

class Writer {
 public:
  explicit Writer(const Signature& signature) : signature_(signature) {}

  Term write(const Term& whole) {
    write_value(whole);
    while (!open_.empty()) {
      kTextBytes.check(text_.size());
      write_next_member();
    }
    return Term::string(text_);
  }

 private:
  struct Container {
    const Term* members;  // those that are not written yet
    bool is_object;
    bool has_written = false;
  };

  bool has_form(const Term& term, std::string_view label, size_t arity) const {
    return signature_[term.symbol()].label == label && term.arguments().size() == arity;
  }

  void write_next_member() {
    Container& container = open_.back();
    const Term& members = *container.members;
    if (members.arguments().size() != 2) {
      text_ += container.is_object ? '}' : ']';
      open_.pop_back();
      return;
    }
    if (std::exchange(container.has_written, true)) text_ += ',';
    container.members = &members[1];
    if (!container.is_object) return write_value(members[0]);
    const Term& entry = members[0];
    require(has_form(entry, kEntry, 2) && entry[0].is(SymbolId::String),
            "each member of an object must be a String, a colon and a value");
    write_string(entry[0].bytes());
    text_ += ':';
    write_value(entry[1]);
  }

  // Only opens an array or an object.
  void write_value(const Term& value) {
    if (value.is(SymbolId::String)) {
      write_string(value.bytes());
    } else if (value.is(SymbolId::Float)) {
      write_float(value);
    } else if (is_integer(value) || value.is(SymbolId::Bool)) {
      text_ += literal_text(value);
    } else if (has_form(value, kNull, 0)) {
      text_ += "null";
    } else {
      const bool is_object = has_form(value, kObject, 1);
      require(is_object || has_form(value, kArray, 1), "a part of it is no JSON value");
      text_ += is_object ? '{' : '[';
      open_.push_back({&value[0], is_object});
    }
  }

  void write_float(const Term& number) {
    require(mpfr_number_p(Real(number).get()) != 0, "JSON has only finite numbers");
    const std::string text = float_text(number);
    text_ += text.substr(0, text.find_first_of("fp"));
  }

  void write_string(std::string_view bytes) {
    constexpr std::string_view kEscaped = "\"\\\b\f\n\r\t";
    constexpr std::string_view kLetters = "\"\\bfnrt";
    text_ += '"';
    for (const char byte : bytes) {
      if (const size_t index = kEscaped.find(byte); index != std::string_view::npos) {
        text_ += {'\\', kLetters[index]};
      } else if (static_cast<unsigned char>(byte) < ' ') {
        text_ += fmt::format("\\u{:04X}", static_cast<int>(byte));
      } else {
        text_ += byte;
      }
    }
    text_ += '"';
  }

  const Signature& signature_;
  std::string text_;
  std::vector<Container> open_;
};

constexpr Hook kHooks[] = {
    {"JSON.string2json", 1, [](HookContext& context, Term* in) { return Reader(context).read(in[0].bytes()); }},
    {"JSON.json2string", 1,
     [](HookContext& context, Term* in) { return Writer(context.definition.signature).write(in[0]); }},
};

}  // namespace

std::span<const Hook> json_hooks() { return kHooks; }

}  // namespace kcore
