#pragma once

#include <bit>
#include <filesystem>
#include <string>
#include <vector>

#include "pipeline/support/errors.h"
#include "pipeline/support/input_file.h"
#include "pipeline/support/output_file.h"

namespace roadcut {

static_assert(std::endian::native == std::endian::little, "vector files are little-endian arrays");

/// Reads a headerless array, as RoutingKit stores them.
template <typename T>
std::vector<T> read_vector(const std::filesystem::path& path) {
    InputFile file(path);
    std::vector<T> values(file.size() / sizeof(T));
    if (file.read({reinterpret_cast<char*>(values.data()), values.size() * sizeof(T)}) != file.size()) {
        throw RunError(path.string() + ": its " + std::to_string(file.size()) + " bytes are no whole number of " +
                       std::to_string(sizeof(T)) + "-byte values; the file is cut short or of another kind");
    }
    return values;
}

/// Writes a vector or a span as a headerless array, through an OutputFile.
template <typename Values>
void write_vector(const std::filesystem::path& path, const Values& values) {
    OutputFile file(path);
    file.write_values(values);
    file.commit();
}

}  // namespace roadcut
