#include "osm_import/collect/id_index.h"

#include <algorithm>
#include <future>
#include <limits>

#include "osm_import/errors.h"

namespace roadcut::osm {
namespace {

constexpr std::size_t kStride = 64;
/// How far from the last search an id is looked for first: one cache line.
constexpr std::size_t kNearby = 8;

std::vector<OsmId> sorted_distinct(std::span<const OsmId> ids, unsigned threads) {
    // Runs of this size are sorted within the cache.
    constexpr std::size_t kRunSize = std::size_t{1} << 16U;
    std::vector<OsmId> result;
    if (ids.size() <= kRunSize) {
        result.assign(ids.begin(), ids.end());
        // A merge sort gains from the stretches of consecutive ids that most ways have.
        std::stable_sort(result.begin(), result.end());
        result.erase(std::unique(result.begin(), result.end()), result.end());
        return result;
    }
    const std::size_t half = ids.size() / 2;
    auto other = std::async(threads > 1 ? std::launch::async : std::launch::deferred, sorted_distinct, ids.first(half),
                            threads / 2);
    const std::vector<OsmId> second = sorted_distinct(ids.subspan(half), threads - threads / 2);
    const std::vector<OsmId> first = other.get();
    result.reserve(first.size() + second.size());
    std::set_union(first.begin(), first.end(), second.begin(), second.end(), std::back_inserter(result));
    return result;
}

}  // namespace

IdIndex::IdIndex(std::span<const OsmId> ids, unsigned threads) : ids_(sorted_distinct(ids, threads)) {
    if (ids_.size() >= std::numeric_limits<PointId>::max()) {
        throw ImportError("the roads have more than 2^32 nodes; import a smaller extract");
    }
    stride_ends_.reserve(ids_.size() / kStride);
    for (std::size_t end = kStride; end <= ids_.size(); end += kStride) stride_ends_.push_back(ids_[end - 1]);
}

std::optional<PointId> IdIndex::find(OsmId id, std::size_t& near) const {
    // The search narrows [first, last) to the first id that is not smaller.
    std::size_t first = near - std::min(near, kNearby);
    std::size_t last = std::min(near + kNearby, ids_.size());
    if ((first > 0 && ids_[first - 1] >= id) || (last < ids_.size() && ids_[last] < id)) {
        first = kStride * static_cast<std::size_t>(std::ranges::lower_bound(stride_ends_, id) - stride_ends_.begin());
        last = std::min(first + kStride, ids_.size());
    }
    near = first;
    for (std::size_t i = first; i < last; ++i) near += ids_[i] < id ? 1U : 0U;
    if (near == ids_.size() || ids_[near] != id) return std::nullopt;
    return static_cast<PointId>(near);
}

}  // namespace roadcut::osm
