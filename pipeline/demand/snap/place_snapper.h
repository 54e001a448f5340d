#pragma once

#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "pipeline/demand/log/log_options.h"
#include "pipeline/demand/log/place_reader.h"
#include "pipeline/demand/snap/node_locator.h"
#include "pipeline/formats/graph_file.h"

namespace roadcut {

/// The graph that the places are looked for on.
struct LogGraph {
    /// Where it was read from. That tells how it numbers its nodes, and where their OSM ids are.
    std::filesystem::path path;
    /// With its coordinates, if it has any.
    const UndirectedInput& input;
};

/// Finds the node of each place, and tells from those that have none what is wrong with a log.
class PlaceSnapper {
  public:
    /// Throws UnusableFile if the graph lacks what such columns need.
    PlaceSnapper(const LogGraph& graph, const LogColumns& columns, const LogOptions& options);

    /// Sets the node of each place, or why there is none. Any number of threads may call it at once.
    void snap(std::span<LoggedPlace> places) const;

    /// Takes note of a place that was skipped.
    void study(const LoggedPlace& place);

    /// What probably led to most places being skipped for this reason, and the remedy.
    [[nodiscard]] std::string likely_cause(SkipReason reason) const;

    /// Empty unless the ids seem to count from another number than they are taken to.
    [[nodiscard]] std::string doubt_about_numbering() const;

  private:
    void snap_one(LoggedPlace& place) const;
    [[nodiscard]] NodeId node_of_id(const LoggedPlace& place) const;

    NodeId node_count_;
    double reach_;
    std::optional<NodeLocator> locator_;
    std::int64_t first_id_;
    /// Ascending, as the import writes them.
    std::vector<std::int64_t> osm_ids_;

    /// Of the first positions that were skipped: how many there are, and how many a simple change would put on the map.
    std::size_t studied_ = 0;
    std::size_t near_if_swapped_ = 0;
    std::size_t near_if_mirrored_ = 0;
    bool has_id_of_other_numbering_ = false;
};

}  // namespace roadcut
