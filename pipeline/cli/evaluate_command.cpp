#include <nlohmann/json.hpp>

#include "pipeline/cli/commands.h"
#include "pipeline/cli/ordered_graph.h"
#include "pipeline/formats/quality_figures.h"
#include "pipeline/support/json_text.h"

namespace roadcut {
namespace {

class EvaluateCommand : public Command {
  public:
    [[nodiscard]] CommandHelp help() const override {
        return {"evaluate",
                "Show what a CCH would cost with an order",
                {"roadcut evaluate malta malta/cch_perm",
                 "roadcut evaluate roads.graph roads.graph.iperm --json  # an order from METIS"}};
    }

    void declare(Options& options) override {
        arguments_.declare(options);
        options.json(json_);
    }

    ExitStatus run(Terminal& terminal) override {
        const OrderQuality quality = arguments_.read({}, terminal).quality;
        terminal.result(json_ ? json_text(quality_to_json(quality)) : quality_table(quality));
        return ExitStatus::kSuccess;
    }

  private:
    OrderedGraphArguments arguments_;
    bool json_ = false;
};

}  // namespace

std::unique_ptr<Command> evaluate_command() { return std::make_unique<EvaluateCommand>(); }

}  // namespace roadcut
