#pragma once

#include <filesystem>
#include <vector>

#include "pipeline/publish/manifest.h"

namespace roadcut {

/// A region's extracts as they were at one moment.
class ExtractSnapshot {
  public:
    /// Reads each file, and verifies it against a FILE.md5 or FILE.sha256 beside it. Throws a RunError.
    explicit ExtractSnapshot(const std::vector<std::filesystem::path>& files);

    [[nodiscard]] const std::vector<ExtractRecord>& records() const { return records_; }

    /// Throws a RunError if a file was written or replaced since, as by a download that ran at the same time.
    void require_unchanged() const;

  private:
    struct FileState {
        std::filesystem::path file;
        std::filesystem::file_time_type written;
        std::uintmax_t bytes = 0;

        explicit FileState(std::filesystem::path path);
        bool operator==(const FileState&) const = default;
    };

    std::vector<FileState> states_;
    std::vector<ExtractRecord> records_;
};

}  // namespace roadcut
