// The protocol's forms of our data. Only this folder's .cpp files include it.
#pragma once

#include <functional>
#include <nlohmann/json.hpp>
#include <string>

#include "krun/tools/editor/answers.hpp"

namespace krun::lsp {

using Json = nlohmann::json;

// A text that has no file yet gets a path that no file has.
std::string path_of(const std::string& uri);
std::string uri_of(const std::string& path);

// The protocol counts from 0, and in units of UTF-16.
uint32_t offset_of(const kcore::SourceFile& file, const Json& position);
Json range_of(kcore::Span span);

// How the editor knows a file that a message names.
struct Files {
  std::function<std::string(const std::string& path)> uri;                // empty for one that is built in
  std::function<const kcore::SourceFile*(const std::string& path)> text;  // may be null
};

Json location_of(kcore::Span span, const Files& files);
Json to_json(const kcore::Diagnostic& diagnostic, const Files& files);
Json code_action(const kcore::Diagnostic& diagnostic, const kcore::Fix& fix, const Files& files);
Json to_json(const Completions& completions);
Json to_json(const std::vector<Heading>& outline);
Json semantic_tokens(const Mentions& mentions);

Json capabilities();

}  // namespace krun::lsp
