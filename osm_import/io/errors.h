#pragma once

#include <atomic>
#include <filesystem>
#include <stdexcept>
#include <string>
#include <string_view>
#include <system_error>
#include <utility>

namespace roadcut {

/// The work failed, as on a damaged input or a full disk. The message is meant for the user.
struct RunError : std::runtime_error {
    using std::runtime_error::runtime_error;
};

/// Such as "out/head: cannot write: No space left on device".
struct FileError : RunError {
    FileError(const std::filesystem::path& file, std::string what_failed)
        : RunError(file.string() + ": " + what_failed), cause(std::move(what_failed)) {}

    /// The message without the file's name.
    std::string cause;
};

/// The system could not read a file, as on a failing disk or without permission. That says nothing about the file, so
/// this is no RunError and no InputError: code that mends or passes over damage never catches it, and the work fails.
struct ReadError : std::runtime_error {
    ReadError(const std::filesystem::path& file, std::error_code error)
        : std::runtime_error(file.string() + ": cannot read: " + error.message() +
                             "; check the disk and the file's permissions, and run again"),
          code(error) {}

    std::error_code code;
};

/// Throws a ReadError for any error but those which say that there is no such file.
void throw_if_unreadable(const std::filesystem::path& path, std::error_code error);

/// Throws from errno: a ReadError if the action is "read" and the file may be there, or else a FileError.
[[noreturn]] void throw_file_error(const std::filesystem::path& path, std::string_view action);

/// A file's content cannot be read. The message gives the cause and the remedy, and leaves naming the file to the
/// caller.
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

/// Runs work on a stream, and turns its InputError into a RunError that begins with the file's name.
template <typename Work>
auto naming_file(std::string_view name, Work work) {
    try {
        return work();
    } catch (const InputError& error) {
        throw RunError(std::string(name) + ": " + error.what());
    }
}

/// Unwinds the work after Ctrl-C or SIGTERM.
struct Stopped : std::runtime_error {
    Stopped() : std::runtime_error("stopped by a signal") {}
};

/// Once it is set, reading or writing any file throws Stopped. It is global, since a signal handler sets it.
std::atomic<bool>& stop_flag();
void throw_if_stop_requested();

}  // namespace roadcut
