// roadcut._core, the compiled part of the Python package. It trusts its arguments, which the package has checked and
// copied, and it computes without the GIL. roadcut/_core.pyi declares its types.
//
// Arrays come in as plain buffers and go out as bytes. pybind11's own arrays read NumPy's C structures, and before
// version 2.12 it misreads those of NumPy 2 without an error.
#include <pybind11/pybind11.h>

#include <atomic>
#include <span>
#include <stdexcept>
#include <vector>

#include "cch_order/library/include/roadcut/roadcut.h"
#include "cch_order/library/thread_limit.h"
#include "cch_order/tree/quality.h"
#include "separator/lsflow.h"

namespace roadcut {
namespace {

namespace py = pybind11;
using namespace py::literals;

/// What passes between a computation and the Python thread that waits for it.
struct Control {
    std::atomic<bool> cancelled{false};
    std::atomic<double> share{0};
};

/// Needs the GIL. The view is valid while the array lives.
template <typename Element>
std::span<const Element> view(const py::buffer& array) {
    const py::buffer_info info = array.request();
    if (info.ndim != 1 || info.format != py::format_descriptor<Element>::format() ||
        (info.size > 1 && info.strides[0] != info.itemsize)) {
        throw std::logic_error("the package passed its core an array of the wrong type or layout");
    }
    return {static_cast<const Element*>(info.ptr), static_cast<std::size_t>(info.size)};
}

template <typename Element>
py::bytes to_bytes(const std::vector<Element>& values) {
    return {reinterpret_cast<const char*>(values.data()), values.size() * sizeof(Element)};
}

template <typename Work>
auto without_gil(const Work& work) {
    const py::gil_scoped_release released;
    return work();
}

template <typename Work>
auto on_threads_without_gil(unsigned threads, const Work& work) {
    return without_gil([&] { return with_thread_limit(threads, work); });
}

py::bytes order_graph(NodeId node_count, const py::buffer& tail_array, const py::buffer& head_array,
                      CchOrderOptions::Preset preset, Seed seed, unsigned threads, const py::buffer& demand,
                      double demand_share, Control& control) {
    const auto tail = view<NodeId>(tail_array);
    const auto head = view<NodeId>(head_array);
    const CchOrderOptions options{.preset = preset,
                                  .seed = seed,
                                  .threads = threads,
                                  .progress = [&](double share) { control.share = share; },
                                  .cancel = &control.cancelled,
                                  .demand = view<float>(demand),
                                  .demand_share = demand_share};
    return to_bytes(without_gil([&] { return cch_order(node_count, tail, head, options); }));
}

py::dict evaluate(NodeId node_count, const py::buffer& tail_array, const py::buffer& head_array,
                  const py::buffer& order_array, const py::buffer& demand_array) {
    const auto tail = view<NodeId>(tail_array);
    const auto head = view<NodeId>(head_array);
    const auto order = view<NodeId>(order_array);
    const auto demand = view<float>(demand_array);
    const Graph graph = on_threads_without_gil(0, [&] { return simple_graph(node_count, tail, head); });
    const OrderQuality quality = on_threads_without_gil(0, [&] { return evaluate_order(graph, order); });
    py::dict figures("nodes"_a = quality.nodes, "search_nodes_avg"_a = quality.search_nodes_avg,
                     "search_nodes_max"_a = quality.search_nodes_max, "search_arcs_avg"_a = quality.search_arcs_avg,
                     "search_arcs_max"_a = quality.search_arcs_max, "cch_arcs"_a = quality.cch_arcs,
                     "triangles"_a = quality.triangles, "treewidth_bound"_a = quality.treewidth_bound);
    if (!demand.empty()) {
        const SearchSpace trips = on_threads_without_gil(0, [&] { return evaluate_demand(graph, order, demand); });
        figures["demand_search_nodes_avg"] = trips.nodes_avg;
        figures["demand_search_arcs_avg"] = trips.arcs_avg;
    }
    return figures;
}

py::bytes separate(NodeId node_count, const py::buffer& tail_array, const py::buffer& head_array, double imbalance,
                   Seed seed, unsigned threads, const Control& control) {
    const auto tail = view<NodeId>(tail_array);
    const auto head = view<NodeId>(head_array);
    SeparatorParameters parameters = single_separator_parameters();
    parameters.imbalance = imbalance;
    const auto checkpoint = [&] {
        if (control.cancelled) throw CchOrderCancelled("the search for a separator was cancelled");
    };
    return to_bytes(on_threads_without_gil(threads, [&] {
        const WeightedGraph graph = with_weights(simple_graph(node_count, tail, head));
        return Lsflow(checkpoint).separate(graph, parameters, seed).part;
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
