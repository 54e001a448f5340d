#pragma once

#include <cstddef>
#include <filesystem>
#include <functional>
#include <map>
#include <optional>
#include <string>

#include "pipeline/stored/checksum.h"

namespace roadcut {

/// Changes whenever the file is written or replaced: its inode, size, and times of modification and of status change.
/// No program can set the last. Empty if the file is absent.
std::string file_stamp(const std::filesystem::path& file);

/// Remembers what took a reading of a whole file to learn, for as long as the file's stamp stays the same. So a night
/// reads only the files that are new.
class FileFacts {
  public:
    /// Starts with what was saved, if that is there and readable.
    explicit FileFacts(std::filesystem::path memory);

    /// These throw if the file cannot be read.
    FileChecksum checksum(const std::filesystem::path& file);
    std::string md5(const std::filesystem::path& file);
    bool is_empty_change(const std::filesystem::path& file);

    /// Whether nothing is known from earlier runs, as after forget().
    [[nodiscard]] bool is_blank() const { return loaded_.empty(); }

    /// Keeps only the files that were asked about.
    void save() const;
    /// For when a file proves unreadable: a failing disk changes its content but not its stamp.
    void forget();

  private:
    using FactsByStamp = std::map<std::string, std::map<std::string, std::string>>;

    std::string fact(const std::filesystem::path& file, const std::string& name,
                     const std::function<std::string()>& find_out);

    std::filesystem::path memory_;
    FactsByStamp loaded_;
    FactsByStamp used_;
};

/// The checksum of so many digits that a text gives for a file, in lower case. The text may be as md5sum, BSD's md5
/// or PowerShell write it. One with several checksums must name the file.
std::optional<std::string> stated_checksum(const std::string& text, const std::string& file_name, std::size_t digits);

/// Throws a RunError if EXTRACT.md5 or EXTRACT.sha256 exists and disagrees with the extract.
void verify_checksum_files(const std::filesystem::path& extract, FileFacts& facts);

}  // namespace roadcut
