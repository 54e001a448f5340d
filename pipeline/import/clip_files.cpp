#include "pipeline/import/clip_files.h"

#include <fmt/format.h>

#include <cmath>
#include <iterator>
#include <stdexcept>
#include <utility>

#include "osm_import/io/text.h"
#include "osm_import/io/text_stream.h"
#include "pipeline/support/errors.h"
#include "pipeline/support/numbers.h"

namespace roadcut {
namespace {

/// A country's border with all its points takes 10 to 20 MB as GeoJSON.
constexpr std::size_t kLargestClipBytes = std::size_t{64} << 20U;

std::string ring_text(std::string text, const osm::Ring& ring) {
    for (const auto& [latitude, longitude] : ring)
        fmt::format_to(std::back_inserter(text), " {},{}", longitude, latitude);
    return std::move(text) + '\n';
}

/// Empty if the text is anything but numbers between commas.
std::vector<double> comma_separated_numbers(std::string_view text) {
    std::vector<double> numbers;
    while (!text.empty()) {
        const std::optional<double> number = parse_number(take_item(text, ','));
        if (!number) return {};
        numbers.push_back(*number);
    }
    return numbers;
}

}  // namespace

void check_clip_ring(const osm::Ring& ring, std::string_view place) {
    if (ring.size() < 3) throw std::invalid_argument(fmt::format("{}: a ring has fewer than three points", place));
    for (const auto& [latitude, longitude] : ring) {
        // An outline may run past longitude 180.
        if (std::abs(longitude) <= 360 && std::abs(latitude) <= 90) continue;
        throw std::invalid_argument(fmt::format(
            "{}: the point {}, {} is off the globe; expected longitude and then latitude, in degrees (WGS 84)", place,
            longitude, latitude));
    }
}

osm::ClipRegion clip_to_box(const BoundingBox& box) {
    const double east = box.west > box.east ? box.east + 360 : box.east;
    const bool on_globe = std::abs(box.west) <= 180 && std::abs(box.east) <= 180 && box.south >= -90 && box.north <= 90;
    if (!(on_globe && box.south < box.north && box.west < east)) {
        throw UsageError(
            fmt::format("the box {},{},{},{} is empty or off the globe; expected WEST,SOUTH,EAST,NORTH in degrees",
                        box.west, box.south, box.east, box.north));
    }
    const osm::Ring outline{{box.south, box.west}, {box.south, east}, {box.north, east}, {box.north, box.west}};
    return {{osm::Polygon{outline, {}}}};
}

osm::ClipRegion read_clip_file(const std::filesystem::path& file) {
    try {
        std::string text = read_text_file(file, kLargestClipBytes);
        if (trimmed(text).empty()) throw std::invalid_argument("the file is empty; expected a .poly file or GeoJSON");
        const bool is_json = trimmed(text).starts_with('{') || contains(text, "\"type\"");
        osm::ClipRegion region = is_json ? parse_geojson(std::move(text)) : parse_poly(text);
        if (region.polygons.empty())
            throw std::invalid_argument("it holds no polygon; points and lines enclose nothing");
        return region;
    } catch (const std::invalid_argument& error) {
        throw UsageError(file.string() + ": " + error.what());
    } catch (const RunError& error) {
        throw UsageError(error.what());
    }
}

osm::ClipRegion load_clip(const std::string& box_or_file, const std::filesystem::path& base_folder) {
    const std::vector<double> numbers = comma_separated_numbers(box_or_file);
    if (numbers.size() == 4) return clip_to_box({numbers[0], numbers[1], numbers[2], numbers[3]});
    if (std::error_code ignored; box_or_file.empty() || !std::filesystem::exists(base_folder / box_or_file, ignored)) {
        throw UsageError("'" + box_or_file + "' is neither a box, WEST,SOUTH,EAST,NORTH, nor a .poly or GeoJSON file");
    }
    return read_clip_file(base_folder / box_or_file);
}

void write_canonical_text(const osm::ClipRegion& region, const TextSink& write) {
    for (auto first = region.polygons.begin(); first != region.polygons.end();) {
        // Each of the polygons that share holes has those from its own on.
        std::string holes;
        std::vector<std::size_t> starts;
        for (auto polygon = first; polygon != region.polygons.end(); ++polygon) {
            starts.push_back(holes.size());
            for (const osm::Ring& hole : polygon->holes) holes += ring_text("hole", hole);
            if (!polygon->shares_holes_of_next) break;
        }
        for (const std::size_t start : starts) {
            write(ring_text("outline", first++->outline));
            write(std::string_view(holes).substr(start));
        }
    }
}

std::string clip_checksum(const osm::ClipRegion& region) {
    return sha256_of_pieces([&](const TextSink& write) { write_canonical_text(region, write); });
}

}  // namespace roadcut
