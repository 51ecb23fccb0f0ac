#include "krun/tools/grade/suite.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <nlohmann/json.hpp>
#include <set>

#include "kparse/outer/embedded.hpp"
#include "kparse/text/spelling.hpp"

namespace krun {
namespace {

namespace fs = std::filesystem;
using Json = nlohmann::ordered_json;

constexpr Limits kDefaultLimits = {.seconds = 10, .steps = 1'000'000'000, .memory_mib = 512, .output_mib = 1};
constexpr int kMaxNesting = 16;
constexpr double kMaxNumber = 1e18;

Json parse_json(const kcore::SourceFile& file) {
  std::vector<std::set<std::string>> keys;
  const auto check = [&](int depth, Json::parse_event_t event, const Json& value) {
    if (depth > kMaxNesting) throw kcore::Error(whole(file), "this nests too deeply to be a suite");
    if (event == Json::parse_event_t::object_start) keys.emplace_back();
    if (event == Json::parse_event_t::object_end) keys.pop_back();
    if (event == Json::parse_event_t::key && !keys.back().insert(value).second) {
      throw kcore::Error({}, fmt::format("{}: the key {} occurs twice in one object", file.path(), value.dump()));
    }
    return true;
  };
  try {
    return Json::parse(file.text(), check, /*allow_exceptions=*/true, /*ignore_comments=*/true);
  } catch (const Json::parse_error& error) {
    const auto offset = static_cast<uint32_t>(std::min(error.byte - 1, file.text().size()));
    const std::string pasted = kparse::explain_pasted_character(std::string_view(file.text()).substr(offset));
    const std::string_view text = error.what();
    std::string reason(text.substr(std::min(text.find(" - "), text.size() - 3) + 3));
    const bool closes = file.text()[offset] == '}' || file.text()[offset] == ']';
    if (closes && kparse::trimmed(std::string_view(file.text()).substr(0, offset)).ends_with(',')) {
      reason = "remove the comma before this";
    }
    throw kcore::Error({&file, offset, offset}, pasted.empty() ? "this is not JSON: " + reason : pasted);
  } catch (const Json::exception&) {
    throw kcore::Error(whole(file), "a number in this file is too large");
  }
}

// One JSON object. The keys that are never asked for are the unknown ones.
class Fields {
 public:
  Fields(Host& host, const Json& object, std::string prefix, Suite& suite, kcore::Diagnostics& faults)
      : host_(host), object_(object), prefix_(std::move(prefix)), suite_(suite), faults_(faults) {
    if (!object.is_object()) fault("", "must be an object");
  }

  void fault(const std::string& key, const std::string& message) {
    const std::string place = full(key);
    faults_.emplace_back(kcore::Severity::Error, kcore::Span{},
                         (place.empty() ? "the suite " : place + ": ") + message);
    faults_.back().path = suite_.path;
  }

  // Null if the key is absent or holds the wrong kind of value.
  const Json* find(const std::string& key, bool (Json::*is_right)() const noexcept, const char* wanted) {
    known_.push_back(key);
    if (!has(key)) return nullptr;
    if ((object_[key].*is_right)()) return &object_[key];
    fault(key, fmt::format("must be {}", wanted));
    return nullptr;
  }

  bool has(const std::string& key) const { return object_.contains(key); }

  std::string text(const std::string& key) {
    const Json* value = find(key, &Json::is_string, "a string");
    if (value != nullptr && value->is_string() && value->get_ref<const std::string&>().empty())
      fault(key, "must not be empty");
    return value != nullptr ? value->get<std::string>() : "";
  }

  bool flag(const std::string& key) {
    const Json* value = find(key, &Json::is_boolean, "true or false");
    return value != nullptr && value->get<bool>();
  }

  std::optional<double> number(const std::string& key, bool may_be_zero) {
    const Json* value = find(key, &Json::is_number, "a number");
    if (value == nullptr) return std::nullopt;
    const auto number = value->get<double>();
    if (number < 0 || (number == 0 && !may_be_zero))
      fault(key, may_be_zero ? "must not be negative" : "must be above zero");
    return std::clamp(number, 0.0, kMaxNumber);
  }

  std::optional<Wanted> file(const std::string& key, bool may_be_missing = false) {
    const std::string name = text(key);
    if (name.empty()) return std::nullopt;
    Wanted wanted{.path = (fs::path(suite_.folder) / name).lexically_normal()};
    suite_.files.insert(wanted.path);
    if (may_be_missing && host_.kind_of(wanted.path) == kcore::FileKind::Missing) return wanted;
    try {
      wanted.text = kparse::read_source(host_, wanted.path == "-" ? "./-" : wanted.path);
    } catch (const kcore::Error& failure) {
      fault(key, failure.diagnostics().front().message);
    }
    return wanted;
  }

  Fields inner(const Json& object, const std::string& key) { return {host_, object, full(key), suite_, faults_}; }

  void refuse_unknown_keys() {
    if (!object_.is_object()) return;
    for (const auto& entry : object_.items()) {
      if (std::find(known_.begin(), known_.end(), entry.key()) != known_.end()) continue;
      fault(entry.key(), "unknown key" + kparse::did_you_mean(entry.key(), known_));
    }
  }

 private:
  std::string full(const std::string& key) const { return prefix_ + (prefix_.empty() || key.empty() ? "" : ".") + key; }

  Host& host_;
  const Json& object_;
  std::string prefix_;
  Suite& suite_;
  kcore::Diagnostics& faults_;
  std::vector<std::string> known_;
};

Limits read_limits(Fields& parent, Limits limits) {
  const Json* object = parent.find("limits", &Json::is_object, "an object");
  if (object == nullptr) return limits;
  Fields fields = parent.inner(*object, "limits");
  if (const auto seconds = fields.number("timeout", false)) limits.seconds = seconds;
  if (const auto steps = fields.number("max_steps", false)) limits.steps = static_cast<uint64_t>(*steps);
  if (const auto memory = fields.number("max_memory", false)) limits.memory_mib = memory;
  if (const auto output = fields.number("max_output", false)) limits.output_mib = output;
  fields.refuse_unknown_keys();
  return limits;
}

// An object of strings, as NAME=VALUE.
std::vector<std::string> read_assignments(Fields& parent, const std::string& key) {
  const Json* object = parent.find(key, &Json::is_object, "an object");
  if (object == nullptr) return {};
  Fields fields = parent.inner(*object, key);
  std::vector<std::string> variables;
  for (const auto& entry : object->items()) variables.push_back(entry.key() + "=" + fields.text(entry.key()));
  return variables;
}

std::optional<WantedVerdict> read_formula(Fields& fields) {
  WantedVerdict wanted{.formula = fields.text("ltl"),
                       .propositions = read_assignments(fields, "props"),
                       .fair = fields.flag("fair"),
                       .holds = fields.flag("holds") || !fields.has("holds")};
  if (fields.has("ltl")) return wanted;
  for (const char* key : {"props", "fair", "holds"}) {
    if (fields.has(key)) fields.fault(key, R"(is about a formula, so it needs "ltl")");
  }
  return std::nullopt;
}

void check_verdicts(Fields& fields, const Case& item) {
  if (fields.has("claims")) {
    for (const char* key :
         {"program", "stdin", "variables", "expect", "stdout", "outcomes", "ltl", "stuck", "refused"}) {
      if (fields.has(key))
        fields.fault(key, "a case with claims runs no program, and expects only that they are proved");
    }
    return;
  }
  if (item.ltl) {
    if (item.expect || item.output || item.outcomes || item.stuck || item.refused)
      fields.fault("ltl", "a case with a formula can expect nothing else");
    return;
  }
  if (!fields.has("expect") && !fields.has("stdout") && !fields.has("outcomes") && !item.stuck && !item.refused) {
    fields.fault("", R"(needs "expect", "stdout", "outcomes", "ltl", "claims", "stuck" or "refused")");
  }
  if (item.refused && (item.expect || item.output || item.outcomes || item.stuck)) {
    fields.fault("refused", "a program that is refused does not run, so nothing else can be expected of it");
  }
  if (item.outcomes && (item.expect || item.output || item.stuck)) {
    fields.fault("outcomes", R"(a search cannot also have "expect", "stdout" or "stuck")");
  }
}

Case read_case(Fields fields, const Suite& suite, bool recording) {
  Case item{.name = fields.text("name")};
  if (!fields.has("name")) fields.fault("name", "is missing");
  for (const Case& earlier : suite.cases) {
    if (earlier.name == item.name && !item.name.empty()) fields.fault("name", "an earlier case has this name");
  }
  if (const auto program = fields.file("program")) item.program = program->text;
  if (const auto claims = fields.file("claims")) item.claims = claims->text;
  if (const auto input = fields.file("stdin"); input && input->text) item.input = input->text->text();
  item.variables = read_assignments(fields, "variables");
  item.expect = fields.file("expect", recording);
  item.output = fields.file("stdout", recording);
  item.outcomes = fields.file("outcomes", recording);
  item.ltl = read_formula(fields);
  item.stuck = fields.flag("stuck");
  item.refused = fields.flag("refused");
  item.hidden = fields.flag("hidden");
  item.points = fields.number("points", true).value_or(1);
  item.limits = read_limits(fields, suite.limits);
  check_verdicts(fields, item);
  fields.refuse_unknown_keys();
  return item;
}

void read_cases(Fields& fields, Suite& suite, bool recording) {
  const Json* cases = fields.find("cases", &Json::is_array, "an array");
  if (!fields.has("cases")) fields.fault("cases", "is missing");
  if (cases == nullptr) return;
  if (cases->empty()) fields.fault("cases", "must not be empty");
  for (size_t index = 0; index < cases->size(); ++index) {
    Fields inner = fields.inner((*cases)[index], fmt::format("cases[{}]", index));
    if (!(*cases)[index].is_object()) continue;
    const auto marks_definition = [](const Json& item) { return item.contains("program") || item.contains("claims"); };
    if (marks_definition((*cases)[index]) != marks_definition(cases->front())) {
      if (inner.has("claims")) inner.fault("claims", "claims mark a definition, but this suite marks programs");
      if (!inner.has("claims")) inner.fault("program", "either every case names a program or none does");
    }
    suite.cases.push_back(read_case(inner, suite, recording));
  }
}

void read_definition(Host& host, Fields& fields, Suite& suite) {
  suite.load.main_module = fields.text("main_module");
  suite.load.syntax_module = fields.text("syntax_module");
  const std::string name = fields.text("definition");
  if (name.empty()) return;
  const fs::path path = (fs::path(suite.folder) / name).lexically_normal();
  suite.definition_is_shipped =
      host.kind_of(path) != kcore::FileKind::Regular && kparse::find_shipped_definition(name) != nullptr;
  suite.definition = suite.definition_is_shipped ? name : path.string();
}

}  // namespace

double Suite::max_score() const {
  double sum = 0;
  for (const Case& item : cases) sum += item.points;
  return sum;
}

Suite read_suite(Host& host, const std::string& path, bool recording) {
  const Json json = parse_json(*kparse::read_source(host, path));
  Suite suite{.path = path, .folder = fs::path(path).parent_path(), .files = {path}};
  kcore::Diagnostics faults;
  Fields fields(host, json, "", suite, faults);
  if (!faults.empty()) throw kcore::Error(faults);
  const std::optional<double> format = fields.number("format", true);
  if (!fields.has("format") || format.value_or(1) != 1) fields.fault("format", "must be 1");
  read_definition(host, fields, suite);
  suite.limits = read_limits(fields, kDefaultLimits);
  if (const Json* cells = fields.find("cells", &Json::is_array, "an array of cell names")) {
    for (const Json& cell : *cells) {
      if (cell.is_string()) suite.cells.push_back(cell);
    }
    if (suite.cells.size() != cells->size()) fields.fault("cells", "must be an array of cell names");
  }
  read_cases(fields, suite, recording);
  fields.refuse_unknown_keys();
  if (!faults.empty()) throw kcore::Error(faults);
  return suite;
}

}  // namespace krun
