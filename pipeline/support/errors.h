#pragma once

#include <exception>
#include <filesystem>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace roadcut {

/// Bad usage or configuration: exit status 2.
struct UsageError : std::runtime_error {
    explicit UsageError(const std::string& message, std::vector<std::string> advice_lines = {})
        : std::runtime_error(message), advice(std::move(advice_lines)) {}

    /// Lines to print below the message, which itself is always one line.
    std::vector<std::string> advice;
};

/// The run failed, as on a damaged input or a full disk: exit status 1. So does any other exception.
struct RunError : std::runtime_error {
    using std::runtime_error::runtime_error;
};

/// Throws a RunError such as "out/head: cannot write: No space left on device", from errno.
[[noreturn]] void throw_file_error(const std::filesystem::path& path, std::string_view action);

/// What to tell a person about an exception, also about the standard library's.
std::string describe(const std::exception& error);

}  // namespace roadcut
