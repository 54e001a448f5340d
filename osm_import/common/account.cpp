#include "osm_import/common/account.h"

#include <algorithm>

namespace roadcut::osm {
namespace {

void keep_example(std::vector<OsmId>& examples, OsmId id) {
    const auto place = std::lower_bound(examples.begin(), examples.end(), id);
    if (place == examples.end() ? examples.size() == Tally::kMaxExamples : *place == id) return;
    examples.insert(place, id);
    if (examples.size() > Tally::kMaxExamples) examples.pop_back();
}

}  // namespace

void Tally::add(OsmId id) {
    ++count;
    keep_example(examples, id);
}

void Tally::add(const Tally& other) {
    count += other.count;
    for (const OsmId id : other.examples) keep_example(examples, id);
}

Tally& tally_for(Tallies& tallies, std::string_view name) {
    const auto found = tallies.find(name);
    return found != tallies.end() ? found->second : tallies[std::string(name)];
}

std::uint64_t total_count(const Tallies& tallies) {
    std::uint64_t total = 0;
    for (const auto& [name, tally] : tallies) total += tally.count;
    return total;
}

}  // namespace roadcut::osm
