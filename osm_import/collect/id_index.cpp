#include "osm_import/collect/id_index.h"

#include <algorithm>
#include <cassert>
#include <utility>

namespace roadcut::osm {
namespace {

constexpr std::size_t kStride = 64;
/// How far from the last search an id is looked for first: one cache line.
constexpr std::size_t kNearby = 8;

}  // namespace

IdIndex::IdIndex(std::vector<OsmId> ids) : ids_(std::move(ids)) {
    assert(std::ranges::is_sorted(ids_));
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
