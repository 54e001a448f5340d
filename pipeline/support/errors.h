#pragma once

#include <cerrno>
#include <exception>
#include <filesystem>
#include <new>
#include <stdexcept>
#include <string>
#include <string_view>
#include <system_error>
#include <utility>
#include <vector>

#include "osm_import/io/errors.h"

namespace roadcut {

/// Bad usage or configuration: exit status 2.
struct UsageError : std::runtime_error {
    explicit UsageError(const std::string& message, std::vector<std::string> advice_lines = {})
        : std::runtime_error(message), advice(std::move(advice_lines)) {}

    /// Lines to print below the message, which itself is always one line.
    std::vector<std::string> advice;
};

inline constexpr std::string_view kOutOfMemory =
    "out of memory; give the process more, or use fewer threads or a smaller input";

/// What to tell a person about an exception, also about the standard library's.
inline std::string describe(const std::exception& error) {
    if (dynamic_cast<const std::bad_alloc*>(&error) != nullptr) return std::string(kOutOfMemory);
    if (const auto* on_file = dynamic_cast<const std::filesystem::filesystem_error*>(&error)) {
        return on_file->path1().string() + ": " + on_file->code().message();
    }
    return error.what();
}

}  // namespace roadcut
