/* Uses each function of krun/plugin.h, rightly and wrongly. */
#include <krun/plugin.h>
#include <stdio.h>

static krun_term swap(krun_call* call, const krun_term* in) {
  size_t count = 0;
  const krun_term* parts = call->get_children(call, in[0], &count);
  if (count != 2) return call->fail(call, "that is no pair");
  const krun_term swapped[] = {parts[1], parts[0]};
  return call->make_constructor(call, call->get_label(call, in[0]), swapped, 2);
}

static krun_term tail(krun_call* call, const krun_term* in) {
  size_t count = 0;
  const krun_term* items = call->get_children(call, in[0], &count);
  return count == 0 ? call->fail(call, "the list is empty") : call->make_list(call, items + 1, count - 1);
}

static krun_term negate(krun_call* call, const krun_term* in) {
  return call->make_bool(call, !call->get_bool(call, in[0]));
}

static krun_term tenfold(krun_call* call, const krun_term* in) {
  char digits[200];
  snprintf(digits, sizeof digits, "%s0", call->get_int(call, in[0]));
  return call->make_int(call, digits);
}

static krun_term spell(krun_call* call, const krun_term* in) {
  size_t size = 0;
  const char* text = call->get_bytes(call, in[0], &size);
  return call->make_string(call, text, size);
}

static krun_term tick(krun_call* call, const krun_term* in) {
  static int ticks = 0;
  char digits[20];
  (void)in;
  snprintf(digits, sizeof digits, "%d", ++ticks);
  return call->make_int(call, digits);
}

static krun_term nothing(krun_call* call, const krun_term* in) {
  (void)call, (void)in;
  return 0;
}

const krun_plugin* krun_get_plugin(void) {
  static const krun_hook hooks[] = {{"SAMPLE.swap", 1, swap, false},       {"SAMPLE.tail", 1, tail, false},
                                    {"SAMPLE.negate", 1, negate, false},   {"SAMPLE.tenfold", 1, tenfold, false},
                                    {"SAMPLE.spell", 1, spell, false},     {"SAMPLE.tick", 0, tick, true},
                                    {"SAMPLE.nothing", 0, nothing, false}, {"INT.add", 1, tenfold, false}};
  static const krun_plugin plugin = {KRUN_PLUGIN_VERSION + VERSIONS_AHEAD, hooks, sizeof hooks / sizeof *hooks};
  return &plugin;
}
