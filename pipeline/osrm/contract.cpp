#include "pipeline/osrm/contract.h"

#include <fmt/core.h>

#include <algorithm>
#include <optional>

#include "osm_import/io/output_file.h"
#include "pipeline/osrm/hierarchy_file.h"
#include "pipeline/osrm/kept_files.h"
#include "pipeline/osrm/map_lock.h"
#include "pipeline/osrm/originals.h"
#include "pipeline/osrm/turn_graph.h"
#include "pipeline/support/clock.h"
#include "pipeline/support/numbers.h"
#include "pipeline/terminal/progress.h"

namespace roadcut::osrm {
namespace {

void check_turns(const FileSet& files, const Turns& turns, const Nodes& nodes, std::span<const RoadSum> roads) {
    for_each_id(turns.list.size(), [&](std::uint32_t id) {
        const Turn& turn = turns.list[id];
        if (!turn.exists()) return;
        if (turn.weight >= std::int64_t{kPathCostLimit} || nodes.duration[turn.from] >= kDurationLimit) {
            throw PathCostOverflow();
        }
        files.require_agreement(
            roads[nodes.direction[turn.from]].last_point == roads[nodes.direction[turn.to]].first_point, suffix::kTurns,
            suffix::kSegments, "which roads meet");
        files.require_agreement(turn.metres == nodes.metres[turn.from], suffix::kTurns, suffix::kNodeCosts,
                                "the length of a road");
    });
}

/// One run. Its stages pass on only what the next one needs, since building the hierarchy takes all memory there is.
class Contraction {
  public:
    Contraction(const ContractOptions& options, Terminal& terminal)
        : options_(options), terminal_(terminal), files_(options.base), lock_(files_) {}

    ContractReport run() {
        report_.osrm_version = files_.fingerprint().version();
        report_.hierarchy_file =
            file_of(options_.output_base.empty() ? options_.base : options_.output_base, suffix::kHierarchy);
        for (const std::string_view written : suffix::kWritten) StagedFiles::remove_leftover(files_.path(written));
        create_folders(std::filesystem::absolute(report_.hierarchy_file).parent_path());
        write_source_names(options_.speed_files, results_.add(files_.path(suffix::kSourceNames), files_.fingerprint()));
        ArchiveWriter& hierarchy_file = results_.add(report_.hierarchy_file, files_.fingerprint());

        LanedGraph graph = read_and_update();
        const bool order_is_complete = find_order(graph);
        costs_ = std::vector<TurnCost>();
        {
            const ContractionHierarchy hierarchy = build(std::move(graph), "hierarchy");
            report_.edges = hierarchy.arc_count();
            write_hierarchy(hierarchy, profile_, connectivity_checksum_, hierarchy_file);
        }
        if (!order_is_complete) write_kept_order(kept_, own_files_.add(files_.path(suffix::kOrder)));
        publish();
        end_stage("write");
        return std::move(report_);
    }

  private:
    [[nodiscard]] bool is_update() const { return !options_.speed_files.empty() || !options_.penalty_files.empty(); }

    /// Stages the new segments and penalties, and returns the graph with their costs.
    LanedGraph read_and_update() {
        profile_ = read_profile(files_);
        Nodes nodes = read_nodes(files_, profile_);
        std::vector<RoadSum> roads = update_segments(nodes);
        const Turns turns = read_turns(files_, nodes.size());
        check_turns(files_, turns, nodes, roads);
        update_turns(turns, nodes, std::move(roads));

        report_.nodes = nodes.size();
        report_.turns = turns.list.size();
        connectivity_checksum_ = turns.connectivity_checksum;
        hashes_ = hash_graph(turns, nodes);
        lanes_ = std::move(nodes.lanes);
        road_of_node_ = std::move(nodes.direction);
        for (NodeId& direction : road_of_node_) direction /= 2;
        LanedGraph graph = turn_graph(turns, costs_, lanes_, profile_);
        end_stage("turns");
        return graph;
    }

