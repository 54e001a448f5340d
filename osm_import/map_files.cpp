#include "osm_import/map_files.h"

#include <algorithm>

#include "osm_import/read/osm_file.h"
#include "osm_import/read/pbf/block_file.h"

namespace roadcut::osm {
namespace {

/// Fewer nodes far away may be those of one new ferry.
constexpr std::size_t kFewestFarNodes = 20;
/// In degrees. A tiny extract may well grow by more than its own size.
constexpr double kLeastMargin = 0.1;

/// Hands over the places of a file's nodes for as long as `take` returns true.
void read_places(OsmFile file, const std::function<bool(const std::vector<Position>&)>& take) {
    file.read_while({.all = {true, false, false}}, [&](const ObjectBatch& batch) {
        std::vector<Position> places;
        for (const Object& node : batch.objects) {
            if (!node.deleted && node.position != kNoPosition) places.push_back(node.position);
        }
        return places.empty() || take(places);
    });
}

/// A range of degrees.
struct Spread {
    double low = 180;
    double high = -180;

    void add(double degrees) {
        low = std::min(low, degrees);
        high = std::max(high, degrees);
    }
    [[nodiscard]] bool is_near(double degrees) const {
        const double margin = std::max((high - low) / 2, kLeastMargin);
        return low - margin <= degrees && degrees <= high + margin;
    }
};

}  // namespace

MapHeader read_header(const std::filesystem::path& extract) {
    OsmFile file(extract);
    file.read_header();
    return file.notes().header;
}

MapHeader header_in(std::string_view first_bytes) { return pbf::decode_start_of_file(first_bytes); }

void verify_extract(const std::filesystem::path& extract, const std::atomic<bool>* cancel, unsigned threads) {
    ImportOptions options;
    options.cancel = cancel;
    OsmFile(extract).read(Selection::everything(), threads, Monitor(options), [](const ObjectBatch& /*batch*/) {});
}

ChangeSummary inspect_change(const std::filesystem::path& file) {
    ChangeSummary summary;
    OsmFile changes(file, FileRole::kChanges);
    changes.read(Selection::everything(), 1, Monitor(),
                 [&](const ObjectBatch& batch) { summary.objects += batch.objects.size(); });
    if (changes.notes().newest_object != 0) summary.newest_timestamp = changes.notes().newest_object;
    return summary;
}

bool reach_far_beyond(std::span<const ChangeFile> changes, const std::filesystem::path& extract) {
    try {
        std::vector<Position> sample;
        for (auto change = changes.rbegin(); change != changes.rend() && sample.size() < kBatchSize; ++change) {
            read_places(OsmFile(change->file, FileRole::kChanges), [&](const std::vector<Position>& places) {
                sample.insert(sample.end(), places.begin(), places.end());
                return sample.size() < kBatchSize;
            });
        }
        const std::size_t many = std::max(kFewestFarNodes, sample.size() / 2 + 1);
        if (sample.size() < many) return false;
        // The sample keeps the nodes that are far from all of the extract so far.
        Spread longitudes;
        Spread latitudes;
        read_places(OsmFile(extract), [&](const std::vector<Position>& places) {
            for (const Position place : places) {
                longitudes.add(place.longitude());
                latitudes.add(place.latitude());
            }
            std::erase_if(sample, [&](Position place) {
                return longitudes.is_near(place.longitude()) && latitudes.is_near(place.latitude());
            });
            return sample.size() >= many;
        });
        return sample.size() >= many;
    } catch (const ImportError&) {
        return false;
    }
}

}  // namespace roadcut::osm
