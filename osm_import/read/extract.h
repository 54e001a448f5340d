#pragma once

#include <filesystem>
#include <optional>

#include "osm_import/read/readers.h"
#include "osm_import/support/monitor.h"

namespace roadcut::osm {

/// An OSM file of any format, to be read several times. Every failure is an ImportError that names it.
class Extract {
  public:
    explicit Extract(std::filesystem::path file);

    [[nodiscard]] std::uint64_t size() const { return size_; }

    /// Hands over the objects of some kinds, in no particular order, on the calling thread.
    void read(ObjectKinds kinds, unsigned threads, const Monitor& monitor, const ObjectHandler& on_object);

    /// What the header says, or else the time of the newest object read so far.
    [[nodiscard]] std::optional<std::int64_t> timestamp() const;

  private:
    void check_name() const;
    void check_unchanged() const;
    void name_file_in_errors(const std::function<void()>& work) const;

    std::filesystem::path file_;
    std::uint64_t size_ = 0;
    std::filesystem::file_time_type modified_;
    Reader reader_ = nullptr;
    FileNotes notes_;
    std::int64_t newest_object_ = 0;
};

}  // namespace roadcut::osm
