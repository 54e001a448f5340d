#pragma once

#include <filesystem>
#include <functional>
#include <string>

#include "osm_import/read/readers.h"
#include "osm_import/support/monitor.h"

namespace roadcut::osm {

/// An extract of any format or a change file, to be read several times. Every fault of the file is an ImportError
/// that names it.
class OsmFile {
  public:
    explicit OsmFile(std::filesystem::path file, FileRole role = FileRole::kExtract);

    [[nodiscard]] std::uint64_t size() const { return size_; }

    /// Hands over the selected objects, in no particular order unless there is one thread. May throw UnexpectedOrder.
    void read(const Selection& selection, unsigned threads, const Monitor& monitor, const BatchHandler& on_batch);

    /// The same on one thread, until `on_batch` returns false.
    void read_while(const Selection& selection, const std::function<bool(const ObjectBatch&)>& on_batch);

    /// Reads only the headers of a PBF, and the start of another file.
    void read_header();

    [[nodiscard]] const FileNotes& notes() const { return notes_; }
    /// They must come from a file of the same content.
    void restore_notes(FileNotes notes) { notes_ = std::move(notes); }

  private:
    void check_name() const;
    void check_unchanged() const;
    void name_file_in_errors(const std::function<void()>& work) const;

    std::filesystem::path file_;
    std::uint64_t size_ = 0;
    std::filesystem::file_time_type modified_;
    Reader reader_ = nullptr;
    FileNotes notes_;
};

}  // namespace roadcut::osm
