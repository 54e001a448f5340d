#include "pipeline/demand/log/log_account.h"

#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>
#include <vector>

#include "pipeline/support/numbers.h"

namespace roadcut {

std::uint64_t LogAccount::places_skipped() const {
    std::uint64_t total = 0;
    for (const SkippedPlaces& places : skipped) total += places.count;
    return total;
}

SkipReason LogAccount::main_reason() const {
    return static_cast<SkipReason>(std::ranges::max_element(skipped, {}, &SkippedPlaces::count) - skipped.begin());
}

std::string LogAccount::summary() const {
    std::vector<std::string> reasons;
    for (std::size_t i = 0; i < skipped.size(); ++i) {
        if (skipped[i].count == 0) continue;
        std::string reason(kSkipReasonKeys[i]);
        std::ranges::replace(reason, '_', ' ');
        reasons.push_back(
            fmt::format("{} {}, first in row {}", format_count(skipped[i].count), reason, skipped[i].first_row));
    }
    return fmt::format("{} rows, {} places used, {} skipped{}", format_count(rows), format_count(places_used),
                       format_count(places_skipped()),
                       reasons.empty() ? "" : fmt::format(" ({})", fmt::join(reasons, "; ")));
}

Json log_account_json(const LogAccount& account) {
    Json skipped = Json::object();
    for (std::size_t i = 0; i < account.skipped.size(); ++i) {
        const auto& [count, first_row] = account.skipped[i];
        if (count > 0) skipped[std::string(kSkipReasonKeys[i])] = {{"count", count}, {"first_row", first_row}};
    }
    return {{"rows", account.rows}, {"places_used", account.places_used}, {"places_skipped", std::move(skipped)}};
}

LogAccount log_account_from(const Json& json) {
    LogAccount account{json.at("rows"), json.at("places_used")};
    const Json& skipped = json.at("places_skipped");
    for (std::size_t i = 0; i < account.skipped.size(); ++i) {
        const auto found = skipped.find(std::string(kSkipReasonKeys[i]));
        if (found != skipped.end()) account.skipped[i] = {found->at("count"), found->at("first_row")};
    }
    return account;
}

}  // namespace roadcut
