// The answers to a search or a --pattern, written as K writes them: a formula of #Or, #And and #Equals.
#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "krun/session/session.hpp"

namespace krun {

class Solutions {
 public:
  // Reads --pattern. Throws kcore::Error.
  explicit Solutions(Session& session);

  // Adds each way in which the configuration matches, up to --bound, and says whether one was new. `heading` gives the
  // lines that go above a new one.
  bool add(const kcore::Term& configuration, const std::function<std::string()>& heading = {});
  // One branch of a symbolic run, which has been matched already.
  bool add_branch(const kcore::Term& configuration, Answer answer, const std::vector<std::string>& conditions);
  const kcore::Query* query() const { return query_ ? &*query_ : nullptr; }
  bool matches(const kcore::Term& configuration) { return !query_ || !answers_in(configuration).empty(); }
  // A configuration that this does not match has no answers. Null if any may have some.
  const kcore::Query* filter() const { return query_ && !has_older_streams() ? &*query_ : nullptr; }
  bool is_full() const { return found_.size() >= session_.options.search.bound.value_or(UINT64_MAX); }

  // With a final newline.
  std::string text() const;
  const std::vector<Answer>& answers() const { return answers_; }

 private:
  bool has_older_streams() const { return pattern_text_->text().find("#buffer") != std::string::npos; }
  std::vector<Answer> answers_in(const kcore::Term& configuration);
  std::vector<std::string> conjuncts_of(const Answer& answer, const kcore::Term& configuration) const;
  std::string equality(const std::string& variable, kcore::SortId sort, const kcore::Term& value) const;

  Session& session_;
  kparse::PrintOptions print_;
  Source pattern_text_;
  std::optional<kcore::Query> query_;
  std::map<std::vector<std::string>, std::string> found_;  // with their headings
  std::vector<Answer> answers_;
};

}  // namespace krun
