#include "pipeline/publish/inspected_build.h"

#include <fmt/core.h>

#include <algorithm>
#include <mutex>
#include <vector>

#include "pipeline/stored/stored_json.h"
#include "pipeline/support/numbers.h"
#include "separator/support/tasks.h"

namespace roadcut {
namespace {

void require_checksum(const std::filesystem::path& file, const FileChecksum& expected) {
    const FileChecksum found = checksum_of_file(file);
    if (found.bytes != expected.bytes) {
        throw RunError(fmt::format("{}: it has {} bytes, and the manifest says {}", file.string(),
                                   format_count(found.bytes), format_count(expected.bytes)));
    }
    if (found != expected) throw RunError(fmt::format("{}: its checksum is not the manifest's", file.string()));
}

}  // namespace

InspectedBuild::InspectedBuild(std::filesystem::path build_folder) : folder(std::move(build_folder)) {
    try {
        manifest = read_manifest(folder);
    } catch (const NewerFormat&) {
        throw;
    } catch (const RunError& error) {
        faults.emplace(kManifestName, error.what());
        return;
    }
    const std::vector<std::pair<std::string, FileChecksum>> files(manifest->files.begin(), manifest->files.end());
    std::mutex mutex;
    run_tasks(files.size(), [&](std::size_t i) {
        try {
            require_checksum(folder / files[i].first, files[i].second);
        } catch (const RunError& error) {
            const std::scoped_lock lock(mutex);
            faults.emplace(files[i].first, error.what());
        }
    });
}

bool InspectedBuild::has_whole(std::initializer_list<std::string_view> names) const {
    return std::all_of(names.begin(), names.end(), [&](std::string_view name) {
        return manifest && manifest->files.contains(std::string(name)) && !faults.contains(std::string(name));
    });
}

std::string InspectedBuild::describe_faults() const {
    std::string text;
    for (const auto& [name, fault] : faults) text += (text.empty() ? "" : "; ") + fault;
    return text;
}

}  // namespace roadcut
