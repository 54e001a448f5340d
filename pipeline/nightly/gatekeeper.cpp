#include "pipeline/nightly/gatekeeper.h"

#include <fmt/core.h>

#include <algorithm>
#include <iterator>
#include <utility>

#include "cch_order/order.h"
#include "pipeline/import/account_output.h"
#include "pipeline/nightly/gates.h"
#include "pipeline/nightly/graph_stage.h"
#include "pipeline/nightly/probe_gate.h"
#include "pipeline/route/stored_network.h"
#include "pipeline/terminal/progress.h"

namespace roadcut {
namespace {

Graph undirected_graph_of(const osm::RoadNetwork& network) {
    std::vector<NodeId> tails;
    tails.reserve(network.arc_count());
    for (NodeId node = 0; node < network.node_count(); ++node) tails.resize(network.first_out[node + 1], node);
    return simple_graph(network.node_count(), tails, network.head);
}

}  // namespace

std::vector<std::string> Gatekeeper::check_graph(const Manifest& next, const std::filesystem::path& folder,
                                                 const Importer& import) {
    if (!target_.region.gates.enabled) return {};
    std::vector<std::string> objections;
    if (const auto& baseline = plan_.baseline) {
        Manifest judged = next;
        if (target_.profile.rules == osm::Rules::kOsm && rules_version_of(*baseline->import_account) == 1 &&
            rules_version_of(*next.import_account) > 1) {
            terminal_.info(
                fmt::format("{}: the import rules changed since the published build, so the gates judge "
                            "this map under the earlier ones",
                            target_.label()));
            osm::ImportResult imported = import(osm::under_first_rules(target_.profile));
            judged.counts = graph_counts_of(imported);
            stand_in_ = std::move(imported.network);
        }
        objections = objections_to_graph(*baseline, judged, target_.region.gates);
    }
    std::ranges::move(check_probes(folder), std::back_inserter(objections));
    return objections;
}

std::vector<std::string> Gatekeeper::check_order(const Manifest& next) {
    if (!plan_.baseline) return {};
    const RegionConfig& region = target_.region;
    std::vector<std::string> objections = objections_to_order(*plan_.baseline, next, region.gates);
    const std::optional<osm::RoadNetwork> stand_in = std::exchange(stand_in_, std::nullopt);
    if (objections.empty() || !stand_in) return objections;

    Progress progress(terminal_, target_.label() + ": ordering under the earlier rules");
    const Graph graph = undirected_graph_of(*stand_in);
    Manifest judged = next;
    judged.quality =
        evaluate_order(graph, compute_order(graph, region.order_parameters(), region.seed, progress.control()));
    return objections_to_order(*plan_.baseline, judged, region.gates);
}

std::vector<std::string> Gatekeeper::check_probes(const std::filesystem::path& folder) {
    const GateLimits& gates = target_.region.gates;
    std::vector<Probe> probes;
    std::ranges::copy_if(gates.probes, std::back_inserter(probes),
                         [&](const Probe& probe) { return probe.holds_for(target_.profile.name); });
    if (probes.empty()) return {};

    // Routing on the published graph, and not storing times, lets a probe work from the night on which it is added.
    std::vector<ProbeResult> published;
    if (plan_.published && plan_.published->is_whole())
        published = route_probes(probes, read_network(plan_.published->folder));
    const std::vector<ProbeResult> next =
        stand_in_ ? route_probes(probes, *stand_in_) : route_probes(probes, read_network(folder));
    ProbeVerdict verdict = judge_probes(probes, published, next, gates.max_probe_change_percent);
    for (const std::string& warning : verdict.warnings)
        terminal_.warning(fmt::format("{}: {}", target_.label(), warning));
    return std::move(verdict.objections);
}

}  // namespace roadcut
