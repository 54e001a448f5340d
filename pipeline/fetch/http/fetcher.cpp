#include "pipeline/fetch/http/fetcher.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "pipeline/fetch/http/http_client.h"
#include "pipeline/support/clock.h"
#include "pipeline/support/numbers.h"
#include "pipeline/support/process.h"

namespace roadcut {
namespace {

/// A server that asks for more would keep the other regions waiting.
constexpr double kLongestWaitSeconds = 600;

}  // namespace

void Fetcher::with_retries(const std::function<void()>& attempt, const std::function<bool()>& has_advanced) {
    for (std::uint64_t retries = 0;; ++retries) {
        try {
            attempt();
            return;
        } catch (const PassingFault& fault) {
            if (settings_.retries > 0 && has_advanced && has_advanced()) retries = 0;
            if (retries == settings_.retries) {
                throw FetchError(retries == 0 ? fault.what()
                                              : fmt::format("{}; gave up after {} tries", fault.what(), retries + 1));
            }
            if (fault.retry_after_seconds > kLongestWaitSeconds) {
                throw FetchError(fmt::format("{}, and asks to try again in {}", fault.what(),
                                             format_duration(fault.retry_after_seconds)));
            }
            const double wait = std::clamp(std::ldexp(settings_.wait_seconds, static_cast<int>(retries)),
                                           fault.retry_after_seconds, kLongestWaitSeconds);
            warn(fmt::format("{}; trying again in {}", fault.what(), format_duration(wait)));
            sleep_unless_stopped(wait);
        }
    }
}

std::string Fetcher::small_file(const Address& address) {
    std::string bytes;
    send({.address = address, .max_bytes = kLargestStateFileBytes, .on_body = [&](std::string_view piece) {
              bytes += piece;
          }});
    return bytes;
}

std::optional<std::string> Fetcher::small_file_if_served(const Address& address) {
    try {
        std::string bytes;
        with_retries([&] { bytes = small_file(address); });
        return bytes;
    } catch (const NotServed&) {
        return std::nullopt;
    } catch (const TooLarge&) {
        return std::nullopt;
    }
}

void Fetcher::info(std::string_view message) { terminal_.info(fmt::format("{}: {}", label_, message)); }

void Fetcher::warn(std::string_view message) { terminal_.warning(fmt::format("{}: {}", label_, message)); }

bool Fetcher::distrusts(std::optional<std::int64_t> date, std::string_view what) {
    if (!date || !lies_in_the_future(*date)) return false;
    warn(fmt::format("{} is {}, which lies in the future and is ignored; check the clocks here and at its source", what,
                     format_utc(*date)));
    return true;
}

}  // namespace roadcut
