#include "cch_order/library/include/roadcut/roadcut.h"

#include <algorithm>
#include <cmath>
#include <string>

#include "cch_order/library/thread_limit.h"
#include "cch_order/order.h"

namespace roadcut {
namespace {

[[noreturn]] void refuse_argument(const std::string& cause) {
    throw std::invalid_argument("roadcut::cch_order: " + cause);
}

void check_arc_ends(const std::string& name, std::span<const NodeId> ends, NodeId node_count) {
    const auto bad = std::find_if(ends.begin(), ends.end(), [&](NodeId v) { return v >= node_count; });
    if (bad == ends.end()) return;
    refuse_argument(name + "[" + std::to_string(bad - ends.begin()) + "] is " + std::to_string(*bad) +
                    ", but ids count from 0 and must be below node_count, which is " + std::to_string(node_count));
}

void check_demand(NodeId node_count, const CchOrderOptions& options) {
    if (!options.demand.empty() && options.demand.size() != node_count) {
        refuse_argument("demand has " + std::to_string(options.demand.size()) +
                        " elements, but needs one for each of the " + std::to_string(node_count) + " nodes, or none");
    }
    const auto bad = std::ranges::find_if(options.demand, [](float each) { return !std::isfinite(each) || each < 0; });
    if (bad != options.demand.end()) {
        refuse_argument("demand[" + std::to_string(bad - options.demand.begin()) + "] is " + std::to_string(*bad) +
                        ", but weights must be finite and not negative");
    }
    if (!(options.demand_share >= 0 && options.demand_share < 1)) {
        refuse_argument("demand_share is " + std::to_string(options.demand_share) + ", but must be from 0 to below 1");
    }
}

void check_arguments(NodeId node_count, std::span<const NodeId> tail, std::span<const NodeId> head,
                     const CchOrderOptions& options) {
    // What an int of -1, or the size of an empty first_out less one, turns into.
    if (node_count == kNoNode) throw std::length_error("roadcut::cch_order: node_count must be below 2^32 - 1");
    if (tail.size() != head.size()) {
        refuse_argument("tail has " + std::to_string(tail.size()) + " elements and head " +
                        std::to_string(head.size()) + ", but both need one for each arc");
    }
    check_arc_ends("tail", tail, node_count);
    check_arc_ends("head", head, node_count);
    check_demand(node_count, options);

    const std::size_t latitudes = options.latitude.size();
    if (latitudes != options.longitude.size() || (latitudes != 0 && latitudes != node_count)) {
        refuse_argument("latitude has " + std::to_string(latitudes) + " elements and longitude " +
                        std::to_string(options.longitude.size()) + ", but both need one for each of the " +
                        std::to_string(node_count) + " nodes, or none");
    }
}

Preset internal_preset(CchOrderOptions::Preset preset) {
    switch (preset) {
        case CchOrderOptions::Preset::kFast:
            return Preset::kFast;
        case CchOrderOptions::Preset::kLsflow:
            return Preset::kLsflow;
        case CchOrderOptions::Preset::kBest:
            return Preset::kBest;
        case CchOrderOptions::Preset::kPaper:
            return Preset::kPaper;
    }
    refuse_argument("preset is none of kFast, kLsflow, kBest and kPaper");
}

}  // namespace

std::vector<std::uint32_t> cch_order(std::uint32_t node_count, std::span<const std::uint32_t> tail,
                                     std::span<const std::uint32_t> head, const CchOrderOptions& options) {
    check_arguments(node_count, tail, head, options);
    OrderParameters parameters = preset_parameters(internal_preset(options.preset));
    parameters.demand = {options.demand, options.demand_share};
    const auto compute = [&] {
        const Graph graph = simple_graph(node_count, tail, head);
        return compute_order(graph, parameters, options.seed, {options.progress, options.cancel});
    };
    try {
        return with_thread_limit(options.threads, compute);
    } catch (const OrderCancelled& cancelled) {
        throw CchOrderCancelled(cancelled.what());
    }
}

}  // namespace roadcut
