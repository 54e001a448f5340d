// roadcut._core, the compiled part of the Python package. It trusts its arguments, which the package has checked and
// copied, and it computes without the GIL. roadcut/_core.pyi declares its types.
#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>

#include <atomic>
#include <span>
#include <vector>

#include "cch_order/library/include/roadcut/roadcut.h"
#include "cch_order/library/thread_limit.h"
#include "cch_order/tree/quality.h"
#include "separator/lsflow.h"

namespace roadcut {
namespace {

namespace py = pybind11;
using namespace py::literals;

template <typename Element>
using Array = py::array_t<Element, py::array::c_style>;

/// What passes between a computation and the Python thread that waits for it.
struct Control {
    std::atomic<bool> cancelled{false};
    std::atomic<double> share{0};
};

template <typename Element>
std::span<const Element> view(const Array<Element>& array) {
    return {array.data(), static_cast<std::size_t>(array.size())};
}

template <typename Element>
Array<Element> to_array(const std::vector<Element>& values) {
    return Array<Element>(static_cast<py::ssize_t>(values.size()), values.data());
}

template <typename Work>
auto without_gil(const Work& work) {
    const py::gil_scoped_release released;
    return work();
}

Array<NodeId> order_graph(NodeId node_count, const Array<NodeId>& tail, const Array<NodeId>& head,
                          CchOrderOptions::Preset preset, Seed seed, unsigned threads, const Array<float>& demand,
                          double demand_share, Control& control) {
    const CchOrderOptions options{.preset = preset,
                                  .seed = seed,
                                  .threads = threads,
                                  .progress = [&](double share) { control.share = share; },
                                  .cancel = &control.cancelled,
                                  .demand = view(demand),
                                  .demand_share = demand_share};
    return to_array(without_gil([&] { return cch_order(node_count, view(tail), view(head), options); }));
}

py::dict evaluate(NodeId node_count, const Array<NodeId>& tail, const Array<NodeId>& head, const Array<NodeId>& order,
                  const Array<float>& demand) {
    const Graph graph = without_gil([&] { return simple_graph(node_count, view(tail), view(head)); });
    const OrderQuality quality = without_gil([&] { return evaluate_order(graph, view(order)); });
    py::dict figures("nodes"_a = quality.nodes, "search_nodes_avg"_a = quality.search_nodes_avg,
                     "search_nodes_max"_a = quality.search_nodes_max, "search_arcs_avg"_a = quality.search_arcs_avg,
                     "search_arcs_max"_a = quality.search_arcs_max, "cch_arcs"_a = quality.cch_arcs,
                     "triangles"_a = quality.triangles, "treewidth_bound"_a = quality.treewidth_bound);
    if (demand.size() > 0) {
        const SearchSpace trips = without_gil([&] { return evaluate_demand(graph, view(order), view(demand)); });
        figures["demand_search_nodes_avg"] = trips.nodes_avg;
        figures["demand_search_arcs_avg"] = trips.arcs_avg;
    }
    return figures;
}

Array<Part> separate(NodeId node_count, const Array<NodeId>& tail, const Array<NodeId>& head, double imbalance,
                     Seed seed, unsigned threads, const Control& control) {
    SeparatorParameters parameters = single_separator_parameters();
    parameters.imbalance = imbalance;
    const auto checkpoint = [&] {
        if (control.cancelled) throw CchOrderCancelled("the search for a separator was cancelled");
    };
    return to_array(without_gil([&] {
        const WeightedGraph graph = with_weights(simple_graph(node_count, view(tail), view(head)));
        return with_thread_limit(threads, [&] { return Lsflow(checkpoint).separate(graph, parameters, seed).part; });
    }));
}

void define_module(py::module_& module) {
    py::register_exception<CchOrderCancelled>(module, "Cancelled", PyExc_RuntimeError).doc() =
        "The event that was given as `cancel` was set.";
    py::class_<Control>(module, "Control")
        .def(py::init<>())
        .def("cancel", [](Control& control) { control.cancelled = true; })
        .def("share", [](const Control& control) { return control.share.load(); });
    py::enum_<CchOrderOptions::Preset>(module, "Preset")
        .value("fast", CchOrderOptions::Preset::kFast)
        .value("lsflow", CchOrderOptions::Preset::kLsflow)
        .value("best", CchOrderOptions::Preset::kBest)
        .value("paper", CchOrderOptions::Preset::kPaper);
    module.attr("DEFAULT_DEMAND_SHARE") = CchOrderOptions().demand_share;
    module.attr("DEFAULT_IMBALANCE") = single_separator_parameters().imbalance;
    module.attr("VERSION") = ROADCUT_VERSION;
    module.def("cch_order", &order_graph);
    module.def("evaluate", &evaluate);
    module.def("separate", &separate);
}

}  // namespace
}  // namespace roadcut

PYBIND11_MODULE(_core, module) { roadcut::define_module(module); }
