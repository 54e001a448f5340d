#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace roadcut {

/// An http or https address. Its user, password and query may be secrets, so messages and records take shown().
class Address {
  public:
    /// Throws std::invalid_argument, whose message doesn't quote the text.
    explicit Address(const std::string& text);

    /// Without credentials and query.
    [[nodiscard]] std::string shown() const { return origin() + path_; }
    /// What tells one file from another: all but the credentials.
    [[nodiscard]] std::string identity() const { return shown() + query_; }
    [[nodiscard]] std::string with_credentials() const;
    /// The last part of the path, or else the host.
    [[nodiscard]] std::string file_name() const;

    /// The file of this name plus a suffix, such as ".md5".
    [[nodiscard]] Address with_suffix(std::string_view suffix) const;
    /// A file in the folder of this address.
    [[nodiscard]] Address below(std::string_view relative_path) const;

    /// Where a redirect from here leads. Credentials go along only to the same server. Throws std::invalid_argument
    /// for another protocol, and for a step from https down to http.
    [[nodiscard]] Address redirected_to(const std::string& location) const;
    /// An address that the file from here names, if that is on the same host and port. It gets our credentials, and
    /// https if we have that.
    [[nodiscard]] std::optional<Address> on_same_host(Address named) const;

  private:
    [[nodiscard]] std::string origin() const { return scheme_ + "://" + host_ + port_; }

    // Each part but the scheme has its punctuation, and is empty if it is absent. So is the scheme's usual port.
    std::string scheme_;
    std::string credentials_;
    std::string host_;
    std::string port_;
    std::string path_;
    std::string query_;
};

}  // namespace roadcut
