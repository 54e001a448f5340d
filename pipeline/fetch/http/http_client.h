#pragma once

#include <cstdint>
#include <exception>
#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "pipeline/fetch/http/address.h"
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

/// What a server says about the version of a file. Either may be empty.
struct Validators {
    std::string etag;
    std::string last_modified;

    [[nodiscard]] bool empty() const { return etag.empty() && last_modified.empty(); }
    /// For If-Range, which takes no weak tag. Empty if there is nothing else.
    [[nodiscard]] const std::string& strongest() const {
        return etag.empty() || etag.starts_with("W/") ? last_modified : etag;
    }
    /// In seconds since 1970; empty if `last_modified` is no date.
    [[nodiscard]] std::optional<std::int64_t> modified_time() const;
    /// Whether the two show different versions. An answer to HEAD or to a range may leave either field out.
    [[nodiscard]] bool contradict(const Validators& other) const;
    bool operator==(const Validators&) const = default;
};

struct HttpAnswer {
    /// After redirects.
    Address address;
    /// False if the file is as HttpRequest::unless says. Then there is no body.
    bool changed = true;
    Validators validators = {};
    /// Where in the file the body begins, and the size of the whole file.
    std::uint64_t offset = 0;
    std::optional<std::uint64_t> file_bytes = std::nullopt;
};

struct HttpRequest {
    Address address;
    /// A larger file is refused with TooLarge.
    std::uint64_t max_bytes = UINT64_MAX;
    Validators unless = {};
    /// Asks for the rest from here on, provided that the file is still of this version.
    std::uint64_t offset = 0;
    std::string if_range = {};
    /// Unless 0, asks only for so many bytes from the start. A server may send more.
    std::uint64_t first_bytes = 0;
    /// Without on_body, only the head is asked for. on_start is called before it, even if the body is empty.
    std::function<void(const HttpAnswer&)> on_start = {};
    std::function<void(std::string_view)> on_body = {};
};

/// libcurl, with the proxies of the environment and checked certificates. It keeps connections for the next request.
class HttpClient {
  public:
    explicit HttpClient(double stall_seconds);
    HttpClient(const HttpClient&) = delete;
    HttpClient& operator=(const HttpClient&) = delete;
    ~HttpClient();

    /// One try, which follows redirects. Throws a FetchError unless the file came whole or is unchanged.
    HttpAnswer send(const HttpRequest& request);

  private:
    struct Connections;

    std::unique_ptr<Connections> connections_;
    double stall_seconds_;
};

}  // namespace roadcut
