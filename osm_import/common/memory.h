#pragma once

#include <cstddef>
#include <vector>

namespace roadcut::osm {

/// Asks the system to back the memory with huge pages. One fault then does the work of 512.
void prefer_huge_pages(void* memory, std::size_t bytes);

/// For an array that will be filled, and may take many megabytes.
template <typename Value>
void reserve_large(std::vector<Value>& values, std::size_t count) {
    values.reserve(count);
    prefer_huge_pages(values.data(), count * sizeof(Value));
}

template <typename Value>
std::vector<Value> large_vector(std::size_t count, const Value& value = {}) {
    std::vector<Value> values;
    reserve_large(values, count);
    values.resize(count, value);
    return values;
}

/// Gives freed memory back to the system. What other threads allocated in small parts would otherwise stay with them.
void release_freed_memory();

}  // namespace roadcut::osm
