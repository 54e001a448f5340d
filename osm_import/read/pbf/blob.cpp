#include "osm_import/read/pbf/blob.h"

#include <fmt/core.h>
#include <libdeflate.h>
#include <lz4.h>
#include <zstd.h>

#include <algorithm>
#include <optional>
#include <protozero/pbf_writer.hpp>

#include "osm_import/read/limits.h"
#include "osm_import/read/pbf/format.h"

namespace roadcut::osm::pbf {
namespace {

// Each returns the size of what it unpacked, or nothing if the data is damaged or doesn't fit.

std::optional<std::size_t> unpack_zlib(libdeflate_decompressor* inflater, std::string_view data, std::span<char> room) {
    std::size_t used = 0;
    std::size_t size = 0;
    const libdeflate_result result =
        libdeflate_zlib_decompress_ex(inflater, data.data(), data.size(), room.data(), room.size(), &used, &size);
    return result == LIBDEFLATE_SUCCESS && used == data.size() ? std::optional(size) : std::nullopt;
}

std::optional<std::size_t> unpack_lz4(std::string_view data, std::span<char> room) {
    const int size =
        LZ4_decompress_safe(data.data(), room.data(), static_cast<int>(data.size()), static_cast<int>(room.size()));
    return size >= 0 ? std::optional(static_cast<std::size_t>(size)) : std::nullopt;
}

std::optional<std::size_t> unpack_zstd(std::string_view data, std::span<char> room) {
    const std::size_t size = ZSTD_decompress(room.data(), room.size(), data.data(), data.size());
    return ZSTD_isError(size) == 0 ? std::optional(size) : std::nullopt;
}

[[noreturn]] void refuse_compression(std::string_view method) {
    throw UnusableFile(fmt::format("PBF blocks packed with {} are not supported; write the file with zlib", method));
}

}  // namespace

void check_block_size(std::uint64_t size) {
    if (size <= kMaxPbfBlockBytes) return;
    throw UnusableFile(fmt::format("a PBF block is larger than the format's limit of {} MiB; export the map again",
                                   kMaxPbfBlockBytes / kMebibyte));
}

std::size_t larger_size_of(std::string_view blob) {
    std::uint64_t unpacked = kMaxPbfBlockBytes;
    bool is_packed = false;
    for (protozero::pbf_reader field = fields_of(blob); field.next();) {
        if (field.tag() == Blob::kRawSize) {
            unpacked = std::min<std::uint64_t>(number_in(field), kMaxPbfBlockBytes);
        } else {
            is_packed |= field.tag() != Blob::kRaw;
            field.skip();
        }
    }
    return std::max<std::size_t>(blob.size(), is_packed ? unpacked : 0);
}

BlobUnpacker::BlobUnpacker() : inflater_(libdeflate_alloc_decompressor(), libdeflate_free_decompressor) {
    if (!inflater_) throw std::bad_alloc();
}

std::string_view BlobUnpacker::unpack(std::string_view blob) {
    std::optional<std::uint64_t> stated_size;
    FieldNumber method = 0;
    std::string_view data;
    for (protozero::pbf_reader field = fields_of(blob); field.next();) {
        if (field.tag() == Blob::kRawSize) {
            stated_size = number_in(field);
        } else if (field.tag() <= Blob::kZstd ||
                   (method == 0 && field.has_wire_type(protozero::pbf_wire_type::length_delimited))) {
            method = field.tag();
            data = bytes_in(field);
        } else {
            field.skip();
        }
    }
    if (method == 0) refuse_block("has no data");
    if (method == Blob::kRaw) return data;
    if (method == Blob::kLzma) refuse_compression("lzma");
    if (method == Blob::kBzip2) refuse_compression("bzip2");
    if (method > Blob::kZstd) refuse_compression(fmt::format("the unknown method {}", method));
    if (stated_size) check_block_size(*stated_size);

    const std::span<char> room = room_for(stated_size.value_or(kMaxPbfBlockBytes));
    const std::optional<std::size_t> size = method == Blob::kZlib  ? unpack_zlib(inflater_.get(), data, room)
                                            : method == Blob::kLz4 ? unpack_lz4(data, room)
                                                                   : unpack_zstd(data, room);
    if (!size || (stated_size && size != stated_size)) refuse_block("cannot be unpacked");
    return {room.data(), *size};
}

std::span<char> BlobUnpacker::room_for(std::size_t size) {
    if (size >= room_size_) {
        room_size_ = 2 * size + 1;
        // Pages that are never written take no memory.
        room_ = std::make_unique_for_overwrite<char[]>(room_size_);
    }
    return {room_.get(), size};
}

std::string framed_block(std::string_view type, std::string_view block) {
    // Higher levels take several times as long, for a few percent.
    constexpr int kLevel = 3;
    const std::unique_ptr<libdeflate_compressor, void (*)(libdeflate_compressor*)> deflater(
        libdeflate_alloc_compressor(kLevel), libdeflate_free_compressor);
    if (!deflater) throw std::bad_alloc();
    std::string packed(libdeflate_zlib_compress_bound(deflater.get(), block.size()), '\0');
    packed.resize(libdeflate_zlib_compress(deflater.get(), block.data(), block.size(), packed.data(), packed.size()));

    std::string blob;
    protozero::pbf_writer blob_fields(blob);
    blob_fields.add_uint64(Blob::kRawSize, block.size());
    blob_fields.add_bytes(Blob::kZlib, packed);
    std::string header;
    protozero::pbf_writer header_fields(header);
    header_fields.add_bytes(BlobHeader::kType, type.data(), type.size());
    header_fields.add_uint64(BlobHeader::kDataSize, blob.size());
    return std::string(3, '\0') + static_cast<char>(header.size()) + header + blob;
}

}  // namespace roadcut::osm::pbf
