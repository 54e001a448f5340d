#pragma once

#include <cstdint>
#include <functional>
#include <stdexcept>
#include <string>
#include <vector>

#include "separator/graph/graph.h"
#include "tests/support/temporary_folder.h"

namespace roadcut::testing {

/// The bytes of a headerless vector.
template <typename T = std::uint32_t>
std::string raw_bytes(const std::vector<T>& values) {
    return {reinterpret_cast<const char*>(values.data()), values.size() * sizeof(T)};
}

inline std::vector<std::uint32_t> raw_words(const std::string& bytes) {
    std::vector<std::uint32_t> words(bytes.size() / sizeof(std::uint32_t));
    bytes.copy(reinterpret_cast<char*>(words.data()), words.size() * sizeof(std::uint32_t));
    return words;
}

/// Writes a folder of RoutingKit vectors, and returns its path.
inline std::filesystem::path write_graph_folder(TemporaryFolder& folder, const std::filesystem::path& name,
                                                const std::vector<ArcId>& first_out, const std::vector<NodeId>& head) {
    folder.write(name / "first_out", raw_bytes(first_out));
    return folder.write(name / "head", raw_bytes(head)).parent_path();
}

/// The message of the exception that the action throws.
inline std::string refusal_of(const std::function<void()>& action) {
    try {
        action();
    } catch (const std::runtime_error& error) {
        return error.what();
    }
    return "(nothing was refused)";
}

}  // namespace roadcut::testing
