// The comparison of Sanders and Schulz: Flow and LSFlow at three values of alpha, and METIS.

#include <metis.h>

#include <array>
#include <functional>

#include "pipeline/formats/graph_file.h"
#include "pipeline/support/process.h"
#include "separator/lsflow.h"
#include "tests/bench/ordering/measure.h"

namespace roadcut::bench {
namespace {

constexpr int kPaperSeeds = 10;

struct Contender {
    std::string name;
    std::function<Cost(const WeightedGraph&, int seed)> separator_size;
    GeometricMean size{};
    GeometricMean seconds{};
};

Cost metis_separator_size(const WeightedGraph& graph, int seed) {
    auto nodes = static_cast<idx_t>(graph.node_count());
    std::vector<idx_t> first_out(graph.first_out.begin(), graph.first_out.end());
    std::vector<idx_t> head(graph.head.begin(), graph.head.end());
    std::vector<idx_t> part(graph.node_count());
    std::array<idx_t, METIS_NOPTIONS> options{};
    METIS_SetDefaultOptions(options.data());
    options[METIS_OPTION_SEED] = seed;
    options[METIS_OPTION_UFACTOR] = 200;  // Thousandths of imbalance.
    idx_t size = 0;
    if (METIS_ComputeVertexSeparator(&nodes, first_out.data(), head.data(), nullptr, options.data(), &size,
                                     part.data()) != METIS_OK) {
        throw std::runtime_error("METIS failed");
    }
    return size;
}

Contender ours(std::string name, const SeparatorParameters& parameters) {
    return {std::move(name), [parameters](const WeightedGraph& graph, int seed) {
                return Lsflow().separate(graph, parameters, static_cast<Seed>(seed)).sizes.cost;
            }};
}

/// The first is the one that the others are measured by.
std::vector<Contender> contenders() {
    std::vector<Contender> all;
    for (const Algorithm algorithm : {Algorithm::kLsflow, Algorithm::kFlow}) {
        for (const double alpha : {1.0, 0.5, 0.0}) {
            SeparatorParameters parameters;
            parameters.algorithm = algorithm;
            parameters.flow.alpha = alpha;
            all.push_back(
                ours(fmt::format("{} {}", algorithm == Algorithm::kFlow ? "Flow" : "LSFlow", alpha), parameters));
        }
    }
    all.push_back({"METIS", metis_separator_size});
    all.push_back(ours("default", single_separator_parameters()));
    return all;
}

void compare_with_paper(Arguments files) {
    std::vector<Contender> all = contenders();
    fmt::print("{:16}", "mean size");
    for (const Contender& contender : all) fmt::print("{:>11}", contender.name);
    for (const std::filesystem::path file : files) {
        const WeightedGraph graph = with_weights(read_graph(file).graph);
        fmt::print("\n{:16}", file.stem().string());
        for (Contender& contender : all) {
            const double start = cpu_seconds();
            double size = 0;
            for (int seed = 1; seed <= kPaperSeeds; ++seed) size += contender.separator_size(graph, seed);
            contender.seconds.add(cpu_seconds() - start);
            contender.size.add(size);
            fmt::print("{:11.1f}", size / kPaperSeeds);
        }
    }
    fmt::print("\n{:16}", "increase");
    for (const Contender& each : all) fmt::print("{:10.1f}%", 100 * (each.size.value() / all[0].size.value() - 1));
    fmt::print("\n{:16}", "time");
    for (const Contender& each : all) fmt::print("{:11.2f}", each.seconds.value() / all[0].seconds.value());
    fmt::print("\n");
}

}  // namespace
}  // namespace roadcut::bench

int main(int argc, char** argv) {
    using namespace roadcut::bench;
    return run_bench(argc, argv, 1, "paper_bench GRAPH...",
                     [](Arguments files) { roadcut::run_on_threads(1, [&] { compare_with_paper(files); }); });
}
