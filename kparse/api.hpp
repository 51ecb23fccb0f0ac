// The public interface of the installed libraries: load a definition, parse a program, run or search, read a cell.
//
// Whatever goes wrong throws a std::exception whose what() is the message that krun would print. Objects keep alive
// what they need. Use the libraries from one thread only.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

namespace kparse::api {

struct Loaded;
struct Held;

// A parsed program, the content of a cell, or a whole configuration.
class Value {
 public:
  // On one line, in the definition's syntax.
  std::string text() const;
  // The content of each cell with this name, at any depth. Throws if the definition has no such cell.
  std::vector<Value> cells(const std::string& name) const;
  // The same for a cell that occurs exactly once.
  Value cell(const std::string& name) const;

 private:
  friend class Language;
  explicit Value(std::shared_ptr<const Held> held) : held_(std::move(held)) {}
  std::shared_ptr<const Held> held_;
};

struct Run {
  Value configuration;
  std::string output;
  std::uint64_t steps;
  bool finished;  // no rule applies any more
  bool stuck;     // finished, with work left in a k cell
};

class Language {
 public:
  // A path, or a shipped language such as "imp1".
  static Language load(const std::string& name);

  Value parse(const std::string& program) const;
  Run run(const Value& program, const std::string& input = "", std::uint64_t max_steps = UINT64_MAX) const;
  // Every final configuration. What the program writes stays in its cell.
  std::vector<Value> search(const Value& program, const std::string& input = "") const;

 private:
  explicit Language(std::shared_ptr<Loaded> loaded) : loaded_(std::move(loaded)) {}
  std::shared_ptr<Loaded> loaded_;
};

}  // namespace kparse::api
