#include "pipeline/fetch/http/http_client.h"

#include <curl/curl.h>
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <exception>
#include <stdexcept>
#include <utility>

#include "osm_import/io/text.h"
#include "pipeline/support/clock.h"
#include "pipeline/support/numbers.h"
#include "pipeline/support/process.h"

namespace roadcut {
namespace {

constexpr int kMostRedirects = 10;
/// How often a silent transfer looks for a stall or a stop signal.
constexpr int kPollMilliseconds = 50;

constexpr long kStatusOk = 200;
/// As 200, from a proxy.
constexpr long kStatusNonAuthoritative = 203;
constexpr long kStatusPartialContent = 206;
constexpr long kStatusNotModified = 304;
constexpr long kStatusRangeNotSatisfiable = 416;
constexpr std::array<long, 6> kRedirectStatuses{300, 301, 302, 303, 307, 308};
constexpr std::array<long, 6> kPassingStatuses{408, 429, 500, 502, 503, 504};
constexpr std::array kPassingCurlFaults{CURLE_COULDNT_RESOLVE_PROXY,
                                        CURLE_COULDNT_RESOLVE_HOST,
                                        CURLE_COULDNT_CONNECT,
                                        CURLE_SSL_CONNECT_ERROR,
                                        CURLE_OPERATION_TIMEDOUT,
                                        CURLE_SEND_ERROR,
                                        CURLE_RECV_ERROR,
                                        CURLE_GOT_NOTHING,
                                        CURLE_PARTIAL_FILE,
                                        CURLE_HTTP2,
                                        CURLE_HTTP2_STREAM};

template <typename Values, typename Value>
bool is_among(const Values& values, Value value) {
    return std::find(values.begin(), values.end(), value) != values.end();
}

/// The variable that names a file of certificates, and that file. The curl program reads both, with the same
/// precedence, but the library reads neither. The file is null if none is set.
std::pair<const char*, const char*> certificate_setting() {
    for (const char* variable : {"CURL_CA_BUNDLE", "SSL_CERT_FILE"}) {
        const char* file = std::getenv(variable);  // NOLINT(concurrency-mt-unsafe): nothing sets the environment.
        if (file != nullptr && *file != '\0') return {variable, file};
    }
    return {"SSL_CERT_FILE", nullptr};
}

/// One request to one address.
class HttpTransfer {
  public:
    HttpTransfer(CURLM* connections, const HttpRequest& request, Address address)
        : connections_(connections), request_(request), answer_{std::move(address)} {
        if (!curl_) throw std::bad_alloc();
        set(CURLOPT_URL, answer_.address.with_credentials().c_str());
        set(CURLOPT_PROTOCOLS_STR, "http,https");
        set(CURLOPT_USERAGENT, fmt::format("roadcut/{}", program_version()).c_str());
        set(CURLOPT_NOBODY, request.on_body ? 0L : 1L);
        set(CURLOPT_ERRORBUFFER, error_text_.data());
        set(CURLOPT_WRITEFUNCTION, on_bytes);
        set(CURLOPT_WRITEDATA, this);
        if (const char* file = certificate_setting().second) {
            set(CURLOPT_CAINFO, file);
            set(CURLOPT_PROXY_CAINFO, file);
        }
        // Without this, a server may pack the file in any way.
        add_header("Accept-Encoding", "identity");
        add_header("If-None-Match", request.unless.etag);
        // Of the two, the tag is exact, and some servers would look only at the date.
        if (request.unless.etag.empty()) add_header("If-Modified-Since", request.unless.last_modified);
        if (request.offset > 0) {
            add_header("Range", fmt::format("bytes={}-", request.offset));
            add_header("If-Range", request.if_range);
        }
        if (request.first_bytes > 0) add_header("Range", fmt::format("bytes=0-{}", request.first_bytes - 1));
        set(CURLOPT_HTTPHEADER, headers_.get());
        if (curl_multi_add_handle(connections_, curl_.get()) != CURLM_OK) throw std::bad_alloc();
    }
    HttpTransfer(const HttpTransfer&) = delete;
    HttpTransfer& operator=(const HttpTransfer&) = delete;
    ~HttpTransfer() { curl_multi_remove_handle(connections_, curl_.get()); }

