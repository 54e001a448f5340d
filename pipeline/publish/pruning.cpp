#include "pipeline/publish/pruning.h"

#include "pipeline/support/errors.h"

namespace roadcut {

namespace fs = std::filesystem;

namespace {

std::optional<Manifest> manifest_if_ours(const fs::path& folder) {
    try {
        return read_manifest(folder);
    } catch (const RunError&) {
        return std::nullopt;
    }
}

}  // namespace

void prune_builds(const BuildStore& store, const RollbackRecord& rolled_back, std::uint64_t keep) {
    const BuildNumber current = store.current().value_or(0);
    std::uint64_t kept = 1;
    for (const BuildNumber number : store.builds()) {
        const fs::path folder = store.folder_of(number);
        if (number >= current || !fs::is_directory(fs::symlink_status(folder))) continue;
        if (const auto manifest = manifest_if_ours(folder)) {
            if (!rolled_back.has(number) && kept++ < keep) continue;
            // The manifest goes last, so that the next run can finish a pruning that was cut short.
            for (const auto& [name, checksum] : manifest->files) fs::remove(folder / name);
            fs::remove(folder / kManifestName);
        }
        if (fs::is_empty(folder)) fs::remove(folder);
    }
}

}  // namespace roadcut
