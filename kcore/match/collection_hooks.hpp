// The operations on collections that patterns need and that have no instruction of their own.
#pragma once

#include "kcore/builtins/hook.hpp"

namespace kcore::collection_hooks {

extern const Hook kSize;      // any collection
extern const Hook kBagSize;   // counting each occurrence
extern const Hook kMapUnion;  // of maps with no key in common
extern const Hook kSetUnion;
extern const Hook kBagUnion;
extern const Hook kBagAdd;   // a bag, an element
extern const Hook kBagTake;  // likewise
extern const Hook kListConcat;
extern const Hook kPushBack;  // a list, an item
extern const Hook kListDrop;  // a list, how many from the front, how many from the back
extern const Hook kWatchKey;  // a slot's number, a key

}  // namespace kcore::collection_hooks
