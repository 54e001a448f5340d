#include "osm_import/read/pbf/block_file.h"

#include <fmt/core.h>

#include <algorithm>
#include <protozero/pbf_writer.hpp>
#include <set>
#include <utility>

#include "osm_import/read/limits.h"
#include "osm_import/read/pbf/blob.h"
#include "osm_import/read/pbf/format.h"

namespace roadcut::osm::pbf {
namespace {

constexpr std::size_t kLongestName = 100;
/// A block begins with the size of its header.
constexpr std::size_t kLengthBytes = 4;

struct BlobLabel {
    std::string_view type;
    std::uint32_t size = 0;
};

std::size_t big_endian_number(std::string_view bytes) {
    std::size_t number = 0;
    for (const char byte : bytes) number = number << 8U | static_cast<unsigned char>(byte);
    return number;
}

BlobLabel decode_blob_header(std::string_view header) {
    std::string_view type;
    std::optional<std::uint64_t> size;
    for (protozero::pbf_reader field = fields_of(header); field.next();) {
        if (field.tag() == BlobHeader::kType) {
            type = bytes_in(field);
        } else if (field.tag() == BlobHeader::kDataSize) {
            size = number_in(field);
        } else {
            field.skip();
        }
    }
    if (type.empty() || !size) refuse_block("has no type or no size");
    check_block_size(*size);
    return {type, static_cast<std::uint32_t>(*size)};
}

/// No checksum covers a block's type, and to skip a block whose "OSMData" took a hit would lose roads.
bool is_garbled(std::string_view type) {
    const auto is_one_letter_off = [&](std::string_view known) {
        if (known.size() != type.size()) return false;
        const auto [ours, theirs] = std::ranges::mismatch(known, type);
        return ours != known.end() && std::equal(ours + 1, known.end(), theirs + 1);
    };
    const auto is_control = [](char letter) { return static_cast<unsigned char>(letter) < ' '; };
    return is_one_letter_off(kDataType) || is_one_letter_off(kHeaderType) || std::ranges::any_of(type, is_control);
}

/// Joined files are as old as the oldest, and follow no one server.
MapHeader joined_header(const MapHeader& a, const MapHeader& b) {
    MapHeader both;
    both.timestamp =
        a.timestamp && b.timestamp ? std::min(a.timestamp, b.timestamp) : std::max(a.timestamp, b.timestamp);
    return both;
}

}  // namespace

BlockFile::BlockFile(std::filesystem::path file)
    : file_(std::move(file)), stream_(std::make_unique<ByteStream>(file_)) {}

std::size_t BlockFile::list_blocks(FileNotes& notes, const Pass& pass) {
    BlobUnpacker unpacker;
    std::size_t headers = 0;
    std::vector<PbfBlock> blocks;
    std::set<std::string> skipped_types;
    std::string bytes;
    for (std::uint64_t offset = 0; !stream_->peek(1).empty(); move_to(offset)) {
        read(offset, kLengthBytes, bytes);
        const std::size_t header_size = big_endian_number(bytes);
        if (header_size > kMaxPbfBlockHeaderBytes) refuse_block("has an impossible size");
        read(offset + kLengthBytes, header_size, bytes);
        const auto [type, size] = decode_blob_header(bytes);
        offset += kLengthBytes + header_size;

        if (type == kDataType) {
            blocks.push_back({offset, size, {}, false});
        } else if (type == kHeaderType) {
            read(offset, size, bytes);
            const MapHeader header = decode_header(unpacker.unpack(bytes), &notes.writing_program);
            notes.header = headers++ == 0 ? header : joined_header(notes.header, header);
        } else if (is_garbled(type)) {
            refuse_block("has a garbled type");
        } else if (constexpr std::size_t kMostWarnings = 10; skipped_types.size() < kMostWarnings) {
            skipped_types.emplace(type.substr(0, kLongestName));
        }
        offset += size;
        // Only a read tells whether the file ends within the blob.
        if (position_ < offset) read(offset - 1, 1, bytes);
        pass.on_progress(0);
    }
    for (const std::string& type : skipped_types) {
        pass.warn(fmt::format("PBF blocks of the unknown type '{}' are skipped", type));
    }
    notes.blocks = std::move(blocks);
    return headers;
}

void BlockFile::read(std::uint64_t offset, std::size_t size, std::string& bytes) {
    move_to(offset);
    bytes.resize(size);
    if (stream_->read(std::span(bytes)) < size) throw DamagedFile("the PBF data is cut short");
    position_ += size;
}

void BlockFile::move_to(std::uint64_t offset) {
    if (offset < position_) {
        stream_ = std::make_unique<ByteStream>(file_);
        position_ = 0;
    }
    stream_->skip(offset - position_);
    position_ = offset;
}

MapHeader decode_header(std::string_view block, std::string* writing_program) {
    MapHeader header;
    for (protozero::pbf_reader field = fields_of(block); field.next();) {
        if (field.tag() == HeaderBlock::kRequiredFeature) {
            const std::string_view feature = bytes_in(field);
            if (feature == "HistoricalInformation") refuse_history_file();
            if (is_one_of(feature, {"OsmSchema-V0.6", "DenseNodes", "LocationsOnWays", "Has_Metadata",
                                    "Sort.Type_then_ID", "Sort.Geographic"})) {
                continue;
            }
            throw UnusableFile(fmt::format("the PBF feature '{}' is not supported; write the file without it",
                                           feature.substr(0, kLongestName)));
        }
        if (field.tag() == HeaderBlock::kTimestamp) {
            const Timestamp stated = plausible_timestamp(static_cast<std::int64_t>(number_in(field)));
            if (stated != 0) header.timestamp = stated;
        } else if (field.tag() == HeaderBlock::kSequence) {
            const auto number = static_cast<std::int64_t>(number_in(field));
            if (number >= 0) header.sequence_number = number;
        } else if (field.tag() == HeaderBlock::kWritingProgram && writing_program != nullptr) {
            *writing_program = bytes_in(field);
        } else if (field.tag() == HeaderBlock::kBaseUrl) {
            header.base_url = bytes_in(field);
        } else {
            field.skip();
        }
    }
    return header;
}

std::string encode_header(const MapHeader& header) {
    std::string block;
    protozero::pbf_writer fields(block);
    for (const char* feature : {"OsmSchema-V0.6", "DenseNodes"})
        fields.add_string(HeaderBlock::kRequiredFeature, feature);
    fields.add_string(HeaderBlock::kWritingProgram, "roadcut (extract with changes)");
    if (header.timestamp) fields.add_int64(HeaderBlock::kTimestamp, *header.timestamp);
    if (header.sequence_number) fields.add_uint64(HeaderBlock::kSequence, *header.sequence_number);
    if (!header.base_url.empty()) fields.add_string(HeaderBlock::kBaseUrl, header.base_url);
    return block;
}

MapHeader decode_start_of_file(std::string_view first_bytes) {
    try {
        const std::size_t header_size = big_endian_number(first_bytes.substr(0, kLengthBytes));
        const auto [type, size] = decode_blob_header(first_bytes.substr(kLengthBytes, header_size));
        const std::string_view blob = first_bytes.substr(kLengthBytes + header_size, size);
        if (type != kHeaderType || blob.size() < size) return {};
        return decode_header(BlobUnpacker().unpack(blob));
    } catch (const std::exception&) {
        return {};
    }
}

}  // namespace roadcut::osm::pbf
