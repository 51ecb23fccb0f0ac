#include "krun/lsp/protocol.hpp"

#include <fmt/core.h>

#include <array>
#include <charconv>

#include "kcore/term/utf8.hpp"
#include "kparse/inner/characters.hpp"

namespace krun::lsp {
namespace {

constexpr std::string_view kFileScheme = "file://";

struct KindInProtocol {
  const char* token_type;
  int completion;  // a CompletionItemKind
  int symbol;      // a SymbolKind
};

// In the order of Mention::Kind.
constexpr std::array<KindInProtocol, 13> kKinds{{{"keyword", 14, 20},
                                                 {"namespace", 9, 2},
                                                 {"type", 7, 5},
                                                 {"enumMember", 4, 9},
                                                 {"function", 3, 12},
                                                 {"property", 10, 7},
                                                 {"variable", 6, 13},
                                                 {"decorator", 14, 20},
                                                 {"macro", 2, 6},
                                                 {"number", 12, 16},
                                                 {"string", 12, 15},
                                                 {"operator", 24, 25},
                                                 {"comment", 1, 15}}};

const KindInProtocol& in_protocol(Mention::Kind kind) { return kKinds.at(static_cast<size_t>(kind)); }

// A character of four bytes is two units.
uint32_t units_of(char byte) {
  return kcore::continues_character(byte) ? 0 : static_cast<unsigned char>(byte) >= 0xF0 ? 2 : 1;
}

uint32_t units_of(std::string_view text) {
  uint32_t units = 0;
  for (const char byte : text) units += units_of(byte);
  return units;
}

Json position_of(const kcore::SourceFile& file, uint32_t offset) {
  const uint32_t line = file.position(offset).line;
  return {{"line", line - 1}, {"character", units_of(kcore::Span{&file, file.offset({line, 1}), offset}.text())}};
}

Json range_in(const std::string& path, kcore::Position begin, kcore::Position end, const Files& files) {
  static const kcore::SourceFile kEmpty("", "");
  const kcore::SourceFile* file = files.text(path);
  if (file == nullptr) file = &kEmpty;
  return range_of({file, file->offset(begin), file->offset(end)});
}

}  // namespace

std::string path_of(const std::string& uri) {
  if (!uri.starts_with(kFileScheme)) return "/" + uri;
  std::string path;
  for (size_t at = std::min(uri.find('/', kFileScheme.size()), uri.size()); at < uri.size(); ++at) {
    unsigned byte = 0;
    const bool is_escape = uri[at] == '%' && at + 2 < uri.size() &&
                           std::from_chars(&uri[at + 1], &uri[at + 3], byte, 16).ptr == &uri[at + 3];
    path += is_escape ? static_cast<char>(byte) : uri[at];
    if (is_escape) at += 2;
  }
  return path;
}

std::string uri_of(const std::string& path) {
  std::string uri(kFileScheme);
  for (const char c : path) {
    const bool is_plain = kparse::is_alphanumeric(c) || std::string_view("/-._~").find(c) != std::string_view::npos;
    uri += is_plain ? std::string(1, c) : fmt::format("%{:02X}", static_cast<unsigned char>(c));
  }
  return uri;
}

uint32_t offset_of(const kcore::SourceFile& file, const Json& position) {
  const uint32_t line = position.at("line").get<uint32_t>() + 1;
  const auto wanted = position.at("character").get<uint32_t>();
  const std::string_view text = file.line(line);
  uint32_t length = 0;
  for (uint32_t units = 0; length < text.size() && (units < wanted || kcore::continues_character(text[length]));
       ++length)
    units += units_of(text[length]);
  return file.offset({line, 1}) + length;
}

Json range_of(kcore::Span span) {
  return {{"start", position_of(*span.file, span.begin)}, {"end", position_of(*span.file, span.end)}};
}

Json location_of(kcore::Span span, const Files& files) {
  return {{"uri", files.uri(span.file->path())}, {"range", range_of(span)}};
}

Json to_json(const kcore::Diagnostic& diagnostic, const Files& files) {
  Json json = {{"range", range_in(diagnostic.path, diagnostic.begin, diagnostic.end, files)},
               {"severity", static_cast<int>(diagnostic.severity) + 1},
               {"source", "krun"}};
  if (diagnostic.severity != kcore::Severity::Note) json["code"] = name_of(diagnostic.code);
  std::string message = diagnostic.message;
  for (const kcore::Diagnostic& note : diagnostic.notes) {
    const std::string uri = note.begin.line == 0 ? "" : files.uri(note.path);
    if (uri.empty()) {
      message += "\n" + note.message;
    } else {
      json["relatedInformation"].push_back(
          {{"location", {{"uri", uri}, {"range", range_in(note.path, note.begin, note.end, files)}}},
           {"message", note.message}});
    }
  }
  json["message"] = message;
  return json;
}

Json code_action(const kcore::Diagnostic& diagnostic, const kcore::Fix& fix, const Files& files) {
  Json changes = Json::object();
  for (const kcore::Edit& edit : fix.edits) {
    changes[files.uri(edit.path)].push_back(
        {{"range", range_in(edit.path, edit.begin, edit.end, files)}, {"newText", edit.text}});
  }
  return {{"title", kparse::upper_case(fix.title.substr(0, 1)) + fix.title.substr(1)},
          {"kind", "quickfix"},
          {"diagnostics", Json::array({to_json(diagnostic, files)})},
          {"isPreferred", fix.is_certain},
          {"edit", {{"changes", changes}}}};
}

Json to_json(const Completions& completions) {
  Json items = Json::array();
  const Json replaced = range_of(completions.replaced);
  for (const Completion& item : completions.items) {
    items.push_back({{"label", item.label},
                     {"kind", in_protocol(item.kind).completion},
                     {"detail", item.detail},
                     {"textEdit", {{"range", replaced}, {"newText", item.text}}}});
  }
  return items;
}

Json to_json(const std::vector<Heading>& outline) {
  Json symbols = Json::array();
  for (const Heading& heading : outline) {
    symbols.push_back({{"name", heading.name},
                       {"kind", in_protocol(heading.kind).symbol},
                       {"range", range_of(heading.span)},
                       {"selectionRange", range_of(heading.name_span)},
                       {"children", to_json(heading.children)}});
  }
  return symbols;
}

// Five numbers for each line of each mention, of which the first two count from the one before.
Json semantic_tokens(const Mentions& mentions) {
  std::vector<uint32_t> data;
  uint32_t counted = 0;  // the offset where the last token began
  for (const Mention& mention : mentions) {
    for (const std::string_view line : kparse::lines_of(mention.span.text())) {
      const std::string_view piece = kparse::trimmed(line);
      if (piece.empty()) continue;
      const uint32_t begin = span_in(*mention.span.file, piece).begin;
      const std::string_view between = kcore::Span{mention.span.file, std::exchange(counted, begin), begin}.text();
      data.insert(data.end(), {static_cast<uint32_t>(std::ranges::count(between, '\n')),
                               units_of(between.substr(between.rfind('\n') + 1)), units_of(piece),
                               static_cast<uint32_t>(mention.kind), mention.declares ? 1U : 0U});
    }
  }
  return {{"data", data}};
}

Json capabilities() {
  constexpr int kWholeText = 1;
  Json token_types = Json::array();
  for (const KindInProtocol& kind : kKinds) token_types.push_back(kind.token_type);
  return {
      {"textDocumentSync", {{"openClose", true}, {"change", kWholeText}, {"save", true}}},
      {"codeActionProvider", {{"codeActionKinds", Json::array({"quickfix"})}}},
      {"completionProvider", {{"triggerCharacters", Json::array({"<", "/", ":", "["})}}},
      {"definitionProvider", true},
      {"documentSymbolProvider", true},
      {"hoverProvider", true},
      {"referencesProvider", true},
      {"semanticTokensProvider",
       {{"legend", {{"tokenTypes", token_types}, {"tokenModifiers", Json::array({"declaration"})}}}, {"full", true}}}};
}

}  // namespace krun::lsp
