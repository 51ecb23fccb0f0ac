#include "krun/cli/host/posix/executable.hpp"

#include <doctest/doctest.h>

TEST_CASE("without /proc, the executable is found as the shell found it") {
  const std::filesystem::path self = krun::executable_path();
  const std::string folder = self.parent_path();
  REQUIRE(self.filename() == "test_cli");
  CHECK(krun::find_command("test_cli", "/no/such/folder:" + folder + ":/bin") == self);
  CHECK(krun::find_command(folder + "/./test_cli", "") == self);
  CHECK(krun::find_command("test_cli", "/no/such/folder").empty());
}
