#include "krun/tools/grade/intake/gradescope_roster.hpp"

#include <fmt/core.h>
#include <yaml.h>

#include <span>

#include "kcore/model/diagnostic.hpp"

namespace krun {
namespace {

// Each method takes a null node, or one of another type, for an empty one.
class YamlDocument {
 public:
  using Node = const yaml_node_t*;

  explicit YamlDocument(const kcore::SourceFile& file) {
    yaml_parser_t parser;
    yaml_parser_initialize(&parser);
    yaml_parser_set_input_string(&parser, reinterpret_cast<const unsigned char*>(file.text().data()),
                                 file.text().size());
    const bool is_loaded = yaml_parser_load(&parser, &document_) != 0;
    const char* problem = parser.problem != nullptr ? parser.problem : "out of memory";
    const size_t line = parser.problem_mark.line + 1;
    yaml_parser_delete(&parser);
    if (!is_loaded) throw kcore::Error({}, fmt::format("{}:{}: this is not YAML: {}", file.path(), line, problem));
  }
  YamlDocument(const YamlDocument&) = delete;
  YamlDocument& operator=(const YamlDocument&) = delete;
  ~YamlDocument() { yaml_document_delete(&document_); }

  Node root() { return yaml_document_get_root_node(&document_); }
  Node node(int index) { return yaml_document_get_node(&document_, index); }

  static std::string text(Node scalar) {
    if (scalar == nullptr || scalar->type != YAML_SCALAR_NODE) return "";
    return {reinterpret_cast<const char*>(scalar->data.scalar.value), scalar->data.scalar.length};
  }

  static std::span<const yaml_node_pair_t> pairs(Node map) {
    if (map == nullptr || map->type != YAML_MAPPING_NODE) return {};
    return {map->data.mapping.pairs.start, map->data.mapping.pairs.top};
  }

  static std::span<const yaml_node_item_t> items(Node list) {
    if (list == nullptr || list->type != YAML_SEQUENCE_NODE) return {};
    return {list->data.sequence.items.start, list->data.sequence.items.top};
  }

  // Ruby writes a colon before a key that is a symbol.
  Node field(Node map, const std::string& key) {
    for (const yaml_node_pair_t& pair : pairs(map)) {
      const std::string found = text(node(pair.key));
      if (found == key || found == ":" + key) return node(pair.value);
    }
    return nullptr;
  }

 private:
  yaml_document_t document_{};
};

}  // namespace

Roster read_gradescope_roster(const kcore::SourceFile& file) {
  YamlDocument yaml(file);
  Roster roster;
  for (const yaml_node_pair_t& submission : YamlDocument::pairs(yaml.root())) {
    std::vector<Student>& students = roster[YamlDocument::text(yaml.node(submission.key))];
    for (const int submitter : YamlDocument::items(yaml.field(yaml.node(submission.value), "submitters"))) {
      const auto field = [&](const char* key) { return YamlDocument::text(yaml.field(yaml.node(submitter), key)); };
      students.push_back({field("name"), field("sid"), field("email")});
    }
  }
  return roster;
}

}  // namespace krun
