#pragma once

#include <filesystem>
#include <list>

#include "osm_import/io/file.h"
#include "pipeline/osrm/archive.h"
#include "pipeline/osrm/release.h"

namespace roadcut::osrm {

/// Archives that are written under hidden names, and get their own together. Unlike an OutputFile's, the hidden name
/// is always the same. So whoever holds the lock of one map can clear up after a killed run, though other maps in the
/// folder are being written.
class StagedFiles {
  public:
    /// A file that replaces another gets its permissions, and its owner if we may give it away.
    ArchiveWriter& add(const std::filesystem::path& path);
    /// For one of OSRM's files.
    ArchiveWriter& add(const std::filesystem::path& path, const Fingerprint& fingerprint);

    [[nodiscard]] bool empty() const { return files_.empty(); }

    /// Brings all to the disk, so that a full one shows before any file is replaced.
    void finish();
    /// Gives the finished files their names, for good.
    void publish();

    static void remove_leftover(const std::filesystem::path& path);

  private:
    struct Staged {
        explicit Staged(const std::filesystem::path& final_path);
        ~Staged();

        std::filesystem::path path;
        std::filesystem::path hidden;
        File file;
        ArchiveWriter archive;
    };

    std::list<Staged> files_;
};

}  // namespace roadcut::osrm
