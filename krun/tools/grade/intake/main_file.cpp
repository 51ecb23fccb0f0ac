#include "krun/tools/grade/intake/main_file.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "kparse/outer/markdown.hpp"
#include "krun/tools/grade/intake/main_module.hpp"

namespace krun {
namespace {

namespace fs = std::filesystem;

constexpr int kMaxNestedArchives = 3;

size_t depth_of(const HandedFile& file) { return std::ranges::count(file.path, '/'); }

// The files that may be the one. Each test that some of them pass, and some do not, rules the others out.
class Shortlist {
 public:
  Shortlist(Work& work, std::vector<HandedFile> files) : work_(work), files_(std::move(files)) {}

  const std::vector<HandedFile>& files() const { return files_; }

  // Without a reason, the others were never real rivals, and no note names them.
  template <class Test>
  void prefer(const Test& test, const std::string& reason = "") {
    if (files_.size() == 1) return;
    std::vector<HandedFile> passed;
    std::vector<HandedFile> failed;
    for (const HandedFile& file : files_) (test(file) ? passed : failed).push_back(file);
    if (passed.empty() || failed.empty()) return;
    files_ = std::move(passed);
    if (reason.empty()) return;
    reason_ = reason;
    rivals_.insert(rivals_.end(), failed.begin(), failed.end());
  }

  size_t least_depth() const { return depth_of(*std::ranges::min_element(files_, {}, depth_of)); }

  void prefer_outermost() {
    const size_t least = least_depth();
    prefer([&](const HandedFile& file) { return depth_of(file) == least; }, "is in the outermost folder");
  }

  HandedFile only_one() {
    if (files_.size() > 1) {
      throw kcore::Error({}, fmt::format("{} holds {}{}; name the file to grade", work_.description(),
                                         files_.size() == 2 ? "both " : "", work_.listed(files_)));
    }
    if (!rivals_.empty()) {
      work_.notes.push_back(
          fmt::format("graded {}, which {}, and not {}", work_.listed(files_), reason_, work_.listed(rivals_)));
    }
    return files_[0];
  }

 private:
  Work& work_;
  std::vector<HandedFile> files_;
  std::vector<HandedFile> rivals_;
  std::string reason_;
};

// Archives are opened only while nothing outside them could be the work.
template <class Test>
std::vector<HandedFile> find_files(Work& work, const char* wanted, const Test& could_be_it) {
  std::vector<HandedFile> found;
  for (int depth = 0; found.empty() && depth <= kMaxNestedArchives; ++depth) {
    if (depth > 0 && !work.unpack_archives()) break;
    std::ranges::copy_if(work.files(), std::back_inserter(found), could_be_it);
  }
  const std::vector<HandedFile>& all = work.files();
  if (found.empty() && all.size() == 1 && !is_document(all[0].name())) return all;
  if (found.empty()) {
    const std::string holds = all.empty() ? "no file" : fmt::format("no {}, only {}", wanted, work.listed(all));
    throw kcore::Error({}, fmt::format("{} holds {}", work.description(), holds));
  }
  std::vector<HandedFile> archives;
  std::ranges::copy_if(all, std::back_inserter(archives),
                       [](const auto& file) { return has_archive_ending(file.name()); });
  if (!archives.empty()) work.notes.push_back(fmt::format("did not unpack {}", work.listed(archives)));
  return found;
}

// What a file says of itself before there is a grammar. Faults in it are for loading to report.
struct Outline {
  std::string text;
  std::set<std::string> required;  // paths, at any depth
  std::set<std::string> modules;   // its own and those that it requires
};

class DefinitionChooser {
 public:
  DefinitionChooser(Host& host, Work& work, kparse::LoadOptions load, const UsualNames& usual)
      : host_(host), work_(work), load_(std::move(load)), usual_(usual) {
    load_.find_required = [&work](const std::string& name, kcore::Span at) { return work.find_required(name, at); };
  }

  Options run() {
    const HandedFile file = work_.named_file() ? *work_.named_file() : choose_file();
    Options options{.definition = file.path, .definition_text = work_.read_main(file), .load = load_};
    if (!load_.main_module.empty()) return options;
    with_library(file, [&](const kparse::outer::Library& library) {
      options.load.main_module = choose_main_module(library, usual_, work_.notes);
    });
    return options;
  }

