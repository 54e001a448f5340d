#pragma once

#include <stdexcept>
#include <string>

namespace roadcut::osm {

/// A file cannot be read. The message gives the cause and the remedy, and leaves naming the file to the caller.
struct InputError : std::runtime_error {
    using std::runtime_error::runtime_error;
};

/// The file breaks the rules of its own format. Only this error says "damaged".
struct DamagedFile : InputError {
    explicit DamagedFile(const std::string& cause)
        : InputError("damaged file: " + cause + "; download or export it again") {}
};

/// The file may well be intact, but is of another kind, uses a feature that we don't read, or is past a limit.
struct UnusableFile : InputError {
    using InputError::InputError;
};

}  // namespace roadcut::osm
