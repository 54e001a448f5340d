#pragma once

#include <gtest/gtest.h>

#include <cstdlib>
#include <filesystem>

namespace roadcut::testing {

/// The folder of real maps and graphs, which is no part of the repository. The environment variable
/// ROADCUT_SHARED_DATA names it, or else the CMake variable of that name.
inline std::filesystem::path shared_data_folder() {
    const char* named = std::getenv("ROADCUT_SHARED_DATA");
    return named != nullptr && *named != '\0' ? named : ROADCUT_SHARED_DATA;
}

/// A file or folder in there. If it is absent, the running test ends as skipped, so any part of the maps is of use.
inline std::filesystem::path shared_data(const std::filesystem::path& relative) {
    std::filesystem::path path = shared_data_folder() / relative;
    if (std::filesystem::exists(path)) return path;
    [&] { GTEST_SKIP() << "put " << relative.string() << " into the folder that ROADCUT_SHARED_DATA names"; }();
    // GoogleTest takes this exception for the end of a test whose result it already has.
    throw ::testing::AssertionException({::testing::TestPartResult::kSkip, __FILE__, __LINE__, ""});
}

}  // namespace roadcut::testing

#define SKIP_WITHOUT_SHARED_DATA()                                                \
    if (!std::filesystem::is_directory(::roadcut::testing::shared_data_folder())) \
    GTEST_SKIP() << "set ROADCUT_SHARED_DATA to a folder of real maps, as docs/architecture.md describes"
