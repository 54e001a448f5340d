#include <fmt/core.h>

#include <algorithm>
#include <optional>
#include <stdexcept>

#include "osm_import/io/text.h"
#include "pipeline/import/clip_files.h"
#include "pipeline/support/numbers.h"

namespace roadcut {
namespace {

/// The checksum of a region takes a hole once for each outline before it, so a small file could ask for any time.
constexpr std::size_t kMostPointsInHoles = 5'000'000;

std::optional<Place> parse_poly_point(std::string_view line) {
    const std::size_t gap = std::min(line.find_first_of(kWhiteSpace), line.size());
    const std::optional<double> longitude = parse_number(line.substr(0, gap));
    const std::optional<double> latitude = parse_number(trimmed(line.substr(gap)));
    if (!longitude || !latitude) return std::nullopt;
    return Place{*latitude, *longitude};
}

/// A file is its name, sections and END. A section is its name, points and END.
class PolyParser {
  public:
    explicit PolyParser(std::string_view text) : rest_(text) { advance(); }

    osm::ClipRegion parse() {
        osm::ClipRegion region;
        while (!line_.empty()) {
            for (osm::Polygon& polygon : parse_file()) region.polygons.push_back(std::move(polygon));
        }
        return region;
    }

  private:
    std::vector<osm::Polygon> parse_file() {
        const std::size_t first_line = line_number_;
        // The file's name may be missing, and then a point follows the first line.
        if (PolyParser ahead(rest_); !at_end_mark() && !parse_poly_point(ahead.line_)) advance();
        std::vector<osm::Polygon> polygons;
        while (!at_end_mark()) {
            if (line_.empty()) {
                fail(first_line,
                     "the last END is missing for what begins here; expected a whole .poly file or GeoJSON");
            }
            add_section(polygons);
        }
        advance();
        return polygons;
    }

    void add_section(std::vector<osm::Polygon>& polygons) {
        const std::size_t first_line = line_number_;
        const bool is_hole = line_.starts_with('!');
        if (parse_poly_point(line_)) fail(first_line, "expected a section's name before this point; add a line `1`");
        if (is_hole && polygons.empty()) fail(first_line, "a hole comes before any outline; move it to the end");
        osm::Ring ring;
        for (advance(); !at_end_mark(); advance()) {
            if (line_.empty())
                fail(first_line, "this section's END is missing; expected a whole .poly file or GeoJSON");
            const std::optional<Place> point = parse_poly_point(line_);
            if (!point) fail(line_number_, "expected a longitude and a latitude, such as `9.52 47.14`, or END");
            ring.push_back(*point);
        }
        advance();
        check_clip_ring(ring, fmt::format("line {}", first_line));
        if (!is_hole) {
            if (!polygons.empty()) polygons.back().shares_holes_of_next = true;
            return polygons.push_back({std::move(ring), {}});
        }
        points_in_holes_ += ring.size() * polygons.size();
        if (points_in_holes_ > kMostPointsInHoles) {
            fail(first_line, fmt::format("counted once for each outline before them, the holes pass the limit of {} "
                                         "points; use GeoJSON, where a hole has one outline",
                                         format_count(kMostPointsInHoles)));
        }
        polygons.back().holes.push_back(std::move(ring));
    }

    /// To the next line that is not empty. At the end of the text, line_ is.
    void advance() {
        for (line_ = {}; line_.empty() && !rest_.empty(); ++line_number_) line_ = take_item(rest_, '\n');
    }

    [[nodiscard]] bool at_end_mark() const { return line_.size() == 3 && lower_case(line_) == "end"; }

    [[noreturn]] static void fail(std::size_t line, std::string_view problem) {
        throw std::invalid_argument(fmt::format("line {}: {}", line, problem));
    }

    std::string_view rest_;
    std::string_view line_;
    std::size_t line_number_ = 0;
    std::size_t points_in_holes_ = 0;
};

}  // namespace

osm::ClipRegion parse_poly(std::string_view text) { return PolyParser(text).parse(); }

}  // namespace roadcut
