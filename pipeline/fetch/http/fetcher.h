#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "pipeline/fetch/http/http_client.h"
#include "pipeline/terminal/terminal.h"

namespace roadcut {

/// The keys under `download`, which docs/configuration.md describes.
struct DownloadSettings {
    /// More than twice the planet's file.
    std::uint64_t max_bytes = 200'000'000'000;
    double stall_seconds = 30;
    std::uint64_t retries = 4;
    /// Before the first retry. Each further wait is twice as long.
    double wait_seconds = 1;
};

/// A state file has three short lines, and on the planet's server a list of open transactions.
inline constexpr std::size_t kLargestStateFileBytes = std::size_t{1} << 20U;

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
    /// Whether a date lies in the future, with a warning if so. `what` is as in "the extract's timestamp".
    bool distrusts(std::optional<std::int64_t> date, std::string_view what);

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
