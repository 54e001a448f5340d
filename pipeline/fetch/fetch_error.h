#pragma once

#include <exception>
#include <filesystem>
#include <string>

#include "pipeline/fetch/address.h"
#include "pipeline/support/errors.h"

namespace roadcut {

/// A server could not be asked, or gave a bad answer. The message begins with the address.
struct FetchError : RunError {
    using RunError::RunError;
};

/// Another try may succeed.
struct PassingFault : FetchError {
    explicit PassingFault(const std::string& message, double retry_after = 0)
        : FetchError(message), retry_after_seconds(retry_after) {}

    /// How long the server asks us to wait.
    double retry_after_seconds;
};

/// The server cannot go on where a download was cut.
struct WrongRange : PassingFault {
    using PassingFault::PassingFault;
};

/// An answer that won't pass, and is not the file. Servers have many ways to say that they don't have one.
struct NotServed : FetchError {
    NotServed(const std::string& message, long http_status) : FetchError(message), status(http_status) {}

    long status;
};

struct TooLarge : FetchError {
    using FetchError::FetchError;
};

/// The message about a download, with the address in place of the working file's name.
inline std::string naming_address(const std::exception& error, const std::filesystem::path& file,
                                  const Address& address) {
    const std::string message = error.what();
    return address.shown() +
           (message.starts_with(file.string()) ? message.substr(file.string().size()) : ": " + message);
}

}  // namespace roadcut
