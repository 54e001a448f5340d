#pragma once

#include <malloc.h>

#include <memory>
#include <span>
#include <utility>
#include <vector>

namespace roadcut::osm {

/// An array that the imports of several profiles read at once. It is freed when the last lets go of it.
template <typename Value>
class SharedArray : public std::span<const Value> {
  public:
    SharedArray() = default;
    explicit SharedArray(std::vector<Value> values)
        : SharedArray(std::make_shared<const std::vector<Value>>(std::move(values))) {}

  private:
    explicit SharedArray(std::shared_ptr<const std::vector<Value>> values)
        : std::span<const Value>(*values), values_(std::move(values)) {}

    std::shared_ptr<const std::vector<Value>> values_;
};

/// Gives freed memory back to the system. What other threads allocated in small parts would otherwise stay with them.
inline void release_freed_memory() {
#ifdef __GLIBC__
    ::malloc_trim(0);
#endif
}

}  // namespace roadcut::osm