    /// Returns where the server redirects to, if it does.
    std::optional<std::string> run(double stall_seconds) {
        const CURLcode result = wait_for_end(stall_seconds);
        if (failure_) std::rethrow_exception(failure_);
        if (is_among(kRedirectStatuses, status())) {
            if (const char* location = info<char*>(CURLINFO_REDIRECT_URL)) return location;
        }
        if (result != CURLE_OK) throw_curl_fault(result);
        if (!started_) start();
        if (answer_.changed && request_.on_body && position_ != answer_.file_bytes.value_or(position_)) {
            throw PassingFault(about("the server sent only a part of the file"));
        }
        return std::nullopt;
    }

    [[nodiscard]] const HttpAnswer& answer() const { return answer_; }
    [[nodiscard]] long status() const { return info<long>(CURLINFO_RESPONSE_CODE); }

    [[nodiscard]] std::string about(std::string_view problem) const {
        const std::string asked = request_.address.shown();
        const std::string reached = answer_.address.shown();
        return fmt::format("{}{}: {}", asked, reached == asked ? "" : ", redirected to " + reached, problem);
    }

  private:
    template <typename Value>
    void set(CURLoption option, Value value) {
        if (curl_easy_setopt(curl_.get(), option, value) == CURLE_OK) return;
        throw FetchError(about("this libcurl lacks a feature that roadcut needs; use version 7.85 or later"));
    }

    template <typename Value>
    [[nodiscard]] Value info(CURLINFO what) const {
        Value value{};
        curl_easy_getinfo(curl_.get(), what, &value);
        return value;
    }

    [[nodiscard]] std::string header(const char* name) const {
        curl_header* found = nullptr;
        return curl_easy_header(curl_.get(), name, 0, CURLH_HEADER, -1, &found) == CURLHE_OK ? found->value : "";
    }

    void add_header(std::string_view name, std::string_view value) {
        if (value.empty()) return;
        headers_.reset(curl_slist_append(headers_.release(), fmt::format("{}: {}", name, value).c_str()));
    }

    CURLcode wait_for_end(double stall_seconds) {
        for (int running = 1;;) {
            throw_if_stop_requested();
            if (curl_multi_perform(connections_, &running) != CURLM_OK) throw std::bad_alloc();
            if (running == 0) return curl_multi_info_read(connections_, &running)->data.result;
            if (since_progress_.seconds() > stall_seconds) {
                throw PassingFault(about(fmt::format("stalled: nothing came for {:g} s", stall_seconds)));
            }
            curl_multi_poll(connections_, nullptr, 0, kPollMilliseconds, nullptr);
        }
    }

    /// An exception must not pass through libcurl, so it waits in failure_.
    static std::size_t on_bytes(char* bytes, std::size_t /*one*/, std::size_t count, void* self) {
        auto& transfer = *static_cast<HttpTransfer*>(self);
        try {
            // The page that comes with a redirect is no progress, so an endless one ends as a stall.
            if (!is_among(kRedirectStatuses, transfer.status())) transfer.take({bytes, count});
            return count;
        } catch (...) {
            transfer.failure_ = std::current_exception();
            return 0;
        }
    }

    void take(std::string_view bytes) {
        if (!started_) start();
        position_ += bytes.size();
        require_within_limit(position_);
        request_.on_body(bytes);
        since_progress_ = {};
    }

    void start() {
        started_ = true;
        answer_.changed = status() != kStatusNotModified || request_.unless.empty();
        if (!answer_.changed) return;
        answer_.validators = {header("ETag"), header("Last-Modified")};
        if (status() == kStatusPartialContent) {
            read_content_range();
        } else if (status() != kStatusOk && status() != kStatusNonAuthoritative) {
            throw_status();
        } else if (const auto length = info<curl_off_t>(CURLINFO_CONTENT_LENGTH_DOWNLOAD_T); length >= 0) {
            answer_.file_bytes = static_cast<std::uint64_t>(length);
        }
        require_within_limit(answer_.file_bytes.value_or(0));
        position_ = answer_.offset;
        if (request_.on_start) request_.on_start(answer_);
    }

    /// "bytes 100-999/1000"
    void read_content_range() {
        const std::string value = header("Content-Range");
        std::string_view rest = value;
        take_item(rest, ' ');
        const std::optional<std::uint64_t> first = parse_whole_number(take_item(rest, '-'));
        take_item(rest, '/');
        if (!first || *first > request_.offset) throw WrongRange(about("the server sent another part than asked for"));
        answer_.offset = *first;
        answer_.file_bytes = parse_whole_number(rest);
    }

