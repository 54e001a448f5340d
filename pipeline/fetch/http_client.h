#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "pipeline/fetch/address.h"

namespace roadcut {

/// What a server says about the version of a file. Either may be empty.
struct Validators {
    std::string etag;
    std::string last_modified;

    [[nodiscard]] bool empty() const { return etag.empty() && last_modified.empty(); }
    /// For If-Range, which takes no weak tag. Empty if there is nothing else.
    [[nodiscard]] const std::string& strongest() const {
        return etag.empty() || etag.starts_with("W/") ? last_modified : etag;
    }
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
