// libosmium decodes the blocks, but the file is walked here. Its own reader unpacks every block in every pass, drops
// the file from the page cache, and takes neither concatenated nor gzipped files.

#include <deque>
#include <future>
#include <osmium/io/detail/pbf_decoder.hpp>
#include <protozero/pbf_reader.hpp>

#include "osm_import/input/byte_stream.h"
#include "osm_import/read/readers.h"

namespace roadcut::osm {
namespace {

namespace pbf = osmium::io::detail;

struct Blob {
    std::string type;
    std::string bytes;
};

std::string read_blob_part(ByteStream& stream, std::uint64_t size, std::uint64_t limit) {
    if (size > limit) throw std::runtime_error("a PBF block has an impossible size");
    std::string bytes = stream.read(size);
    if (bytes.size() < size) throw std::runtime_error("the PBF data is cut short");
    return bytes;
}

std::optional<Blob> read_blob(ByteStream& stream) {
    if (stream.peek(1).empty()) return std::nullopt;
    std::uint64_t header_size = 0;
    for (const char byte : read_blob_part(stream, 4, 4))
        header_size = header_size << 8U | static_cast<std::uint8_t>(byte);
    const std::string header = read_blob_part(stream, header_size, pbf::max_blob_header_size);

    constexpr auto kType = protozero::tag_and_type(1, protozero::pbf_wire_type::length_delimited);
    constexpr auto kSize = protozero::tag_and_type(3, protozero::pbf_wire_type::varint);
    Blob blob;
    std::uint64_t size = 0;
    for (protozero::pbf_reader fields(header); fields.next();) {
        if (fields.tag_and_type() == kType) {
            blob.type = fields.get_string();
        } else if (fields.tag_and_type() == kSize) {
            size = fields.get_uint64();
        } else {
            fields.skip();
        }
    }
    // The format allows blocks of other types, but none is in use, and skipping a damaged one would lose roads.
    if (blob.type != "OSMHeader" && blob.type != "OSMData") throw std::runtime_error("a PBF block has no known type");
    blob.bytes = read_blob_part(stream, size, pbf::max_uncompressed_blob_size);
    return blob;
}

void read_pbf_header(const Blob& blob, FileNotes& notes) {
    const osmium::io::Header header = pbf::decode_header(blob.bytes);
    if (header.has_multiple_object_versions()) refuse_history_file();
    const std::string stated = header.get("osmosis_replication_timestamp");
    if (stated.empty()) return;
    const std::int64_t timestamp = osmium::Timestamp(stated).seconds_since_epoch();
    notes.timestamp = std::min(timestamp, notes.timestamp.value_or(timestamp));
}

ObjectKinds kinds_in_block(protozero::data_view block) {
    using Field = pbf::OSMFormat::PrimitiveGroup;
    ObjectKinds kinds = osmium::osm_entity_bits::nothing;
    protozero::pbf_message<pbf::OSMFormat::PrimitiveBlock> groups(block);
    while (groups.next(pbf::OSMFormat::PrimitiveBlock::repeated_PrimitiveGroup_primitivegroup,
                       protozero::pbf_wire_type::length_delimited)) {
        for (protozero::pbf_message<Field> group = groups.get_message(); group.next(); group.skip()) {
            kinds |= group.tag() == Field::repeated_Way_ways             ? osmium::osm_entity_bits::way
                     : group.tag() == Field::repeated_Relation_relations ? osmium::osm_entity_bits::relation
                                                                         : osmium::osm_entity_bits::node;
        }
    }
    return kinds;
}

struct DecodedBlock {
    std::size_t index = 0;
    ObjectKinds kinds = osmium::osm_entity_bits::nothing;
    osmium::memory::Buffer objects;
};

DecodedBlock decode_block(std::size_t index, const std::string& blob, ObjectKinds wanted) {
    std::string unpacked;
    const protozero::data_view block = pbf::decode_blob(blob, unpacked);
    return {index, kinds_in_block(block), pbf::PBFPrimitiveBlockDecoder(block, wanted, osmium::io::read_meta::yes)()};
}

void hand_over(osmium::memory::Buffer& objects, const ObjectHandler& on_object) {
    while (objects.has_nested_buffers()) hand_over(*objects.get_last_nested(), on_object);
    for (const osmium::OSMObject& object : objects.select<osmium::OSMObject>()) on_object(object);
}

}  // namespace

void read_pbf(const Pass& pass, FileNotes& notes) {
    ByteStream stream(pass.file);
    const std::launch launch = pass.threads > 1 ? std::launch::async : std::launch::deferred;
    std::deque<std::future<DecodedBlock>> decoding;
    const auto finish_oldest = [&] {
        DecodedBlock block = decoding.front().get();
        decoding.pop_front();
        notes.block_kinds[block.index] = block.kinds;
        hand_over(block.objects, pass.on_object);
        pass.on_progress(stream.file_offset());
    };

    std::size_t blocks = 0;
    while (std::optional<Blob> blob = read_blob(stream)) {
        if (blob->type == "OSMHeader") {
            read_pbf_header(*blob, notes);
            continue;
        }
        const std::size_t index = blocks++;
        if (index == notes.block_kinds.size()) notes.block_kinds.push_back(osmium::osm_entity_bits::nwr);
        if ((notes.block_kinds[index] & pass.kinds) == osmium::osm_entity_bits::nothing) continue;
        decoding.push_back(std::async(launch, decode_block, index, std::move(blob->bytes), pass.kinds));
        if (decoding.size() > pass.threads) finish_oldest();
    }
    while (!decoding.empty()) finish_oldest();
}

}  // namespace roadcut::osm
