#include "pipeline/osrm/kept_files.h"

#include <fmt/core.h>
#include <libdeflate.h>

#include <algorithm>
#include <array>
#include <initializer_list>
#include <string>

#include "pipeline/stored/stored_json.h"

namespace roadcut::osrm {
namespace {

constexpr std::uint32_t kKeptFormatVersion = 1;
constexpr const char* kVersionEntry = "roadcut_format_version";
constexpr const char* kCrcEntry = "crc32";

std::uint32_t crc_of(std::initializer_list<std::string_view> parts) {
    std::uint32_t crc = 0;
    for (const std::string_view part : parts) {
        if (!part.empty()) crc = libdeflate_crc32(crc, part.data(), part.size());
    }
    return crc;
}

std::uint32_t crc_of(const KeptOrder& kept) {
    return crc_of({bytes_of(std::span(&kept.graph, 1)), bytes_of(kept.order.nodes), bytes_of(kept.order.cell_ends),
                   bytes_of(kept.order.top_places)});
}

/// With the roads' points, which the file does not hold: it is sound only beside the same ones.
std::uint32_t crc_of(const Segments& segments) {
    const auto& [backward, forward] = segments.values;
    return crc_of({bytes_of(segments.points_of_road.first), bytes_of(segments.points_of_road.values),
                   bytes_of(backward.weights.words()), bytes_of(backward.durations.words()),
                   bytes_of(forward.weights.words()), bytes_of(forward.durations.words())});
}

std::uint32_t crc_of(const Penalties& penalties) {
    return crc_of({bytes_of(penalties.weights), bytes_of(penalties.durations)});
}

void begin_kept_file(ArchiveWriter& archive, std::uint32_t crc) {
    archive.add_value(kVersionEntry, kKeptFormatVersion);
    archive.add_value(kCrcEntry, crc);
}

/// `take` reads the content and returns its checksum. False for a file that is absent or damaged.
template <typename Take>
bool read_kept_file(const std::filesystem::path& path, const Take& take) {
    try {
        const ArchiveReader archive(path);
        const auto version = archive.value<std::uint32_t>(kVersionEntry);
        if (version > kKeptFormatVersion) {
            throw NewerFormat(fmt::format("{}: this has format version {}, and this roadcut knows only {}; upgrade it",
                                          path.string(), version, kKeptFormatVersion));
        }
        return take(archive) == archive.value<std::uint32_t>(kCrcEntry);
    } catch (const FileError&) {
        return false;
    }
}

std::string original_entry(bool is_forward, std::string_view name) {
    return fmt::format("{}_{}", is_forward ? "forward" : "backward", name);
}

}  // namespace

void write_kept_order(const KeptOrder& kept, ArchiveWriter& archive) {
    begin_kept_file(archive, crc_of(kept));
    archive.add_value("graph_hashes", kept.graph);
    archive.add_array("nodes", kept.order.nodes);
    archive.add_array("cell_ends", kept.order.cell_ends);
    archive.add_array("top_places", kept.order.top_places);
}

std::optional<KeptOrder> read_kept_order(const std::filesystem::path& path) {
    KeptOrder kept;
    const auto take = [&](const ArchiveReader& archive) {
        kept.graph = archive.value<GraphHashes>("graph_hashes");
        kept.order.nodes = archive.array<NodeId>("nodes");
        kept.order.cell_ends = archive.array<NodeId>("cell_ends");
        kept.order.top_places = archive.array<NodeId>("top_places");
        return crc_of(kept);
    };
    try {
        if (!read_kept_file(path, take)) return std::nullopt;
    } catch (const NewerFormat&) {
        return std::nullopt;
    }
    return kept;
}

void write_original_segments(const Segments& segments, ArchiveWriter& archive) {
    begin_kept_file(archive, crc_of(segments));
    for (const bool is_forward : {true, false}) {
        segments.values[is_forward].weights.write(archive, original_entry(is_forward, "weights"));
        segments.values[is_forward].durations.write(archive, original_entry(is_forward, "durations"));
    }
}

bool read_original_segments(const std::filesystem::path& path, Segments& segments) {
    return read_kept_file(path, [&](const ArchiveReader& archive) {
        for (const bool is_forward : {true, false}) {
            SegmentValues& values = segments.values[is_forward];
            values.weights = PackedArray(archive, original_entry(is_forward, "weights"), kSegmentBits);
            values.durations = PackedArray(archive, original_entry(is_forward, "durations"), kSegmentBits);
            std::ranges::fill(values.sources, 0);
            if (values.weights.size() != values.sources.size() || values.durations.size() != values.sources.size()) {
                archive.refuse_as_damaged("it has not one value for each segment");
            }
        }
        return crc_of(segments);
    });
}

void write_original_penalties(const Penalties& penalties, ArchiveWriter& archive) {
    begin_kept_file(archive, crc_of(penalties));
    archive.add_array("weights", penalties.weights);
    archive.add_array("durations", penalties.durations);
}

std::optional<Penalties> read_original_penalties(const std::filesystem::path& path) {
    Penalties penalties;
    const auto take = [&](const ArchiveReader& archive) {
        penalties = {archive.array<std::int16_t>("weights"), archive.array<std::int16_t>("durations")};
        return crc_of(penalties);
    };
    if (!read_kept_file(path, take)) return std::nullopt;
    return penalties;
}

}  // namespace roadcut::osrm
