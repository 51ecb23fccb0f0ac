// Unpacks zip, tar and 7z files into memory, with libarchive.
#pragma once

#include "krun/tools/grade/intake/handed_file.hpp"

namespace krun {

struct ArchiveLimits {
  size_t entries;
  size_t unpacked_mib;  // of all files
  size_t kept_mib;      // of those that are held in memory: text, and further archives
};

constexpr ArchiveLimits kLimitsOfStudent = {.entries = 20'000, .unpacked_mib = 1024, .kept_mib = 64};
constexpr ArchiveLimits kLimitsOfClass = {.entries = 200'000, .unpacked_mib = 8192, .kept_mib = 2048};

enum class Unpacking : uint8_t { NamesOnly, Contents };

// The archive's files, in order. A name that leads out of the archive loses its leading `/` and `..`, and a symbolic
// link is unreadable. Throws kcore::Error if the archive is damaged or beyond the limits.
std::vector<HandedFile> unpack(Host& host, const HandedFile& archive, const ArchiveLimits& limits,
                               Unpacking unpacking = Unpacking::Contents);

}  // namespace krun
