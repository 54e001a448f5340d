#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "pipeline/fetch/download_settings.h"
#include "pipeline/fetch/http_client.h"
#include "pipeline/terminal/terminal.h"

namespace roadcut {

/// Asks servers on behalf of one region: with its settings, and with its name in the log.
class Fetcher {
  public:
    Fetcher(const DownloadSettings& settings, std::string label, Terminal& terminal)
        : settings_(settings), label_(std::move(label)), terminal_(terminal), client_(settings.stall_seconds) {}

    /// Repeats `attempt` after each PassingFault, with growing waits, and throws a FetchError once the retries are
    /// used up. The count starts anew whenever `has_advanced` says that a failed attempt brought something.
    void with_retries(const std::function<void()>& attempt, const std::function<bool()>& has_advanced = {});

    /// These two make one try.
    HttpAnswer send(const HttpRequest& request) { return client_.send(request); }
    std::string small_file(const Address& address);

    /// With retries. Empty if the server doesn't have the file, or answers with a large one.
    std::optional<std::string> small_file_if_served(const Address& address);

    void info(std::string_view message);
    void warn(std::string_view message);

    [[nodiscard]] const DownloadSettings& settings() const { return settings_; }
    [[nodiscard]] const std::string& label() const { return label_; }
    [[nodiscard]] Terminal& terminal() const { return terminal_; }

  private:
    DownloadSettings settings_;
    std::string label_;
    Terminal& terminal_;
    HttpClient client_;
};

}  // namespace roadcut
