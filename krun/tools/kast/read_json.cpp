// KAST as JSON, of the versions 1 to 4.
#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "kcore/model/diagnostic.hpp"
#include "kcore/term/sequence.hpp"
#include "krun/tools/kast/labelled_terms.hpp"

namespace krun {
namespace {

using Json = nlohmann::json;

// Early versions have a bare string for a label or a sort.
const std::string& name_in(const Json& node) {
  return (node.is_string() ? node : node.at("name")).get_ref<const std::string&>();
}

std::string sort_in(const Json& node) {
  const bool has_parameter = node.contains("params") && !node.at("params").empty();
  return has_parameter ? fmt::format("{}{{{}}}", name_in(node), name_in(node.at("params").at(0))) : name_in(node);
}

const Json::array_t& children_in(const Json& node) {
  static const Json::array_t kNone;
  const Json& kind = node.at("node");
  if (kind != "KApply" && kind != "KSequence") return kNone;
  return node.at(kind == "KApply" ? "args" : "items").get_ref<const Json::array_t&>();
}

class KastJsonReader {
 public:
  KastJsonReader(const kcore::Definition& definition, const kcore::SourceFile& file)
      : terms_(definition), file_(file) {}

  kcore::Term read() {
    try {
      const Json document = Json::parse(file_.text());
      return term_of(document.at("term"));
    } catch (const Json::parse_error& error) {
      throw kcore::Error(place_at(std::min(error.byte - 1, file_.text().size())), "this is not JSON");
    } catch (const Json::exception& error) {
      const std::string_view reason = error.what();
      throw kcore::Error(place_at(0), fmt::format("this JSON is not KAST: {}", reason.substr(reason.find(' ') + 1)));
    }
  }

 private:
  kcore::Span place_at(size_t offset) const {
    return {&file_, static_cast<uint32_t>(offset), static_cast<uint32_t>(offset)};
  }

  kcore::Term term_of(const Json& root) {
    struct Open {
      const Json* node;
      std::vector<kcore::Term> children;
    };
    std::vector<Open> open = {{&root}};
    while (true) {
      Open& inner = open.back();
      if (const Json::array_t& children = children_in(*inner.node); inner.children.size() < children.size()) {
        open.push_back({&children[inner.children.size()]});
        continue;
      }
      kcore::Term term = combine(*inner.node, inner.children);
      open.pop_back();
      if (open.empty()) return term;
      open.back().children.push_back(std::move(term));
    }
  }

  // A parsed node does not know where it stood, so its faults point to the start of the file.
  kcore::Term combine(const Json& node, std::vector<kcore::Term>& children) const {
    const std::string& kind = name_in(node.at("node"));
    if (kind == "KSequence") return kcore::make_sequence(children);
    if (kind == "KApply") return terms_.apply(name_in(node.at("label")), children, place_at(0));
    if (kind == "KToken") return terms_.token(name_in(node.at("token")), sort_in(node.at("sort")), place_at(0));
    throw kcore::Error(place_at(0), fmt::format("a {} cannot be part of a term", kind));
  }

  LabelledTerms terms_;
  const kcore::SourceFile& file_;
};

}  // namespace

kcore::Term read_kast_json(const kcore::Definition& definition, const kcore::SourceFile& file) {
  return KastJsonReader(definition, file).read();
}

}  // namespace krun
