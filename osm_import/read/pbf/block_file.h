#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <string>
#include <string_view>

#include "osm_import/io/byte_stream.h"
#include "osm_import/read/readers.h"

namespace roadcut::osm::pbf {

/// A PBF as a row of blobs. Every failure is an InputError or a protozero::exception.
class BlockFile {
  public:
    explicit BlockFile(std::filesystem::path file);

    /// In a file that is gzipped as a whole, a step back means unpacking it from its start.
    [[nodiscard]] bool has_random_access() const { return !stream_->is_packed(); }

    /// Walks the file, and fills the header and the blocks of the notes. Returns the number of files that were joined
    /// to make it.
    std::size_t list_blocks(FileNotes& notes, const Pass& pass);

    void read(std::uint64_t offset, std::size_t size, std::string& bytes);

  private:
    void move_to(std::uint64_t offset);

    std::filesystem::path file_;
    std::unique_ptr<ByteStream> stream_;
    std::uint64_t position_ = 0;
};

/// The content of an OSMHeader block. Decoding refuses a history file, and any required feature that we don't know.
MapHeader decode_header(std::string_view block, std::string* writing_program = nullptr);
/// The header within the first bytes of a file. Empty if they are anything else.
MapHeader decode_start_of_file(std::string_view first_bytes);
std::string encode_header(const MapHeader& header);

}  // namespace roadcut::osm::pbf
