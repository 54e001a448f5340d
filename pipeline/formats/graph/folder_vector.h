#pragma once

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <string>
#include <vector>

#include "osm_import/io/byte_stream.h"
#include "osm_import/io/output_file.h"
#include "osm_import/io/text_stream.h"
#include "pipeline/formats/graph/stored_graph.h"
#include "pipeline/support/numbers.h"
#include "pipeline/support/process.h"

// One vector of a graph's folder, which may be gzipped.
namespace roadcut {

inline std::filesystem::path gzipped_name(std::filesystem::path file) { return file += ".gz"; }

inline bool vector_exists(const std::filesystem::path& file) {
    return std::filesystem::exists(file) || std::filesystem::exists(gzipped_name(file));
}

[[noreturn]] inline void refuse_vector(const std::filesystem::path& file, std::string_view problem) {
    throw RunError(fmt::format("{}: {}; the vector is damaged or belongs to another graph, so write the folder again",
                               file.string(), problem));
}

/// A packed vector doesn't tell its size, so the unpacking ends once it has passed `most` values.
template <typename T>
std::vector<T> read_folder_vector(const std::filesystem::path& file, std::uint64_t most = kMostStoredArcs + 1) {
    if (std::filesystem::exists(file) || !std::filesystem::exists(gzipped_name(file))) return read_vector<T>(file);
    std::string bytes;
    naming_file(gzipped_name(file).string(), [&] {
        ByteStream stream(gzipped_name(file));
        while (bytes.size() <= most * sizeof(T) && !stream.peek(1).empty()) {
            bytes += stream.read(ByteStream::kChunkSize);
        }
    });
    if (bytes.size() > most * sizeof(T)) {
        refuse_vector(gzipped_name(file), fmt::format("it has more than {} values", format_count(most)));
    }
    if (bytes.size() % sizeof(T) != 0) refuse_vector(gzipped_name(file), "its last value is cut short");
    std::vector<T> values(bytes.size() / sizeof(T));
    std::copy(bytes.begin(), bytes.end(), reinterpret_cast<char*>(values.data()));
    return values;
}

/// `counted` says where the count comes from, as in "nodes".
template <typename T>
std::vector<T> read_one_for_each(const std::filesystem::path& file, std::uint64_t count, std::string_view counted) {
    const auto check_count = [&](std::uint64_t found) {
        if (found == count) return;
        refuse_vector(file,
                      fmt::format("it has {} values for {} {}", format_count(found), format_count(count), counted));
    };
    if (std::filesystem::is_regular_file(file)) check_count(std::filesystem::file_size(file) / sizeof(T));
    std::vector<T> values = read_folder_vector<T>(file, count);
    check_count(values.size());
    return values;
}

}  // namespace roadcut
