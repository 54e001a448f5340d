#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <span>
#include <string_view>

#include "pipeline/formats/line_scanner.h"
#include "pipeline/tables/csv_rows.h"

// Speeds and turn penalties by OSM node ids, in the CSV format that OSRM made common. A file is read row by row,
// however it was saved or packed, and may be empty. Every fault is a RunError that names the file and the line.
namespace roadcut {

/// `from,to,speed[,rate][,comment]`: the segment between two neighbours on a way, in that direction.
struct SpeedRow {
    /// Where the segment's weight comes from.
    enum class Weight : std::uint8_t {
        kBySpeed,    ///< The row has no rate column.
        kByRate,     ///< A rate of 0 or less closes the segment.
        kUnchanged,  ///< The rate is blank or not finite.
    };

    std::uint64_t from = 0;
    std::uint64_t to = 0;
    double kilometres_per_hour = 0;
    double metres_per_weight = 0;  ///< The rate.
    Weight weight = Weight::kBySpeed;
};

/// `from,via,to,seconds[,weight][,comment]`
struct TurnPenaltyRow {
    std::uint64_t from = 0;
    std::uint64_t via = 0;
    std::uint64_t to = 0;
    double seconds = 0;
    std::optional<double> weight;
};

class TrafficFile {
  public:
    explicit TrafficFile(const std::filesystem::path& path) : scanner_(path) {}

    /// Both are empty at the end of the file.
    std::optional<SpeedRow> next_speed();
    std::optional<TurnPenaltyRow> next_turn_penalty();

    /// Refuses the latest row.
    [[noreturn]] void fail(std::string_view problem) const { scanner_.fail_at(line_number_, problem); }

  private:
    bool next_row(std::size_t value_column, std::span<const std::string_view> value_titles);
    [[nodiscard]] std::string_view field(std::size_t column) const;
    [[nodiscard]] std::uint64_t node_id(std::size_t column) const;
    [[noreturn]] void refuse_field(std::size_t column, std::string_view expected) const;

    LineScanner scanner_;
    /// Made at the first row, which shows the separator.
    std::optional<CsvSplitter> splitter_;
    CsvFields fields_;
    std::uint64_t line_number_ = 0;
};

}  // namespace roadcut
