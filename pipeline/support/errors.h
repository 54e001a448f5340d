#pragma once

#include <exception>
#include <filesystem>
#include <stdexcept>
#include <string>
#include <string_view>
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

/// What to tell a person about an exception, also about the standard library's.
std::string describe(const std::exception& error);

}  // namespace roadcut
