#pragma once

#include <optional>
#include <vector>

#include "pipeline/demand/log/log_account.h"
#include "pipeline/demand/log/log_columns.h"
#include "pipeline/demand/log/log_values.h"
#include "separator/graph/graph.h"

namespace roadcut {

/// Weights are summed exactly in 64 bits, which leaves room for this much.
inline constexpr double kMaxLogWeight = 1e12;

/// One place of one row.
struct LoggedPlace {
    /// The line of the file, from 1.
    std::uint64_t row = 0;
    double weight = 1;
    /// Either a position or an id.
    Place position;
    std::int64_t id = 0;
    bool is_osm_id = false;
    std::optional<SkipReason> skipped;
    /// Set by whoever finds the place on a graph.
    NodeId node = kNoNode;
};

/// Turns the rows of a log into places. It knows no graph. Every failure is an InputError.
class PlaceReader {
  public:
    /// Reads as far as the header.
    PlaceReader(LineReader& lines, const LogOptions& options, bool prefer_nodes);

    /// The places of some more rows, with those that are unusable marked; none at the end.
    std::vector<LoggedPlace> next_places();

    [[nodiscard]] const LogColumns& columns() const { return layout_.columns; }
    [[nodiscard]] std::uint64_t rows_read() const { return rows_read_; }

  private:
    [[nodiscard]] std::string_view field(std::size_t column) const;
    void add_places(const PlaceColumns& columns, std::vector<LoggedPlace>& places);
    void weigh(std::span<LoggedPlace> places) const;
    [[nodiscard]] char decimal_mark(std::string_view weight) const;
    [[nodiscard]] bool has_extra_fields() const;
    bool takes_row_as_header();

    const LogOptions& options_;
    bool prefer_nodes_;
    LogLayout layout_;
    CsvRows rows_;
    std::uint64_t rows_read_ = 0;
    std::size_t rows_that_were_no_header_ = 0;
    std::vector<Place> points_;
};

}  // namespace roadcut
