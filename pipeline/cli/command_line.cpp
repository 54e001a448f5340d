#include "pipeline/cli/command_line.h"

#include "pipeline/cli/command_syntax.h"
#include "pipeline/cli/commands.h"
#include "pipeline/cli/parser.h"
#include "pipeline/support/errors.h"
#include "pipeline/support/signals.h"
#include "pipeline/support/threads.h"

namespace roadcut {
namespace {

ExitStatus parse_and_run(int argc, const char* const* argv, Terminal& terminal) {
    const auto commands = all_commands();
    bool quiet = false;
    const std::vector<CommandSyntax> syntax = declare_commands(commands, quiet);

    const ParsedArguments parsed = parse_arguments(argc, argv, syntax);
    if (!parsed.command) {
        terminal.result(parsed.answer);
        return ExitStatus::kSuccess;
    }
    terminal.set_quiet(quiet);
    ExitStatus status = ExitStatus::kFailure;
    run_on_threads(syntax[*parsed.command].options.thread_count(),
                   [&] { status = commands[*parsed.command]->run(terminal); });
    return status;
}

}  // namespace

ExitStatus run_command_line(int argc, const char* const* argv) {
    install_signal_handlers();
    Terminal terminal;
    ExitStatus status = ExitStatus::kFailure;
    try {
        status = parse_and_run(argc, argv, terminal);
    } catch (const UsageError& error) {
        terminal.error(error.what(), error.advice);
        status = ExitStatus::kBadUsage;
    } catch (const std::exception& error) {
        // Whatever a stop made fail on its way is beside the point.
        terminal.error(stop_flag() ? Stopped().what() : describe(error));
    }
    exit_if_stop_requested();
    return status;
}

}  // namespace roadcut
