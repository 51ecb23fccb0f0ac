/* The interface between krun and a plug-in, which is a shared library that provides hooks. See docs/plugins.md. */
#ifndef KRUN_PLUGIN_H
#define KRUN_PLUGIN_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define KRUN_PLUGIN_VERSION 1

/* A term. Terms, and all text that krun hands out, belong to krun and last until the hook returns. */
typedef uint64_t krun_term;

/* One call of a hook. Each of its functions takes the call itself first.
 *
 * A function that is given a wrong term makes the call fail, and returns false, 0 or an empty text. The hook may go on
 * as if nothing had happened: krun reports the first failure once the hook has returned. */
typedef struct krun_call krun_call;
struct krun_call {
  bool (*get_bool)(krun_call* call, krun_term term);
  /* An Int of any size, in decimal. */
  const char* (*get_int)(krun_call* call, krun_term term);
  /* The content of a String, of Bytes or of a token. No zero byte ends it. */
  const char* (*get_bytes)(krun_call* call, krun_term term, size_t* size);
  /* The label of a constructor, as in symbol(...). */
  const char* (*get_label)(krun_call* call, krun_term term);
  /* The items of a List, or the arguments of a constructor. */
  const krun_term* (*get_children)(krun_call* call, krun_term term, size_t* count);

  krun_term (*make_bool)(krun_call* call, bool value);
  krun_term (*make_int)(krun_call* call, const char* decimal);
  krun_term (*make_string)(krun_call* call, const char* bytes, size_t size);
  krun_term (*make_bytes)(krun_call* call, const char* bytes, size_t size);
  krun_term (*make_list)(krun_call* call, const krun_term* items, size_t count);
  krun_term (*make_constructor)(krun_call* call, const char* label, const krun_term* arguments, size_t count);

  /* Says that the function has no value for these arguments. Returns 0. */
  krun_term (*fail)(krun_call* call, const char* reason);
};

typedef struct krun_hook {
  const char* name; /* as in hook(NAMESPACE.name) */
  unsigned arity;
  /* It must not throw. */
  krun_term (*function)(krun_call* call, const krun_term* arguments);
  /* Whether it has an effect, or may answer differently next time. If not, krun may skip or repeat a call. */
  bool is_impure;
} krun_hook;

typedef struct krun_plugin {
  unsigned version; /* KRUN_PLUGIN_VERSION */
  const krun_hook* hooks;
  size_t hook_count;
} krun_plugin;

/* A plug-in defines this function. What it returns must last as long as the process. */
__attribute__((visibility("default"))) const krun_plugin* krun_get_plugin(void);

#ifdef __cplusplus
}
#endif

#endif
