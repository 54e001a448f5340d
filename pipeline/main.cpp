#include "pipeline/cli/command.h"

int main(int argc, char** argv) { return static_cast<int>(roadcut::run_command_line(argc, argv)); }
