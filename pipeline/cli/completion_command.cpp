#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "pipeline/cli/command.h"
#include "pipeline/import/profiles.h"

namespace roadcut {
namespace {

// The slots are: the subcommands, and a case for each.
constexpr std::string_view kBashScript = R"(# Completion of roadcut for bash, from: roadcut completion bash
_roadcut() {{
    local current=${{COMP_WORDS[COMP_CWORD]}} previous=${{COMP_WORDS[COMP_CWORD - 1]}}
    local commands='{0}' options='' words='' paths=''
    # Bash splits --option=value into three words.
    if [[ $current == = ]]; then current=''; fi
    if [[ $previous == = ]]; then previous=${{COMP_WORDS[COMP_CWORD - 2]}}; fi
    if ((COMP_CWORD == 1)); then
        options='--help --version' words="$commands help"
    else
        case ${{COMP_WORDS[1]}} in
        help) words=$commands ;;
{1}        esac
    fi
    if [[ $current == -* && -n $options ]]; then words=$options paths=''; fi
    mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
    # Bash itself knows best how to quote a path.
    if [[ -n $paths ]]; then compopt -o "$paths" 2>/dev/null; fi
    return 0
}}
complete -F _roadcut roadcut
)";

constexpr std::string_view kZshScript = R"(#compdef roadcut
# Completion of roadcut for zsh, from: roadcut completion zsh
_roadcut() {{
    local -a subcommands=({0})
    if ((CURRENT == 2)); then
        _arguments '--help[Print the help]' '--version[Print the version]' \
            ':subcommand:{{_describe subcommand subcommands}}'
        return
    fi
    shift words
    ((CURRENT--))
    case $words[1] in
    help) _describe subcommand subcommands ;;
{1}    esac
}}
# From the fpath, this file is the body of the function. Sourced, it only defines it.
if [[ $funcstack[1] == _roadcut ]]; then _roadcut "$@"; else compdef _roadcut roadcut; fi
)";

/// What may be typed as the value of an option or argument.
struct OfferedValues {
    enum class Paths { kNone, kFolders, kAll };

    /// With spaces between them.
    std::string words;
    Paths paths = Paths::kNone;
};

/// Goes by the value's name in the help, such as "fast|best", "DIR" or "NAME_OR_FILE".
OfferedValues offered_values(const Option& option) {
    const std::string& name = option.value_name;
    OfferedValues offered;
    if (name.find('|') != std::string::npos) {
        offered.words = name;
        std::ranges::replace(offered.words, '|', ' ');
    } else if (name == "DIR") {
        offered.paths = OfferedValues::Paths::kFolders;
    } else if (name == "PATH" || name == "LOG" || name.find("FILE") != std::string::npos) {
        offered.paths = OfferedValues::Paths::kAll;
    }
    if (option.names == "--profile") offered.words = fmt::format("{}", fmt::join(built_in_profile_names(), " "));
    return offered;
}

/// Such as "-o" and "--output". A positional argument has none.
std::vector<std::string> spellings_of(const Option& option) {
    if (!option.names.starts_with('-')) return {};
    const std::size_t comma = option.names.find(',');
    if (comma == std::string::npos) return {option.names};
    return {option.names.substr(0, comma), option.names.substr(comma + 1)};
}

std::string bash_assignments(const OfferedValues& offered) {
    std::string text = fmt::format("words='{}'", offered.words);
    if (offered.paths == OfferedValues::Paths::kFolders) text += " paths=dirnames";
    if (offered.paths == OfferedValues::Paths::kAll) text += " paths=default";
    return text;
}

std::string bash_case(const CommandSyntax& command) {
    std::string names = "-h --help";
    std::string value_cases;
    OfferedValues arguments;
    for (const Option& option : command.options.all()) {
        const std::vector<std::string> spellings = spellings_of(option);
        for (const std::string& spelling : spellings) names += ' ' + spelling;
        if (spellings.empty()) {
            arguments = offered_values(option);
        } else if (!option.value_name.empty()) {
            value_cases += fmt::format("            {}) {} ;;\n", fmt::join(spellings, " | "),
                                       bash_assignments(offered_values(option)));
        }
    }
    return fmt::format(
        "        {})\n"
        "            case $previous in\n{}"
        "            *) {} options='{}' ;;\n"
        "            esac\n"
        "            ;;\n",
        command.help.name, value_cases, bash_assignments(arguments), names);
}

