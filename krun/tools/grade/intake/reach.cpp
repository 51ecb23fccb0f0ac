#include "krun/tools/grade/intake/reach.hpp"

#include <algorithm>
#include <filesystem>

namespace krun {
namespace {

namespace fs = std::filesystem;

// Empty unless a course site has named the first file or folder on the way down to the path.
std::string site_prefix(const std::string& folder, const std::string& path) {
  const fs::path below = fs::path(path).lexically_relative(folder);
  const std::optional<SiteName> site = below.empty() ? std::nullopt : read_site_name(*below.begin());
  return site ? site->prefix : "";
}

}  // namespace

Reach::Reach(Host& host, const Submission& own, const Surroundings& surroundings)
    : host_(host),
      own_(own),
      surroundings_(surroundings),
      folder_(own.is_folder ? host.real_path(own.path) : fs::path(own.location).parent_path().string()) {}

std::string Reach::refusal(const std::string& path) const {
  const std::string real = host_.real_path(path);
  if (real.empty() || !is_within(real, folder_)) return "is outside its folder";
  if (!allows_teachers_files_ && surroundings_.teachers_files.contains(real)) return "belongs to the suite";
  return is_anothers(real) ? "belongs to another submission" : "";
}

bool Reach::is_teachers(const std::string& path) const {
  return surroundings_.teachers_files.contains(location_of(host_, path));
}

bool Reach::is_anothers(const std::string& real_path) const {
  if (is_within(real_path, own_.location)) return false;
  const std::string own_prefix = own_.is_folder ? "" : site_prefix(folder_, own_.location);
  if (const std::string prefix = site_prefix(folder_, real_path); !own_prefix.empty() && !prefix.empty()) {
    return prefix != own_prefix;
  }
  return std::ranges::any_of(surroundings_.submissions, [&](const Submission& other) {
    const auto is_only_theirs = [&](const std::string& place) {
      return is_within(real_path, place) && !is_within(own_.location, place);
    };
    // A file stands for its folder too, unless this submission shares that.
    return is_only_theirs(other.location) ||
           (!other.is_folder && is_only_theirs(fs::path(other.location).parent_path()));
  });
}

}  // namespace krun
