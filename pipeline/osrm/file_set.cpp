#include "pipeline/osrm/file_set.h"

#include <fmt/core.h>

#include <string>
#include <utility>

namespace roadcut::osrm {

std::filesystem::path file_of(const std::filesystem::path& base, std::string_view suffix) {
    std::string name = base.string();
    for (const std::string_view extension : {".osm.bz2", ".osm.pbf", ".osm.xml", ".pbf", ".osm", ".osrm"}) {
        if (!name.ends_with(extension)) continue;
        name.resize(name.size() - extension.size());
        break;
    }
    return name.append(suffix);
}

FileSet::FileSet(std::filesystem::path base) : base_(std::move(base)) {
    for (const std::string_view required : suffix::kRequired) {
        if (has(required)) continue;
        throw FileError(path(required),
                        "no such file; run osrm-extract first, keep all its files, and name them as in "
                        "'roadcut contract map.osrm'");
    }
    const ArchiveReader turns(path(suffix::kTurns));
    fingerprint_ = read_fingerprint(turns);
    release_ = release_of(turns);
}

ArchiveReader FileSet::open(std::string_view suffix) const {
    ArchiveReader archive(path(suffix));
    const Fingerprint own = read_fingerprint(archive);
    require_agreement(
        own.magic == fingerprint_.magic && own.major == fingerprint_.major && own.minor == fingerprint_.minor, suffix,
        suffix::kTurns, fmt::format("OSRM's version, {} against {}", own.version(), fingerprint_.version()));
    return archive;
}

void FileSet::refuse_mixture(std::string_view suffix, std::string_view other_suffix,
                             std::string_view difference) const {
    throw FileError(path(suffix), fmt::format("it differs from {} in {}: they are of two different extractions, or "
                                              "one is damaged; run osrm-extract again",
                                              path(other_suffix).filename().string(), difference));
}

}  // namespace roadcut::osrm
