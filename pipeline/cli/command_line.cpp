#include <fmt/core.h>

#include <CLI/CLI.hpp>
#include <algorithm>
#include <array>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "pipeline/cli/command.h"
#include "pipeline/config/region_keys.h"
#include "pipeline/support/errors.h"
#include "pipeline/support/names.h"
#include "pipeline/support/process.h"

namespace roadcut {
namespace {

/// What other tools call an option, and what we call it. No measure of spelling finds these.
constexpr auto kOptionSynonyms = std::to_array<std::pair<std::string_view, std::string_view>>({
    {"b", "clip"},
    {"bb", "clip"},
    {"bbox", "clip"},
    {"bounding-box", "clip"},
    {"bounds", "clip"},
    {"box", "clip"},
    {"boundary", "clip"},
    {"poly", "clip"},
    {"polygon", "clip"},
    {"j", "threads"},
    {"jobs", "threads"},
    {"cores", "threads"},
    {"cpus", "threads"},
    {"out", "output"},
    {"mode", "profile"},
    {"silent", "quiet"},
    {"vehicle", "profile"},
    {"trips", "demand"},
});

/// "--dry-run=1" becomes "dry-run". Dashes in front would make any two names look alike.
std::string_view bare_option_name(std::string_view option) {
    option.remove_prefix(std::min(option.find_first_not_of('-'), option.size()));
    return option.substr(0, option.find('='));
}

/// What to try instead of an option that a subcommand does not have. `known` are the long names of those that it has.
std::string advise_on_option(std::string_view typed, std::string_view subcommand,
                             std::span<const std::string_view> known) {
    std::string_view name = bare_option_name(typed);
    for (const auto& [theirs, ours] : kOptionSynonyms) {
        if (name == theirs) name = ours;
    }
    if (subcommand == "build") {
        std::string key(name == "profile" ? "profiles" : name);
        std::ranges::replace(key, '-', '_');
        if (key == "clip") return "set 'clip:' in the YAML file, which does what --clip does for 'roadcut import'";
        if (is_region_key(key) || key == "output") return fmt::format("set '{}:' in the YAML file", key);
    }
    std::vector<std::string_view> bare(known.size());
    std::ranges::transform(known, bare.begin(), bare_option_name);
    if (const auto near = nearest_name(name, bare)) return fmt::format("did you mean '--{}'?", *near);
    if (name == "clip") return "a map is cut by 'roadcut import --clip'";
    return "expected " + list_of_names(known);
}

struct ParsedArguments {
    /// The position of the subcommand to run, whose options have their values now.
    std::optional<std::size_t> command;
    /// Without a subcommand to run: the text for --help or --version.
    std::string answer;
};

constexpr std::size_t kHelpColumn = 32;

/// Shows only the name of an option's value; its default is part of its description.
class PlainHelp : public CLI::Formatter {
  public:
    PlainHelp() {
        column_width(kHelpColumn);
        label("Positionals", "Arguments");
    }

