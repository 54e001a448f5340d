#pragma once

#include <filesystem>
#include <functional>

#include "pipeline/support/errors.h"
#include "pipeline/support/json.h"

namespace roadcut {

/// Of the output folder and all JSON that describes it. New keys and files leave it as it is.
inline constexpr int kFormatVersion = 1;

/// What a later roadcut wrote is not damaged, and must not be repaired.
struct NewerFormat : RunError {
    using RunError::RunError;
};

/// An object that holds only "format_version".
Json versioned_json();

/// Hands the file's content to `take`. Throws NewerFormat, a ReadError, or a RunError if the file is absent or not as
/// `take` expects it.
void read_stored_json(const std::filesystem::path& file, const std::function<void(const Json&)>& take);

}  // namespace roadcut
