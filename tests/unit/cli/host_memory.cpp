#include "krun/cli/host/host_memory.hpp"

#include <doctest/doctest.h>
#include <unistd.h>

#include <filesystem>

#include "krun/cli/host/output.hpp"

namespace {

struct FakeHost {
  const std::filesystem::path root = std::filesystem::temp_directory_path() / ("krun-host-" + std::to_string(getpid()));

  ~FakeHost() { std::filesystem::remove_all(root); }

  void write(const std::string& name, std::string_view text) const {
    krun::create_folder((root / name).parent_path());
    krun::write_file(root / name, text);
  }
};

}  // namespace

TEST_CASE_FIXTURE(FakeHost, "the limit of a job's control group holds for the groups below it") {
  write("proc/self/cgroup", "0::/job/step\n");
  write("sys/fs/cgroup/job/memory.max", "5000000\n");
  write("sys/fs/cgroup/job/step/memory.max", "max\n");
  CHECK(krun::host_memory(root) == 5'000'000);
}

TEST_CASE_FIXTURE(FakeHost, "a container with the first kind of control groups sees its own at the top") {
  write("proc/self/cgroup", "5:cpu:/\n4:memory:/docker/abc\n0::/\n");
  write("sys/fs/cgroup/memory/memory.limit_in_bytes", "7000000\n");
  CHECK(krun::host_memory(root) == 7'000'000);
}

TEST_CASE_FIXTURE(FakeHost, "without control groups it is the machine's memory") {
  CHECK(krun::host_memory(root) == static_cast<uint64_t>(sysconf(_SC_PHYS_PAGES)) * sysconf(_SC_PAGESIZE));
}