    std::vector<RoadSum> update_segments(const Nodes& nodes) {
        auto [segments, roads, are_from_copy] = find_original_segments(files_, nodes);
        const std::vector<Coordinate> coordinates = read_coordinates(files_);
        check_points(files_, segments, coordinates, nodes);
        const bool has_speeds = !options_.speed_files.empty();
        if (has_speeds) {
            end_stage("roads");
            roads = std::vector<RoadSum>();
            if (!are_from_copy)
                write_original_segments(segments, own_files_.add(files_.path(suffix::kOriginalSegments)));
            const PackedArray osm_ids = read_osm_ids(files_);
            report_.speed_files = apply_speeds(
                {options_.speed_files, coordinates, osm_ids, profile_.weight_multiplier, options_.suspect_factor},
                segments);
            log_rows(report_.speed_files, "segment");
            roads = sum_roads(segments);
        } else if (are_from_copy) {
            terminal_.info("the segments return to the profile's speeds");
        }
        if (has_speeds || are_from_copy) {
            write_segments(segments, values_.add(files_.path(suffix::kSegments), files_.fingerprint()));
        }
        end_stage(has_speeds ? "speeds" : "roads");
        return std::move(roads);
    }

    void update_turns(const Turns& turns, const Nodes& nodes, std::vector<RoadSum> roads) {
        auto [penalties, are_from_copy] = find_original_penalties(files_, nodes, turns);
        const bool has_penalties = !options_.penalty_files.empty();
        if (has_penalties) {
            if (!are_from_copy)
                write_original_penalties(penalties, own_files_.add(files_.path(suffix::kOriginalPenalties)));
            apply_penalty_files(turns, nodes, roads, penalties);
        } else if (are_from_copy) {
            terminal_.info("the turns return to the profile's penalties");
            write_penalties(penalties, files_, values_);
        }
        if (is_update()) costs_ = updated_turn_costs(files_, turns, nodes, roads, penalties);
        // As in OSRM, the penalties that this has raised are stored only together with those of a file.
        if (has_penalties) write_penalties(penalties, files_, values_);
    }

    void apply_penalty_files(const Turns& turns, const Nodes& nodes, std::span<RoadSum> roads, Penalties& penalties) {
        const PackedArray osm_ids = read_osm_ids(files_);
        const std::vector<TurnPoints> points = read_turn_points(files_, osm_ids.size());
        std::vector<bool> is_updated;
        report_.penalty_files = apply_penalties({options_.penalty_files, points, osm_ids, profile_.weight_multiplier},
                                                penalties, is_updated);
        for (const Turn& turn : turns.list) {
            if (!turn.exists()) continue;
            RoadSum& road = roads[nodes.direction[turn.from]];
            files_.require_agreement(points[turn.id].via == road.last_point, suffix::kTurnPoints, suffix::kTurns,
                                     "where the turns are");
            if (is_updated[turn.id]) road.is_updated = true;
        }
        log_rows(report_.penalty_files, "turn");
    }

    /// Takes the kept order, or makes one. Returns whether the kept one has all that it needs.
    bool find_order(LanedGraph& graph) {
        const std::vector<NodeId> road_of_node = std::move(road_of_node_);
        std::optional<KeptOrder> kept = read_kept_order(files_.path(suffix::kOrder));
        report_.order_was_kept = kept && kept->graph.structure == hashes_.structure && kept->order.suits(graph);
        if (report_.order_was_kept) {
            kept_ = std::move(*kept);
            if (kept_.graph.costs == hashes_.costs) {
                end_stage("order", "kept from an earlier run");
                return true;
            }
            kept_.order.top_places.clear();
        }
        kept.reset();
        kept_.graph = hashes_;

        // Both orders come from the extraction's own graph, or else this update would shape all later ones.
        if (is_update()) reread(graph, {});
        if (!report_.order_was_kept) {
            Progress progress(terminal_, "order");
            kept_.order = order_for_hierarchy(graph, road_of_node, kDefaultSeed, progress.control());
        }
        end_stage("order", report_.order_was_kept ? "kept, but for its top" : "");
        if (is_update()) {
            build(std::move(graph), "top_order");
            reread(graph, costs_);
        }
        return false;
    }