    void require_within_limit(std::uint64_t bytes) const {
        if (bytes <= request_.max_bytes) return;
        throw TooLarge(about(fmt::format("it is larger than the limit of {} bytes", format_count(request_.max_bytes))));
    }

    [[noreturn]] void throw_status() const {
        const std::string problem = about(fmt::format("the server answers with HTTP status {}", status()));
        if (status() == kStatusRangeNotSatisfiable && request_.offset > 0) throw WrongRange(problem);
        if (is_among(kPassingStatuses, status())) {
            throw PassingFault(problem, static_cast<double>(info<curl_off_t>(CURLINFO_RETRY_AFTER)));
        }
        throw NotServed(problem + (status() / 100 == 4 ? "; check the address, and any user and password" : ""),
                        status());
    }

    [[noreturn]] void throw_curl_fault(CURLcode result) const {
        // The detailed text may quote the address of a proxy, with its password.
        const std::string_view detail = error_text_.data();
        const std::string problem =
            about(detail.empty() || contains(detail, "@") ? curl_easy_strerror(result) : detail);
        if (is_among(kPassingCurlFaults, result)) throw PassingFault(problem);
        const auto [variable, file] = certificate_setting();
        if (result == CURLE_SSL_CACERT_BADFILE) {
            throw FetchError(fmt::format("{}; {} must name a readable file of PEM certificates", problem, variable));
        }
        if (result != CURLE_PEER_FAILED_VERIFICATION) throw FetchError(problem);
        throw FetchError(fmt::format("{}; if the server has an authority of its own, {} {}", problem,
                                     file ? "add its certificate to the file named by" : "name its certificate in",
                                     variable));
    }

    CURLM* connections_;
    const HttpRequest& request_;
    HttpAnswer answer_;
    std::array<char, CURL_ERROR_SIZE> error_text_{};
    std::unique_ptr<curl_slist, decltype(&curl_slist_free_all)> headers_{nullptr, curl_slist_free_all};
    std::unique_ptr<CURL, decltype(&curl_easy_cleanup)> curl_{curl_easy_init(), curl_easy_cleanup};
    bool started_ = false;
    std::uint64_t position_ = 0;
    Stopwatch since_progress_;
    std::exception_ptr failure_;
};

}  // namespace

std::optional<std::int64_t> Validators::modified_time() const {
    const std::int64_t time = curl_getdate(last_modified.c_str(), nullptr);
    return time < 0 ? std::nullopt : std::optional(time);
}

bool Validators::contradict(const Validators& other) const {
    const auto quoted_part = [](std::string_view tag) { return tag.substr(tag.starts_with("W/") ? 2 : 0); };
    if (!etag.empty() && !other.etag.empty()) return quoted_part(etag) != quoted_part(other.etag);
    return !last_modified.empty() && !other.last_modified.empty() && last_modified != other.last_modified;
}

struct HttpClient::Connections {
    Connections() {
        if (curl_global_init(CURL_GLOBAL_DEFAULT) == CURLE_OK) multi = curl_multi_init();
        if (multi == nullptr) throw FetchError("libcurl cannot start; check its installation");
    }
    Connections(const Connections&) = delete;
    Connections& operator=(const Connections&) = delete;
    ~Connections() {
        curl_multi_cleanup(multi);
        curl_global_cleanup();
    }

    CURLM* multi = nullptr;
};

HttpClient::HttpClient(double stall_seconds)
    : connections_(std::make_unique<Connections>()), stall_seconds_(stall_seconds) {}

HttpClient::~HttpClient() = default;

HttpAnswer HttpClient::send(const HttpRequest& request) {
    // libcurl could follow redirects itself, but would let a chain go up to https and down again.
    Address address = request.address;
    for (int redirects = 0;; ++redirects) {
        HttpTransfer transfer(connections_->multi, request, address);
        const std::optional<std::string> location = transfer.run(stall_seconds_);
        if (!location) return transfer.answer();
        if (redirects == kMostRedirects) {
            throw NotServed(transfer.about(fmt::format("more than {} redirects; check the address", kMostRedirects)),
                            transfer.status());
        }
        try {
            address = address.redirected_to(*location);
        } catch (const std::invalid_argument& error) {
            throw NotServed(transfer.about(std::string("a redirect is refused: ") + error.what()), transfer.status());
        }
    }
}

}  // namespace roadcut
