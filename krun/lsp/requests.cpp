#include "krun/lsp/requests.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

namespace krun::lsp {
namespace {

// A fence that is longer than any row of backquotes in the text, which so stays text.
std::string code_block(const std::string& text) {
  std::string fence = "```";
  while (text.find(fence) != std::string::npos) fence += '`';
  return fmt::format("{0}kdef\n{1}\n{0}\n", fence, text);
}

class Request {
 public:
  Request(Analysis& analysis, const kcore::SourceFile& file, bool is_program, const Files& files,
          const Json& parameters)
      : analysis_(analysis), file_(file), is_program_(is_program), files_(files), parameters_(parameters) {}

  Json definition() {
    return locations(mention() ? declarations_of(analysis_, *mention()) : std::vector<kcore::Span>());
  }

  Json references() {
    const bool with_declarations = parameters_.value("/context/includeDeclaration"_json_pointer, true);
    return locations(mention() ? references_to(analysis_, *mention(), with_declarations) : std::vector<kcore::Span>());
  }

  Json hover() {
    std::string text;
    for (const std::string& part : hover_texts(analysis_, mention(), file_, offset())) text += code_block(part);
    if (text.empty()) return nullptr;
    Json hover = {{"contents", {{"kind", "markdown"}, {"value", text}}}};
    if (mention()) hover["range"] = range_of(mention()->span);
    return hover;
  }

  Json completion() { return is_program_ ? Json::array() : to_json(completions_at(analysis_, file_, offset())); }
  Json outline() { return is_program_ ? Json::array() : to_json(outline_of(analysis_.definition(), file_)); }
  Json colours() { return semantic_tokens(mentions()); }

  // A message may move to its cause once its fixes are tried, and then has a note where it was.
  Json code_actions() {
    const uint32_t first = parameters_.at("range").at("start").at("line").get<uint32_t>() + 1;
    const uint32_t last = parameters_.at("range").at("end").at("line").get<uint32_t>() + 1;
    const auto is_on_lines = [&](const kcore::Diagnostic& one) {
      return one.path == file_.path() && one.begin.line <= last && one.end.line >= first;
    };
    const auto is_asked_for = [&](const kcore::Diagnostic& one) {
      return is_on_lines(one) || std::ranges::any_of(one.notes, is_on_lines);
    };
    Json actions = Json::array();
    // Editors ask wherever the cursor goes.
    if (is_program_ || std::ranges::none_of(analysis_.remarks(), is_asked_for)) return actions;
    analysis_.find_fixes({});
    for (const kcore::Diagnostic& remark : analysis_.remarks()) {
      if (!is_asked_for(remark)) continue;
      for (const kcore::Fix& fix : remark.fixes) {
        if (std::ranges::none_of(fix.edits, [&](const kcore::Edit& edit) { return files_.uri(edit.path).empty(); }))
          actions.push_back(code_action(remark, fix, files_));
      }
    }
    return actions;
  }

 private:
  uint32_t offset() const { return offset_of(file_, parameters_.at("position")); }

  const Mentions& mentions() {
    if (!is_program_) return analysis_.mentions(file_);
    if (program_mentions_.empty()) program_mentions_ = analysis_.program_mentions(file_);
    return program_mentions_;
  }

  const Mention* mention() { return mention_at(mentions(), offset()); }

  Json locations(const std::vector<kcore::Span>& spans) const {
    Json locations = Json::array();
    for (const kcore::Span span : spans) locations.push_back(location_of(span, files_));
    return locations;
  }

  Analysis& analysis_;
  const kcore::SourceFile& file_;
  bool is_program_;
  const Files& files_;
  const Json& parameters_;
  Mentions program_mentions_;
};

}  // namespace

std::optional<Json> answer(Workspace& workspace, const Files& files, const std::string& method, const std::string& path,
                           const Json& parameters) {
  static const std::map<std::string, Json (Request::*)()> kMethods{
      {"textDocument/definition", &Request::definition},
      {"textDocument/references", &Request::references},
      {"textDocument/hover", &Request::hover},
      {"textDocument/completion", &Request::completion},
      {"textDocument/documentSymbol", &Request::outline},
      {"textDocument/semanticTokens/full", &Request::colours},
      {"textDocument/codeAction", &Request::code_actions}};
  const auto found = kMethods.find(method);
  if (found == kMethods.end()) return std::nullopt;
  Analysis* analysis = workspace.analysis_of(path);
  if (analysis == nullptr) return std::make_optional<Json>(nullptr);
  const Workspace::Document& document = *workspace.document(path);
  const kcore::SourceFile* file = document.is_program ? document.text.get() : analysis->source(path);
  if (file == nullptr) return std::make_optional<Json>(nullptr);
  Request request(*analysis, *file, document.is_program, files, parameters);
  return std::make_optional((request.*found->second)());
}

}  // namespace krun::lsp
