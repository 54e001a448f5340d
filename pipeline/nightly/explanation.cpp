#include "pipeline/nightly/explanation.h"

#include <fmt/core.h>

#include <algorithm>
#include <cassert>
#include <cctype>
#include <iterator>

#include "pipeline/import/network_files.h"
#include "pipeline/nightly/gates.h"
#include "pipeline/nightly/shut_gates.h"

namespace roadcut {
namespace {

DiffProbe as_diff_probe(const ProbeEnds& probe) { return {probe.name, probe.from, probe.to}; }

/// Separators grow by new roads, and most by long ones.
Suspects suspects_of_growth(const NetworkDiff& diff) {
    std::vector<RoadChange> gains;
    std::ranges::copy_if(diff.changes(), std::back_inserter(gains), [](const RoadChange& change) {
        return change.kind == ChangeKind::kCame || change.kind == ChangeKind::kOpened;
    });
    std::ranges::stable_sort(gains, std::greater(), &RoadChange::metres);
    gains.resize(std::min(gains.size(), Suspects::kMost));
    return {std::move(gains)};
}

Suspects suspects_of_gate(const GateVerdict& verdict, const NetworkDiff& diff) {
    if (verdict.probe) return diff.suspects_of_probe(as_diff_probe(*verdict.probe));
    if (verdict.gate == kNodesGate || verdict.gate == kArcsGate) return diff.suspects_of_shrinking();
    if (verdict.gate == kLargestComponentGate) return diff.suspects_of_lost_component();
    if (verdict.gate == kSearchSpaceGate || verdict.gate == kTripSearchSpaceGate) return suspects_of_growth(diff);
    return {};
}

/// "Largest component", "Probe 'ferry'"
std::string gate_title(const GateVerdict& verdict) {
    std::string title = verdict.gate;
    std::ranges::replace(title, '_', ' ');
    title.front() = static_cast<char>(std::toupper(static_cast<unsigned char>(title.front())));
    return verdict.probe ? fmt::format("{} '{}'", title, verdict.probe->name) : title;
}

ReportGate::Verdict verdict_in_report(const GateVerdict& verdict) {
    if (!verdict.objects()) return ReportGate::Verdict::kOpen;
    return verdict.is_shut() ? ReportGate::Verdict::kShut : ReportGate::Verdict::kAccepted;
}

}  // namespace

Explanation::Explanation(const BuildPlan& plan, const std::filesystem::path& folder, GateVerdicts& verdicts)
    : suspects_(verdicts.size()) {
    if (!plan.baseline.roads || std::ranges::none_of(verdicts, &GateVerdict::objects)) return;
    const osm::RoadNetwork before = read_baseline_roads(*plan.baseline.roads);
    if (!NetworkDiff::can_compare(before)) return;
    const osm::RoadNetwork after = read_network(folder);
    std::vector<DiffProbe> probes;
    for (const GateVerdict& verdict : verdicts) {
        if (verdict.probe) probes.push_back(as_diff_probe(*verdict.probe));
    }
    const NetworkDiff diff(before, after, probes);
    changes_ = diff.changes();

    for (std::size_t i = 0; i < verdicts.size(); ++i) {
        if (!verdicts[i].objects()) continue;
        suspects_[i] = suspects_of_gate(verdicts[i], diff);
        verdicts[i].island = suspects_[i].island;
        for (const RoadChange& change : suspects_[i].changes)
            verdicts[i].ways.push_back({change.way, change_summary(change), change.place, osm_link(change)});
    }
}

ReportStatus Explanation::report_status(const BuildPlan& plan, const Manifest& manifest) const {
    const GateVerdicts& verdicts = manifest.verdicts;
    assert(verdicts.size() == suspects_.size());
    ReportStatus status{.is_held_back = any_shut(verdicts)};
    if (status.is_held_back) {
        status.note = fmt::format("The gates have been {}.", describe_first_shut_night(verdicts));
    } else {
        status.build = build_name(plan.number);
    }
    if (plan.baseline.roads) status.compared_with = plan.baseline.roads->folder.filename();
    for (std::size_t i = 0; i < verdicts.size(); ++i) {
        status.gates.push_back({gate_title(verdicts[i]), verdict_in_report(verdicts[i]), verdicts[i].message,
                                suspects_[i].changes, suspects_[i].island});
    }
    if (!manifest.has_order)
        status.gates.push_back({"Search space", ReportGate::Verdict::kNotJudged, "the graph was not ordered"});
    if (changes_) status.changes = *changes_;
    return status;
}

}  // namespace roadcut
