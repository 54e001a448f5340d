#pragma once

#include <filesystem>
#include <functional>
#include <optional>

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
void read_stored_json(const std::filesystem::path& file, const std::function<void(const Json&)>& take,
                      int newest_known_version = kFormatVersion);

/// What `read` returns, or nothing if its file is missing or damaged. NewerFormat and ReadError pass through.
template <typename Read>
auto unless_damaged(Read read) -> std::optional<decltype(read())> {
    try {
        return read();
    } catch (const NewerFormat&) {
        throw;
    } catch (const RunError&) {
        return std::nullopt;
    }
}

}  // namespace roadcut
