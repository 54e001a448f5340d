#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <string_view>

#include "osm_import/read/objects.h"

struct libdeflate_decompressor;

namespace roadcut::osm::pbf {

/// Throws UnusableFile for a size past the limit, which holds for a block both packed and unpacked.
void check_block_size(std::uint64_t size);

/// The most bytes that a blob takes, packed or unpacked.
std::size_t larger_size_of(std::string_view blob);

/// Unpacks blobs that are raw or packed with zlib, lz4 or zstd, one after another into the same memory.
class BlobUnpacker {
  public:
    BlobUnpacker();

    /// The block, valid until the next call and while the blob is. Throws InputError or protozero::exception.
    std::string_view unpack(std::string_view blob);

  private:
    std::span<char> room_for(std::size_t size);

    std::unique_ptr<libdeflate_decompressor, void (*)(libdeflate_decompressor*)> inflater_;
    std::unique_ptr<char[]> room_;
    std::size_t room_size_ = 0;
};

/// A block as it stands in a file: the length of its header, the header, and a blob packed with zlib.
std::string framed_block(std::string_view type, std::string_view block);

/// A PrimitiveBlock with the objects of a batch, and only the strings that they use.
std::string encode_block(const ObjectBatch& batch);

}  // namespace roadcut::osm::pbf
