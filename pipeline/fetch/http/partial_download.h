#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string_view>

#include "osm_import/io/file.h"
#include "pipeline/fetch/http/http_client.h"

namespace roadcut {

inline constexpr std::string_view kPartialDownloadName = "download.part";
inline constexpr std::string_view kPartialDownloadNoteName = "download.json";

/// The start of a file, and a note of which version of it that is. Both outlast the process, so that the next run can
/// go on. Every failure throws a RunError.
class PartialDownload {
  public:
    /// Opens what an earlier run left in the folder. Without a readable note, that counts as nothing.
    explicit PartialDownload(const std::filesystem::path& folder);

    [[nodiscard]] const std::filesystem::path& file() const { return path_; }
    [[nodiscard]] std::uint64_t size() const { return size_; }
    [[nodiscard]] const Validators& validators() const { return validators_; }
    [[nodiscard]] std::optional<std::uint64_t> file_bytes() const { return file_bytes_; }
    /// Of a whole file, the last byte is asked for again, since servers refuse an empty range.
    [[nodiscard]] std::uint64_t resume_offset() const { return size_ > 0 && size_ == file_bytes_ ? size_ - 1 : size_; }

    /// Makes ready for the body of this answer. Throws WrongRange if that is a part of another version.
    void begin(const HttpAnswer& answer);
    void append(std::string_view bytes);
    void sync();
    void discard();

  private:
    std::filesystem::path path_;
    std::filesystem::path note_;
    std::optional<File> file_;
    std::uint64_t size_ = 0;
    Validators validators_;
    std::optional<std::uint64_t> file_bytes_;
};

}  // namespace roadcut