/// A description, as it can stand in a specification for _arguments, between single quotes.
std::string zsh_text(std::string_view text) {
    std::string escaped;
    for (const char letter : text) {
        if (std::string_view(R"([]:\$`)").find(letter) != std::string_view::npos) escaped += '\\';
        escaped += letter == '\'' ? R"('\'')" : std::string(1, letter);
    }
    return escaped;
}

std::string zsh_action(const OfferedValues& offered) {
    if (offered.paths == OfferedValues::Paths::kFolders) return "_files -/";
    if (offered.paths == OfferedValues::Paths::kNone) return offered.words.empty() ? " " : '(' + offered.words + ')';
    if (offered.words.empty()) return "_files";
    return fmt::format("{{compadd {}; _files}}", offered.words);
}

std::string zsh_case(const CommandSyntax& command) {
    std::vector<std::string> specifications{"-h[Print the help]", "--help[Print the help]"};
    for (const Option& option : command.options.all()) {
        const std::string repeats = option.repeatable ? "*" : "";
        const std::string action = zsh_action(offered_values(option));
        const std::vector<std::string> spellings = spellings_of(option);
        if (spellings.empty()) specifications.push_back(fmt::format("{}:{}:{}", repeats, option.names, action));
        for (const std::string& spelling : spellings) {
            const bool is_flag = option.value_name.empty();
            const bool takes_equals_sign = !is_flag && spelling.starts_with("--");
            const std::string value = is_flag ? "" : fmt::format(":{}:{}", zsh_text(option.value_name), action);
            specifications.push_back(fmt::format("{}{}{}[{}]{}", repeats, spelling, takes_equals_sign ? "=" : "",
                                                 zsh_text(option.help), value));
        }
    }
    return fmt::format("    {})\n        _arguments \\\n            '{}'\n        ;;\n", command.help.name,
                       fmt::join(specifications, "' \\\n            '"));
}

/// Scripts that make a shell complete these subcommands, their options and the options' values.
std::string bash_completion(std::span<const CommandSyntax> commands) {
    std::vector<std::string> names;
    std::string cases;
    for (const CommandSyntax& command : commands) {
        names.push_back(command.help.name);
        cases += bash_case(command);
    }
    return fmt::format(kBashScript, fmt::join(names, " "), cases);
}

std::string zsh_completion(std::span<const CommandSyntax> commands) {
    std::string summaries;
    std::string cases;
    for (const CommandSyntax& command : commands) {
        summaries += fmt::format("\n        '{}:{}'", command.help.name, zsh_text(command.help.summary));
        cases += zsh_case(command);
    }
    return fmt::format(kZshScript, summaries, cases);
}

enum class Shell { kBash, kZsh };
constexpr std::array<std::string_view, 2> kShellNames{"bash", "zsh"};

class CompletionCommand final : public Command {
  public:
    [[nodiscard]] CommandHelp help() const override {
        return {"completion",
                "Print a script that makes bash or zsh complete these commands",
                {"roadcut completion bash > ~/.local/share/bash-completion/completions/roadcut",
                 "roadcut completion zsh > ~/.zfunc/_roadcut  # any folder of zsh's fpath"}};
    }

    void declare(Options& options) override {
        Option& shell = options.choice("SHELL", shell_, kShellNames, "bash or zsh");
        shell.required = true;
        shell.shown_default.clear();
    }

    ExitStatus run(Terminal& terminal) override {
        const auto commands = all_commands();
        bool quiet = false;
        const std::vector<CommandSyntax> syntax = declare_commands(commands, quiet);
        terminal.result(shell_ == Shell::kBash ? bash_completion(syntax) : zsh_completion(syntax));
        return ExitStatus::kSuccess;
    }

  private:
    Shell shell_ = Shell::kBash;
};

}  // namespace

std::unique_ptr<Command> completion_command() { return std::make_unique<CompletionCommand>(); }

}  // namespace roadcut
