#include "krun/tools/export/comments.hpp"

#include <algorithm>

namespace krun {
namespace {

std::string_view without_margins(std::string_view text, std::string_view margin) {
  text.remove_prefix(std::min(text.find_first_not_of(margin), text.size()));
  return text.substr(0, text.find_last_not_of(" \t\n") + 1);
}

// Such as `// -----`, which underlines the line above.
bool is_ruler(std::string_view text) { return text.find_first_not_of("-=*/ ") == std::string_view::npos; }

}  // namespace

std::vector<kcore::Prose> find_comments(const kcore::SourceFile& file) {
  const std::string_view text = file.text();
  const std::string_view marker = file.path().ends_with(".kmaude") ? "---" : "//";
  std::vector<kcore::Prose> comments;
  bool continues = false;
  for (size_t begin = 0, end = 0; begin < text.size(); begin = end + 1) {
    end = std::min(text.find('\n', begin), text.size());
    const std::string_view line = without_margins(text.substr(begin, end - begin), " \t");
    std::string_view words;
    if (line.starts_with("/*")) {
      const size_t open = text.find("/*", begin) + 2;
      end = std::min(text.find("*/", open), text.size());
      words = without_margins(text.substr(open, end - open), "*@! \t\n");
    } else if (line.starts_with(marker)) {
      words = without_margins(line.substr(marker.size()), "/@ \t");
    }
    if (is_ruler(words)) {
      continues = false;
    } else if (continues) {
      comments.back().text.append("\n").append(words);
    } else {
      comments.push_back({std::string(words), {&file, static_cast<uint32_t>(begin), static_cast<uint32_t>(end)}});
      continues = true;
    }
  }
  return comments;
}

}  // namespace krun
