// The plug-in for the hooks of the namespace TIME.
#include <ctime>
#include <iterator>
#include <string>

#include "krun/plugin.h"

namespace {

krun_term seconds_since_1970(krun_call* call, const krun_term* in) {
  size_t size = 0;
  const char* bytes = call->get_bytes(call, in[0], &size);
  const std::string text(bytes, size);
  std::tm written{};
  if (strptime(text.c_str(), "%Y-%m-%dT%H:%M:%S%z", &written) != text.c_str() + size) {
    return call->fail(call, "a time is written as 2019-09-26T10:59:51Z, or with an offset such as +02:00 for the Z");
  }
  // timegm clears the offset, and moves a day that its month lacks into the next.
  std::tm day{.tm_mday = written.tm_mday, .tm_mon = written.tm_mon, .tm_year = written.tm_year};
  timegm(&day);
  if (day.tm_mon != written.tm_mon) return call->fail(call, "its month has no such day");
  const long offset = written.tm_gmtoff;
  return call->make_int(call, std::to_string(timegm(&written) - offset).c_str());
}

constexpr krun_hook kHooks[] = {{"TIME.ISO2Epoch", 1, seconds_since_1970}};

}  // namespace

const krun_plugin* krun_get_plugin() {
  static constexpr krun_plugin kPlugin = {KRUN_PLUGIN_VERSION, kHooks, std::size(kHooks)};
  return &kPlugin;
}
