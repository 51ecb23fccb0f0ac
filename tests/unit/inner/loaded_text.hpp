#pragma once

#include <memory>
#include <string>

#include "kparse/inner/inner_parser.hpp"
#include "kparse/load.hpp"
#include "kparse/text/text.hpp"

// A definition from its text, with a parser for programs of one sort.
class LoadedText {
 public:
  LoadedText(const std::string& text, const std::string& sort)
      : definition_(load(text)), parser_(*definition_), sort_(definition_->signature.declare_sort(sort)) {}

  const kcore::Definition& definition() const { return *definition_; }

  kcore::Term parse(const std::string& program, kparse::ProgramSpans* spans = nullptr) {
    program_ = kparse::make_source("program", program);
    return parser_.parse_program({program_.get(), 0, static_cast<uint32_t>(program_->text().size())}, sort_, spans);
  }

 private:
  static std::unique_ptr<kcore::Definition> load(const std::string& text) {
    kcore::Diagnostics diagnostics;
    kcore::Host empty_world;
    auto definition = kparse::load_definition(empty_world, kparse::make_source("test.k", text), {}, diagnostics);
    if (!definition) throw kcore::Error(diagnostics);
    return definition;
  }

  std::unique_ptr<kcore::Definition> definition_;
  kparse::InnerParser parser_;
  kcore::SortId sort_;
  std::shared_ptr<const kcore::SourceFile> program_;
};
