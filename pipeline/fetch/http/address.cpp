#include "pipeline/fetch/http/address.h"

#include <curl/curl.h>

#include <memory>
#include <new>
#include <stdexcept>

#include "osm_import/io/text.h"

namespace roadcut {
namespace {

/// Empty if the address has no such part.
std::string part_of_url(CURLU* url, CURLUPart part, std::string_view prefix = "", unsigned flags = 0) {
    char* text = nullptr;
    if (curl_url_get(url, part, &text, flags) != CURLUE_OK) return {};
    const std::unique_ptr<char, decltype(&curl_free)> owner(text, curl_free);
    return std::string(prefix) + text;
}

}  // namespace

Address::Address(const std::string& text) : scheme_(lower_case(text.substr(0, text.find("://")))) {
    if (!is_one_of(scheme_, {"http", "https"})) {
        throw std::invalid_argument("expected an address that begins with https:// or http://");
    }
    const std::unique_ptr<CURLU, decltype(&curl_url_cleanup)> url(curl_url(), curl_url_cleanup);
    if (!url) throw std::bad_alloc();
    if (const CURLUcode fault = curl_url_set(url.get(), CURLUPART_URL, text.c_str(), 0); fault != CURLUE_OK) {
        throw std::invalid_argument(std::string("this is no valid address: ") + curl_url_strerror(fault) +
                                    "; write a space as %20, and @ / ? # in a password as %40 %2F %3F %23");
    }
    credentials_ = part_of_url(url.get(), CURLUPART_USER) + part_of_url(url.get(), CURLUPART_PASSWORD, ":");
    if (!credentials_.empty()) credentials_ += '@';
    host_ = lower_case(part_of_url(url.get(), CURLUPART_HOST));
    port_ = part_of_url(url.get(), CURLUPART_PORT, ":", CURLU_NO_DEFAULT_PORT);
    path_ = part_of_url(url.get(), CURLUPART_PATH);
    query_ = part_of_url(url.get(), CURLUPART_QUERY, "?");
}

std::string Address::with_credentials() const {
    return scheme_ + "://" + credentials_ + host_ + port_ + path_ + query_;
}

std::string Address::file_name() const {
    const std::string name = path_.substr(path_.rfind('/') + 1);
    return name.empty() ? host_ : name;
}

Address Address::with_suffix(std::string_view suffix) const {
    Address longer = *this;
    longer.path_ += suffix;
    return longer;
}

Address Address::below(std::string_view relative_path) const {
    return with_suffix(path_.ends_with('/') ? "" : "/").with_suffix(relative_path);
}

Address Address::redirected_to(const std::string& location) const {
    Address target(location);
    if (scheme_ == "https" && target.scheme_ == "http") {
        throw std::invalid_argument("it leads from https down to " + target.shown());
    }
    const bool same_server = target.host_ == host_ && target.port_ == port_;
    if (same_server && target.credentials_.empty()) target.credentials_ = credentials_;
    return target;
}

std::optional<Address> Address::on_same_host(Address named) const {
    if (named.host_ != host_ || named.port_ != port_) return std::nullopt;
    if (scheme_ == "https") named.scheme_ = scheme_;
    named.credentials_ = credentials_;
    return named;
}

}  // namespace roadcut
