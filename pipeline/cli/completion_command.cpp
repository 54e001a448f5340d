#include <array>
#include <string_view>

#include "pipeline/cli/command_syntax.h"
#include "pipeline/cli/commands.h"
#include "pipeline/cli/completion.h"

namespace roadcut {
namespace {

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