 private:
  HandedFile choose_file() {
    Shortlist list(work_, find_files(work_, "definition", [&](const HandedFile& file) { return is_definition(file); }));
    list.prefer([&](const HandedFile& file) { return !work_.is_teachers(file); }, "does not belong to the suite");
    const std::vector<HandedFile> all = list.files();
    const size_t top = list.least_depth();
    const auto is_usual = [&](const HandedFile& file) { return file.name() == usual_.file && depth_of(file) == top; };
    list.prefer([&](const HandedFile& file) { return is_usual(file) || !is_part_of_another(file, all); });
    list.prefer(is_usual, "is named like the reference");
    const auto is_on_top = [&](const HandedFile& file) {
      return has_definition_ending(file.name()) && depth_of(file) == top;
    };
    if (std::ranges::count_if(list.files(), is_on_top) == 1) {
      list.prefer(is_on_top, "is the only one with a definition's ending in the outermost folder");
    }
    list.prefer([&](const HandedFile& file) { return has_usual_stem(file); }, "is named like the reference");
    list.prefer([&](const HandedFile& file) { return outline(file).modules.contains(usual_.main_module); },
                "has the module " + usual_.main_module);
    list.prefer([](const HandedFile& file) { return has_definition_ending(file.name()); }, "has a definition's ending");
    list.prefer_outermost();
    const HandedFile first = list.files()[0];
    const auto is_copy = [&](const HandedFile& file) {
      return outline(file).text == outline(first).text && outline(file).required.empty();
    };
    if (list.files().size() > 1 && std::ranges::all_of(list.files(), is_copy)) {
      list.prefer([&](const HandedFile& file) { return file.path == first.path; });
    }
    return list.only_one();
  }

  bool is_definition(const HandedFile& file) {
    if (has_definition_ending(file.name())) return true;
    const std::string ending = kparse::lower_case(fs::path(file.name()).extension().string());
    const bool is_markdown = kparse::outer::is_markdown(file.name());
    const bool may_be = is_markdown || ((ending.empty() || ending == ".txt") && !is_document(file.name()));
    return (may_be || file.name() == usual_.file) && work_.is_text(file) && !outline(file).modules.empty();
  }

  // Of files that require each other, none is a mere part.
  bool is_part_of_another(const HandedFile& file, const std::vector<HandedFile>& all) {
    return std::ranges::any_of(all, [&](const HandedFile& other) {
      // A README that shows how to use the definition is not its main file.
      const bool counts = !is_document(other.name()) || !has_usual_stem(file);
      return counts && outline(other).required.contains(file.path) && !outline(file).required.contains(other.path);
    });
  }

  bool has_usual_stem(const HandedFile& file) const {
    const std::string stem = kparse::lower_case(fs::path(usual_.file).stem().string());
    return std::ranges::any_of(earlier_names(file.name()), [&](const fs::path& name) { return name.stem() == stem; });
  }

  const Outline& outline(const HandedFile& file) {
    auto [entry, is_new] = outlines_.try_emplace(file.path);
    Outline& outline = entry->second;
    if (!is_new) return outline;
    // Until it has been read, it is like no other file.
    outline.text = file.path;
    with_library(file, [&](const kparse::outer::Library& library) {
      outline.text = library.main_file()->text();
      for (const Source& source : library.sources()) outline.required.insert(source->path());
      outline.required.erase(library.main_file()->path());
      for (const auto& module : library.modules()) outline.modules.insert(module.name.text);
    });
    return outline;
  }

  // Does nothing if the file cannot be read. What it requires leaves no notes, as it may not be the one.
  template <class Use>
  void with_library(const HandedFile& file, const Use& use) {
    kcore::Diagnostics ignored;
    kparse::outer::Library library(host_, load_, ignored);
    const size_t note_count = work_.notes.size();
    try {
      library.read(work_.read_main(file), false);
    } catch (const kcore::Error&) {
      work_.notes.resize(note_count);
      return;
    }
    work_.notes.resize(note_count);
    use(library);
  }

  Host& host_;
  Work& work_;
  kparse::LoadOptions load_;
  const UsualNames& usual_;
  std::map<std::string, Outline> outlines_;
};

}  // namespace

Source choose_program(Work& work) {
  if (work.named_file()) return work.read_main(*work.named_file());
  // A language may well use the ending of a document.
  const std::vector<HandedFile>& all = work.files();
  if (all.size() == 1 && work.is_text(all[0])) return work.read_main(all[0]);
  const auto is_program = [&](const HandedFile& file) {
    return !is_document(earlier_names(file.name()).back()) && work.is_text(file);
  };
  Shortlist list(work, find_files(work, "program", is_program));
  list.prefer([](const HandedFile& file) { return !kparse::outer::is_markdown(file.name()); }, "is no Markdown");
  list.prefer_outermost();
  return work.read_main(list.only_one());
}

Options choose_definition(Host& host, Work& work, const kparse::LoadOptions& load, const UsualNames& usual) {
  return DefinitionChooser(host, work, load, usual).run();
}

}  // namespace krun
