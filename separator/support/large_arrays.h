#pragma once

#include <cstddef>
#include <vector>

namespace roadcut {

/// Memory from this size on is worth preparing.
inline constexpr std::size_t kLargeArrayBytes = std::size_t{1} << 20U;

/// Has the system provide the pages of a new array side by side, and as huge pages where it can. Otherwise whoever
/// fills the array waits for each in turn, which takes several times as long as the filling. Changes no content.
void prepare_pages(void* data, std::size_t bytes);

/// Like reserve, for a vector that is about to get so many values.
template <typename T>
std::vector<T>& reserve_large(std::vector<T>& values, std::size_t count) {
    if (count * sizeof(T) >= kLargeArrayBytes && count > values.capacity()) {
        values.reserve(count);
        prepare_pages(values.data(), count * sizeof(T));
    }
    return values;
}

template <typename T>
void resize_large(std::vector<T>& values, std::size_t count) {
    reserve_large(values, count).resize(count);
}

template <typename T>
void copy_large(const std::vector<T>& from, std::vector<T>& to) {
    reserve_large(to, from.size()) = from;
}

template <typename T>
std::vector<T> large_vector(std::size_t count, T value = {}) {
    std::vector<T> values;
    reserve_large(values, count).assign(count, value);
    return values;
}

}  // namespace roadcut
