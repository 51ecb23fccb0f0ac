#include "krun/tools/export/prose.hpp"

#include <cmark-gfm-core-extensions.h>
#include <cmark-gfm.h>

#include <memory>
#include <optional>
#include <sstream>
#include <vector>

namespace krun {
namespace {

template <class T>
using Owned = std::unique_ptr<T, void (*)(T*)>;

Owned<cmark_node> parse_markdown(std::string_view markdown) {
  cmark_gfm_core_extensions_ensure_registered();
  const Owned<cmark_parser> parser(cmark_parser_new(CMARK_OPT_DEFAULT), cmark_parser_free);
  cmark_parser_attach_syntax_extension(parser.get(), cmark_find_syntax_extension("table"));
  cmark_parser_feed(parser.get(), markdown.data(), markdown.size());
  return {cmark_parser_finish(parser.get()), cmark_node_free};
}

bool is_web_address(std::string_view address) {
  return address.starts_with("https://") || address.starts_with("http://");
}

class ProseWriter {
 public:
  explicit ProseWriter(const Markup& markup) : markup_(markup) {}

  std::string write(cmark_node* document) {
    const Owned<cmark_iter> walk(cmark_iter_new(document), cmark_iter_free);
    for (cmark_event_type event{}; (event = cmark_iter_next(walk.get())) != CMARK_EVENT_DONE;) {
      cmark_node* node = cmark_iter_get_node(walk.get());
      if (const std::optional<std::string> text = leaf(node)) {
        open_.back().content += *text;
      } else if (event == CMARK_EVENT_ENTER) {
        if (++depth_ <= kMaxNesting) open_.emplace_back();
      } else if (depth_-- <= kMaxNesting) {
        const std::string content = std::move(open_.back().content);
        open_.pop_back();
        open_.back().content += branch(node, content);
      } else {
        open_.back().content += ' ';
      }
    }
    return std::move(open_.back().content);
  }

 private:
  static constexpr unsigned kMaxNesting = 16;  // what is deeper keeps only its text

  struct Open {
    std::string content;
    int items = 0;
  };

  std::optional<std::string> leaf(cmark_node* node) const {
    const char* stored = cmark_node_get_literal(node);
    const std::string_view literal = stored ? stored : "";
    const bool is_comment = literal.starts_with("<!--");
    switch (cmark_node_get_type(node)) {
      case CMARK_NODE_TEXT: return markup_.text(literal);
      case CMARK_NODE_CODE: return markup_.text(Element::Code, literal);
      case CMARK_NODE_HTML_INLINE: return is_comment ? "" : markup_.text(literal);
      case CMARK_NODE_HTML_BLOCK: return is_comment ? "" : markup_.text(Element::Paragraph, literal);
      case CMARK_NODE_CODE_BLOCK: return code_block(literal);
      case CMARK_NODE_SOFTBREAK: return "\n";
      case CMARK_NODE_LINEBREAK: return markup_.make(Element::LineBreak);
      case CMARK_NODE_THEMATIC_BREAK: return markup_.make(Element::Separator);
      default: return std::nullopt;
    }
  }

  std::string code_block(std::string_view code) const {
    std::string lines;
    std::istringstream stream{std::string(code)};
    for (std::string line; std::getline(stream, line);) lines += markup_.text(Element::CodeLine, line);
    return markup_.make(Element::CodeBlock, {lines});
  }

  std::string branch(cmark_node* node, const std::string& content) {
    switch (cmark_node_get_type(node)) {
      case CMARK_NODE_PARAGRAPH: return markup_.make(Element::Paragraph, {content});
      case CMARK_NODE_EMPH: return markup_.make(Element::Italic, {content});
      case CMARK_NODE_STRONG: return markup_.make(Element::Bold, {content});
      case CMARK_NODE_BLOCK_QUOTE: return markup_.make(Element::Quotation, {content});
      case CMARK_NODE_LIST: return markup_.make(Element::List, {content});
      case CMARK_NODE_ITEM: return markup_.make(Element::ListItem, {markup_.text(marker(node)), content});
      case CMARK_NODE_HEADING: return markup_.make(heading(cmark_node_get_heading_level(node)), {content});
      case CMARK_NODE_LINK: {
        const std::string_view address = cmark_node_get_url(node);
        return is_web_address(address) ? markup_.make(Element::Link, {markup_.text(address), content}) : content;
      }
      default: return table_part(node, content);
    }
  }

  static Element heading(int level) {
    if (level <= 2) return level == 1 ? Element::Title : Element::Section;
    return level == 3 ? Element::Subsection : Element::Subsubsection;
  }

  std::string marker(cmark_node* item) {
    cmark_node* list = cmark_node_parent(item);
    if (cmark_node_get_list_type(list) != CMARK_ORDERED_LIST) return "•";
    return std::to_string(cmark_node_get_list_start(list) + open_.back().items++) + ".";
  }

  std::string table_part(cmark_node* node, const std::string& content) const {
    const std::string_view type = cmark_node_get_type_string(node);
    if (type == "table") {
      return markup_.make(Element::Table, {std::to_string(cmark_gfm_extensions_get_table_columns(node)), content});
    }
    if (type == "table_header" || type == "table_row") return markup_.make(Element::TableRow, {content});
    if (type != "table_cell") return content;
    const bool is_heading = cmark_gfm_extensions_get_table_row_is_header(cmark_node_parent(node));
    return markup_.make(Element::TableCell, {is_heading ? markup_.make(Element::Bold, {content}) : content});
  }

  const Markup& markup_;
  std::vector<Open> open_{1};
  unsigned depth_ = 0;
};

}  // namespace

std::string typeset_prose(const Markup& markup, std::string_view markdown) {
  return ProseWriter(markup).write(parse_markdown(markdown).get());
}

std::string typeset_comment(const Markup& markup, std::string_view comment) {
  std::string result;
  while (true) {
    const size_t open = comment.find('`');
    const size_t close = open == std::string_view::npos ? open : comment.find('`', open + 1);
    if (close == std::string_view::npos) return result + markup.text(comment);
    result +=
        markup.text(comment.substr(0, open)) + markup.text(Element::Code, comment.substr(open + 1, close - open - 1));
    comment.remove_prefix(close + 1);
  }
}

}  // namespace krun
