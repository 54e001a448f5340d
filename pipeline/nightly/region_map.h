#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "osm_import/import.h"
#include "pipeline/config/build_config.h"
#include "pipeline/fetch/fetched_map.h"
#include "pipeline/publish/manifest.h"

namespace roadcut {

/// A region's extracts, their changes and its patches, as they were at one moment.
class RegionMap {
  public:
    /// Fetches what the rules allow, and verifies each extract of the user's against a FILE.md5 or FILE.sha256 beside
    /// it. With `reread`, no checksum is taken from an earlier night. Unless it is a dry run, the caller holds the
    /// region's lock. Throws if any of the files cannot be had.
    RegionMap(const RegionConfig& region, const FetchRules& rules, bool reread, Terminal& terminal);

    /// Not empty if a dry run lacks what a real one would fetch. Nothing else may be asked then.
    [[nodiscard]] const std::string& news() const { return news_; }

    [[nodiscard]] const std::vector<ExtractRecord>& records() const { return records_; }
    [[nodiscard]] const std::vector<PatchRecord>& patches() const { return patches_; }
    /// Of several extracts, that is the oldest timestamp and no number.
    [[nodiscard]] MapPosition position() const;
    /// Only the files to read, and the state that spares reading them.
    [[nodiscard]] const osm::ImportOptions& files() const { return files_; }

    /// Throws a RunError if a file was written or replaced since, as by a download that ran at the same time.
    void require_unchanged() const;
    /// Makes the next run verify the stored files, after one of them could not be read.
    void distrust() { facts_.forget(); }

  private:
    struct Part;

    void add_source(const MapSource& source, const FetchRules& rules, Terminal& terminal);
    Part users_extract(const std::filesystem::path& file);
    void add_users_changes(const std::vector<std::filesystem::path>& paths, Part& part);
    void add_part(const Part& part);
    void add_patch(const std::filesystem::path& file);

    const RegionConfig& region_;
    FileFacts facts_;
    std::vector<MapStore> stores_;
    std::map<std::filesystem::path, std::string> stamps_;
    std::vector<ExtractRecord> records_;
    std::vector<PatchRecord> patches_;
    std::vector<MapPosition> positions_;
    osm::ImportOptions files_;
    bool takes_changes_ = false;
    std::string news_;
};

}  // namespace roadcut