    void reread(LanedGraph& graph, std::span<const TurnCost> costs) const {
        graph = LanedGraph();
        const Turns turns = read_turns(files_, static_cast<NodeId>(lanes_.size()));
        if (turns.list.size() != report_.turns || turns.connectivity_checksum != connectivity_checksum_) {
            throw FileError(files_.path(suffix::kTurns), "it changed while it was read; let osrm-extract end first");
        }
        graph = turn_graph(turns, costs, lanes_, profile_);
    }

    ContractionHierarchy build(LanedGraph graph, const std::string& stage) {
        Progress progress(terminal_, stage);
        ContractionHierarchy hierarchy = build_hierarchy(std::move(graph), kept_.order, progress.control());
        end_stage(stage);
        return hierarchy;
    }

    /// The originals are safe before an update replaces them. And while the values are being replaced, there is no
    /// hierarchy: a server would rather not start than crash on one that contradicts them.
    void publish() {
        for (StagedFiles* staged : {&own_files_, &values_, &results_}) staged->finish();
        own_files_.publish();
        if (!values_.empty() && std::filesystem::remove(report_.hierarchy_file)) {
            sync_folder(std::filesystem::absolute(report_.hierarchy_file).parent_path());
        }
        values_.publish();
        results_.publish();
    }

    void log_rows(std::span<const RowCounts> all_counts, std::string_view what) {
        for (const RowCounts& counts : all_counts) {
            const std::string name = counts.file.string();
            terminal_.info(fmt::format("{}: {} rows: {} used, {} overridden, {} match no {}", name,
                                       format_count(counts.rows), format_count(counts.used),
                                       format_count(counts.rows - counts.used - counts.unmatched),
                                       format_count(counts.unmatched), what));
            if (counts.rows > 0 && counts.unmatched == counts.rows) {
                terminal_.warning(
                    fmt::format("{}: no row matches a {}; the ids must be those of neighbouring OSM "
                                "nodes in the extracted map",
                                name, what));
            }
            if (counts.suspect > 0) {
                terminal_.warning(
                    fmt::format("{}: {} rows make a segment at least {} times as quick, the first for {},{}", name,
                                format_count(counts.suspect), options_.suspect_factor, counts.first_suspect[0],
                                counts.first_suspect[1]));
            }
        }
    }

    void end_stage(const std::string& name, std::string_view remark = "") {
        const double seconds = std::exchange(stage_clock_, {}).seconds();
        report_.stage_seconds.emplace_back(name, seconds);
        terminal_.info(fmt::format("{}: {}{}{}", name, format_duration(seconds), remark.empty() ? "" : ", ", remark));
    }

    const ContractOptions& options_;
    Terminal& terminal_;
    Stopwatch stage_clock_;
    FileSet files_;
    MapLock lock_;

    /// The order and the originals; OSRM's segments and penalties; the sources' names and the hierarchy.
    StagedFiles own_files_;
    StagedFiles values_;
    StagedFiles results_;

    Profile profile_;
    std::uint32_t connectivity_checksum_ = 0;
    GraphHashes hashes_;
    std::vector<LaneSet> lanes_;
    std::vector<NodeId> road_of_node_;
    /// Empty unless this is an update.
    std::vector<TurnCost> costs_;
    KeptOrder kept_;
    ContractReport report_;
};

}  // namespace

ContractReport contract(const ContractOptions& options, Terminal& terminal) {
    try {
        return Contraction(options, terminal).run();
    } catch (const PathCostOverflow&) {
        throw FileError(file_of(options.base, ".osrm"),
                        fmt::format("a route is too costly for OSRM's hierarchy, which holds weights below {} and "
                                    "durations below {} days; look for speeds or rates at or near 0 in the speed files "
                                    "and the profile, or lower the profile's weight_precision",
                                    format_count(kPathCostLimit), kDurationLimit / (10 * 86'400)));
    }
}

}  // namespace roadcut::osrm
