#include "kcore/host.hpp"

#include <system_error>

namespace kcore {
namespace {

[[noreturn]] void refuse(std::errc reason) { throw std::system_error(std::make_error_code(reason)); }

}  // namespace

FileKind Host::kind_of(const std::string&) { return FileKind::Missing; }
std::string Host::real_path(const std::string& path) { return path; }
std::unique_ptr<OpenFile> Host::open(const std::string&, std::string_view) {
  refuse(std::errc::no_such_file_or_directory);
}
std::unique_ptr<OpenFile> Host::open_standard_input() { refuse(std::errc::bad_file_descriptor); }
TemporaryFile Host::open_temporary(const std::string&) { refuse(std::errc::read_only_file_system); }
void Host::remove_file(const std::string&) { refuse(std::errc::no_such_file_or_directory); }
CommandResult Host::run_command(const std::string&) { refuse(std::errc::operation_not_permitted); }
std::unique_ptr<Coprocess> Host::start_coprocess(std::span<const std::string>) {
  refuse(std::errc::operation_not_supported);
}
std::optional<std::string> Host::environment_variable(const std::string&) { return std::nullopt; }
uint32_t Host::random_bits() { refuse(std::errc::no_such_device); }
double Host::seconds() { return 0; }
int64_t Host::seconds_since_1970() { return 0; }

}  // namespace kcore
