#pragma once

#include <fcntl.h>
#include <unistd.h>
#include <cerrno>
#include <system_error>
#include <utility>

#include "kcore/host.hpp"

namespace krun {

// The result of a system call, unless that failed.
template <class Result>
Result or_throw(Result result) {
  if (result < 0) throw std::system_error(errno, std::generic_category());
  return result;
}

class PosixFile final : public kcore::OpenFile {
 public:
  enum class Owner : uint8_t { This, Process };

  explicit PosixFile(int descriptor, Owner owner = Owner::This) : descriptor_(descriptor), owner_(owner) {}
  PosixFile(const PosixFile&) = delete;
  PosixFile& operator=(const PosixFile&) = delete;
  ~PosixFile() override {
    if (owner_ == Owner::This && descriptor_ >= 0) ::close(descriptor_);
  }

  size_t read(std::span<char> bytes) override { return or_throw(::read(descriptor_, bytes.data(), bytes.size())); }

  // An empty text is written too, so that a file which cannot be written says so.
  void write(std::string_view bytes) override {
    do {
      bytes.remove_prefix(or_throw(::write(descriptor_, bytes.data(), bytes.size())));
    } while (!bytes.empty());
  }

  int64_t seek(int64_t offset, From from) override {
    return or_throw(lseek(descriptor_, offset,
                          from == From::Start  ? SEEK_SET
                          : from == From::Here ? SEEK_CUR
                                               : SEEK_END));
  }

  void lock(int64_t length) override { or_throw(lockf(descriptor_, F_LOCK, length)); }
  void unlock(int64_t length) override { or_throw(lockf(descriptor_, F_ULOCK, length)); }
  void close() override { or_throw(::close(std::exchange(descriptor_, -1))); }

  int descriptor() const { return descriptor_; }

 private:
  int descriptor_;
  Owner owner_;
};

}  // namespace krun
