#pragma once

#include <gtest/gtest.h>

#include <filesystem>

namespace roadcut::testing {

/// A path in the folder of real maps and graphs, which is no part of the repository.
inline std::filesystem::path shared_data(const std::filesystem::path& relative) {
    return std::filesystem::path(ROADCUT_SHARED_DATA) / relative;
}

}  // namespace roadcut::testing

#define SKIP_WITHOUT_SHARED_DATA() \
    if (!std::filesystem::is_directory(ROADCUT_SHARED_DATA)) GTEST_SKIP() << "no real data at " ROADCUT_SHARED_DATA
