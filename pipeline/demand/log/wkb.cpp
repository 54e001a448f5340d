#include "pipeline/demand/log/wkb.h"

#include <algorithm>
#include <array>
#include <bit>
#include <charconv>
#include <cmath>
#include <utility>

namespace roadcut {
namespace {

class WkbReader {
  public:
    explicit WkbReader(std::string_view digits) : digits_(digits) {}

    std::optional<WkbEnds> read() && {
        read_geometry(false);
        return failed_ || !digits_.empty() ? std::nullopt : std::optional(ends_);
    }

  private:
    static constexpr std::uint32_t kPoint = 1;
    static constexpr std::uint32_t kLine = 2;
    static constexpr std::uint32_t kMultiPoint = 4;
    static constexpr std::uint32_t kMultiLine = 5;
    /// EWKB sets these bits of the type. ISO adds 1000 for Z and 2000 for M instead.
    static constexpr std::uint32_t kHasZ = 0x8000'0000;
    static constexpr std::uint32_t kHasM = 0x4000'0000;
    static constexpr std::uint32_t kHasSrid = 0x2000'0000;

    template <typename Unsigned>
    Unsigned take() {
        constexpr std::size_t kDigits = 2 * sizeof(Unsigned);
        Unsigned value = 0;
        failed_ = failed_ || digits_.size() < kDigits ||
                  std::from_chars(digits_.data(), digits_.data() + kDigits, value, 16).ptr != digits_.data() + kDigits;
        if (failed_) return 0;
        digits_.remove_prefix(kDigits);
        auto bytes = std::bit_cast<std::array<std::uint8_t, sizeof(Unsigned)>>(value);
        if (is_little_endian_) std::ranges::reverse(bytes);
        return std::bit_cast<Unsigned>(bytes);
    }

    void read_geometry(bool is_part) {
        const auto byte_order = take<std::uint8_t>();
        is_little_endian_ = byte_order == 1;
        const auto flagged_type = take<std::uint32_t>();
        if ((flagged_type & kHasSrid) != 0) ends_.srid = take<std::uint32_t>();
        const std::uint32_t iso_type = flagged_type & ~(kHasZ | kHasM | kHasSrid);
        const std::uint32_t type = iso_type % 1000;
        const int further_axes = std::popcount(flagged_type & (kHasZ | kHasM)) + std::popcount(iso_type / 1000);
        const bool has_parts = !is_part && (type == kMultiPoint || type == kMultiLine);
        failed_ = failed_ || byte_order > 1 || iso_type >= 4000 || !(type == kPoint || type == kLine || has_parts);

        for (std::uint32_t left = type == kPoint ? 1 : take<std::uint32_t>(); left > 0 && !failed_; --left) {
            if (has_parts) {
                read_geometry(true);
            } else {
                read_point(further_axes);
            }
        }
    }

    void read_point(int further_axes) {
        const auto x = std::bit_cast<double>(take<std::uint64_t>());
        const auto y = std::bit_cast<double>(take<std::uint64_t>());
        for (int axis = 0; axis < further_axes; ++axis) take<std::uint64_t>();
        // That is how an empty point is written.
        if (std::isnan(x) && std::isnan(y)) return;
        failed_ = failed_ || !std::isfinite(x) || !std::isfinite(y);
        (ends_.first ? ends_.last : ends_.first) = Place{y, x};
    }

    std::string_view digits_;
    bool is_little_endian_ = false;
    bool failed_ = false;
    WkbEnds ends_;
};

}  // namespace

std::optional<WkbEnds> parse_hex_wkb(std::string_view field) {
    // A spreadsheet's apostrophe, and the marks of binary data. PostgreSQL's text format doubles the backslash.
    for (const std::string_view prefix : {"'", "\\\\x", "\\x", "0x", "0X"}) {
        if (field.starts_with(prefix)) field.remove_prefix(prefix.size());
    }
    return WkbReader(field).read();
}

bool is_srid_of_degrees(std::uint32_t srid) {
    // EPSG's blocks of geographic systems, with WGS 84, ETRS89 and NAD83 among them, and some later ones.
    constexpr auto kRanges = std::to_array<std::pair<std::uint32_t, std::uint32_t>>(
        {{0, 0}, {4120, 4216}, {4218, 4326}, {4600, 4646}, {4657, 4765}});
    constexpr auto kOthers = std::to_array<std::uint32_t>({4490, 4937, 4979, 6318, 6668, 6706, 7844});
    return std::ranges::any_of(kRanges, [&](const auto& ids) { return ids.first <= srid && srid <= ids.second; }) ||
           std::ranges::count(kOthers, srid) > 0;
}

}  // namespace roadcut