    std::string make_option_opts(const CLI::Option* option) const override {
        return option->get_positional() || option->get_type_size() == 0 ? "" : " " + option->get_type_name();
    }
};

std::string option_description(const Option& option) {
    if (option.required && option.names.starts_with('-')) return option.help + " (required)";
    if (option.shown_default.empty()) return option.help;
    return fmt::format("{} (default: {})", option.help, option.shown_default);
}

void add_to_parser(CLI::App& parser, const Option& option) {
    if (option.value_name.empty()) {
        parser
            .add_flag_callback(
                option.names, [&option] { option.take(""); }, option.help)
            ->type_size(0);
        return;
    }
    const auto take_all = [&option](const CLI::results_t& values) {
        try {
            for (const std::string& value : values) option.take(value);
        } catch (const std::invalid_argument& error) {
            throw CLI::ValidationError(option.names.substr(option.names.rfind(',') + 1), error.what());
        }
        return true;
    };
    CLI::Option* added = parser.add_option(option.names, take_all, option_description(option));
    added->type_name(option.value_name)->required(option.required);
    if (option.value_is_optional) added->expected(0, 1);
    if (option.repeatable) added->take_all();
    if (option.repeatable && added->get_positional()) added->expected(1, -1)->allow_extra_args();
}

void add_to_parser(CLI::App& program, const CommandSyntax& command) {
    CLI::App* parser = program.add_subcommand(command.help.name, command.help.summary);
    std::string footer = "Examples:";
    for (const std::string& example : command.help.examples) footer += "\n  " + example;
    parser->footer(footer);
    for (const Option& option : command.options.all()) add_to_parser(*parser, option);
}

/// What is wrong, with advice if the cause is a misspelt subcommand or option.
UsageError explain_parse_error(const CLI::App& program, const CLI::ParseError& error) {
    const bool has_command = !program.get_subcommands().empty();
    const CLI::App& parser = has_command ? *program.get_subcommands().front() : program;
    const std::vector<std::string> unknown = parser.remaining();
    std::vector<std::string> names;
    std::string problem = error.what();
    if (!has_command) {
        for (const CLI::App* command : program.get_subcommands({})) names.push_back(command->get_name());
        problem = unknown.empty() ? "no subcommand" : fmt::format("unknown subcommand '{}'", unknown.front());
    } else if (!unknown.empty() && unknown.front().starts_with('-')) {
        for (const CLI::Option* option : parser.get_options()) {
            if (option->nonpositional()) names.push_back(option->get_name());
        }
        problem = fmt::format("unknown option '{}'", unknown.front());
    }
    if (!names.empty()) {
        const std::vector<std::string_view> known(names.begin(), names.end());
        const std::string typed = unknown.empty() ? "" : unknown.front();
        problem +=
            "; " + (has_command ? advise_on_option(typed, parser.get_name(), known) : suggest_name(typed, known));
    }
    return UsageError(problem, {fmt::format("See 'roadcut {}--help'.", has_command ? parser.get_name() + " " : "")});
}

/// Takes `help` and `version` as other tools do. The words come last first, as the parser wants them.
std::vector<std::string> words_to_parse(std::span<const char* const> arguments,
                                        std::span<const CommandSyntax> commands) {
    std::vector<std::string> words(arguments.rbegin(), arguments.rend());
    if (words.size() == 1 && words.back() == "version") return {"--version"};
    if (words.empty() || words.back() != "help") return words;
    words.pop_back();
    if (words.empty() || words.back() == "help" || words.back().starts_with('-')) return {"--help"};
    const bool known =
        std::ranges::any_of(commands, [&](const CommandSyntax& command) { return command.help.name == words.back(); });
    // A misspelt subcommand gets its usual advice.
    if (!known) return {words.back()};
    return {"--help", words.back()};
}

/// Throws a UsageError for bad arguments.
ParsedArguments parse_arguments(int argc, const char* const* argv, std::span<const CommandSyntax> commands) {
    CLI::App program("Road graphs and contraction orders for customizable contraction hierarchies", "roadcut");
    program.formatter(std::make_shared<PlainHelp>());
    program.set_help_flag("-h,--help", "Print this help");
    program.set_version_flag("--version", fmt::format("roadcut {}", program_version()))
        ->description("Print the version");
    program.require_subcommand(1);
    for (const CommandSyntax& command : commands) add_to_parser(program, command);
    program.footer(
        "'roadcut SUBCOMMAND --help' shows its options and examples.\n"
        "Exit status: 0 success, 1 the run failed, 2 bad usage or configuration.");

    try {
        program.parse(words_to_parse(std::span(argv, argv + argc).subspan(argc > 0 ? 1 : 0), commands));
    } catch (const CLI::CallForVersion& version) {
        return {std::nullopt, version.what()};
    } catch (const CLI::CallForHelp&) {
        return {std::nullopt, program.help()};
    } catch (const CLI::ParseError& error) {
        throw explain_parse_error(program, error);
    }
    std::size_t chosen = 0;
    while (!program.got_subcommand(commands[chosen].help.name)) ++chosen;
    return {chosen, ""};
}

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
    const unsigned threads = syntax[*parsed.command].options.thread_count();
    run_on_threads(threads, [&] {
        if (running_threads() < threads) {
            terminal.warning(
                fmt::format("going on with {} of {} threads, since the limits on memory or processes allow no more; "
                            "the results are the same",
                            running_threads(), threads));
        }
        status = commands[*parsed.command]->run(terminal);
    });
    return status;
}

}  // namespace

ExitStatus run_command_line(int argc, const char* const* argv) {
    prepare_process();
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
