#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>

#include "pipeline/support/json.h"

namespace roadcut {

/// Why a place of a log is not used.
enum class SkipReason : std::uint8_t {
    kEmpty,
    kZero,  ///< What devices log when they have no position.
    kUnreadable,
    kOutOfRange,  ///< A number, but no degrees.
    kFarOff,
    kUnknownNode,
    kBadWeight,
    kZeroWeight,
    kExtraFields,   ///< Its row is wider than the header, so its values may be in the wrong columns.
    kUnknownPlace,  ///< The table of places lacks its id.
};

/// As in JSON, in the order of the enumeration.
inline constexpr std::array<std::string_view, 10> kSkipReasonKeys{
    "empty",        "zero",       "unreadable",  "out_of_range", "far_off",
    "unknown_node", "bad_weight", "zero_weight", "extra_fields", "unknown_place"};

struct SkippedPlaces {
    std::uint64_t count = 0;
    /// Where to look: the line of the file, from 1.
    std::uint64_t first_row = 0;
};

/// What became of a log's places. It holds nothing of any trip, so it may be shown and published.
struct LogAccount {
    std::uint64_t rows = 0;
    std::uint64_t places_used = 0;
    std::array<SkippedPlaces, kSkipReasonKeys.size()> skipped{};

    SkippedPlaces& skipped_for(SkipReason reason) { return skipped.at(static_cast<std::size_t>(reason)); }
    [[nodiscard]] std::uint64_t places_skipped() const;
    /// The reason with the most places.
    [[nodiscard]] SkipReason main_reason() const;

    /// "1,000 rows, 1,990 places used, 10 skipped (zero 7 from row 12, far off 3 from row 80)"
    [[nodiscard]] std::string summary() const;
};

Json log_account_json(const LogAccount& account);
/// Throws nlohmann::json::exception if a count is missing.
LogAccount log_account_from(const Json& json);

}  // namespace roadcut
