#include "pipeline/nightly/reload.h"

#include <fmt/core.h>

#include "osm_import/io/output_file.h"
#include "pipeline/publish/external_command.h"
#include "pipeline/support/errors.h"

namespace roadcut {

namespace fs = std::filesystem;

namespace {

fs::path reload_marker(const Target& target) { return target.store.folder() / ".reload-due"; }

}  // namespace

void note_reload_due(const Target& target) {
    if (!target.region.on_publish.arguments.empty()) write_file(reload_marker(target), "");
}

std::string reload_if_due(const Target& target, Terminal& terminal) {
    const auto current = target.store.current();
    if (!current || !fs::exists(reload_marker(target))) return "";
    if (!target.region.on_publish.arguments.empty()) {
        terminal.info(fmt::format("{}: running on_publish", target.label()));
        try {
            run_external_command(target.region.on_publish,
                                 {{"ROADCUT_REGION", target.region.name},
                                  {"ROADCUT_PROFILE", target.profile.name},
                                  {"ROADCUT_BUILD", fs::weakly_canonical(target.store.folder_of(*current))}});
        } catch (const RunError& error) {
            terminal.error(
                fmt::format("{}: on_publish failed: {}. Build {} stays current, and the next run tries again",
                            target.label(), error.what(), build_name(*current)));
            return error.what();
        }
    }
    fs::remove(reload_marker(target));
    return "";
}

}  // namespace roadcut
