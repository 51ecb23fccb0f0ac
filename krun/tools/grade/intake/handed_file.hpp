// A file that was handed in. One from an archive stays in memory, so unpacking writes nothing anywhere.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "krun/session/session.hpp"

namespace krun {

struct HandedFile {
  enum class Kind : uint8_t {
    OnDisk,
    InMemory,
    Unreadable,
    Clutter,  // also a folder; it only shows that its student handed something in
  };

  std::string path;  // for one from an archive, the archive's path and then its own
  Kind kind = Kind::OnDisk;
  std::shared_ptr<const std::string> bytes;
  std::string fault;  // why it is unreadable, to follow its name: "is a link"

  std::string name() const;
};

// All that is in the folder or below it, in order. It does not follow links to folders.
std::vector<HandedFile> list_folder(Host& host, const std::string& folder);

// The real path of its folder, and then its name. Unless it is a link, that is its own real path.
std::string location_of(Host& host, const std::string& path);
bool is_link(Host& host, const std::string& path);

// Whether the path is the folder or starts with it.
bool is_within(std::string_view path, std::string_view folder);

// As many as it takes to tell text from an archive or a picture. Empty if the file cannot be read.
std::string first_bytes(Host& host, const HandedFile& file);
constexpr size_t kFirstBytes = 512;
bool starts_as_text(std::string_view bytes);

// Throws kcore::Error.
Source read_handed_file(Host& host, const HandedFile& file, kcore::Span wanted_at = {});

// "a.k, b.k and 3 more", with the paths from the folder on.
std::string listed_paths(const std::vector<HandedFile>& files, std::string_view folder);

}  // namespace krun
