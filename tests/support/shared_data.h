#pragma once

#include <gtest/gtest.h>

#include <cstdlib>
#include <filesystem>

namespace roadcut::testing {

/// A path in the folder of real maps and graphs, which is no part of the repository. The environment variable
/// ROADCUT_SHARED_DATA names the folder, or else the CMake variable of that name.
inline std::filesystem::path shared_data(const std::filesystem::path& relative) {
    const char* named = std::getenv("ROADCUT_SHARED_DATA");
    return std::filesystem::path(named != nullptr && *named != '\0' ? named : ROADCUT_SHARED_DATA) / relative;
}

}  // namespace roadcut::testing

#define SKIP_WITHOUT_SHARED_DATA()                                           \
    if (!std::filesystem::is_directory(::roadcut::testing::shared_data(""))) \
    GTEST_SKIP() << "set ROADCUT_SHARED_DATA to a folder of real maps, as docs/architecture.md describes"
