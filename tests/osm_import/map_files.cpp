#include "tests/osm_import/map_files.h"

#include <bzlib.h>
#include <zlib.h>

#include <osmium/io/opl_input.hpp>
#include <osmium/io/opl_output.hpp>
#include <osmium/io/pbf_input.hpp>
#include <osmium/io/pbf_output.hpp>
#include <osmium/io/xml_input.hpp>
#include <osmium/io/xml_output.hpp>

#include "osm_import/io/byte_stream.h"
#include "osm_import/read/osm_file.h"
#include "tests/support/temporary_folder.h"

namespace roadcut::testing {
namespace {

struct ObjectHash {
    std::size_t value = 0;

    ObjectHash& add(std::int64_t number) {
        value = (value ^ static_cast<std::size_t>(number)) * 0x9e3779b97f4a7c15 + (value >> 29U);
        return *this;
    }
    ObjectHash& add(std::string_view text) {
        return add(static_cast<std::int64_t>(std::hash<std::string_view>()(text)));
    }
};

std::size_t hash_of(const osmium::OSMObject& object) {
    ObjectHash hash;
    hash.add(object.id()).add(object.version()).add(object.deleted());
    for (const osmium::Tag& tag : object.tags()) hash.add(tag.key()).add(tag.value());
    if (object.type() == osmium::item_type::node) {
        const osmium::Location location = static_cast<const osmium::Node&>(object).location();
        hash.add(location.x()).add(location.y());
    } else if (object.type() == osmium::item_type::way) {
        for (const osmium::NodeRef& node : static_cast<const osmium::Way&>(object).nodes()) hash.add(node.ref());
    } else {
        const osmium::RelationMemberList& members = static_cast<const osmium::Relation&>(object).members();
        for (const osmium::RelationMember& member : members) hash.add(member.ref());
        for (const osmium::RelationMember& member : members) {
            hash.add(osmium::item_type_to_nwr_index(member.type())).add(member.role());
        }
    }
    return hash.value;
}

std::size_t hash_of(const osm::ObjectBatch& batch, const osm::Object& object) {
    ObjectHash hash;
    hash.add(object.id).add(object.version).add(object.deleted);
    for (const osm::IndexedTag tag : batch.tags_of(object))
        hash.add(batch.strings[tag.key]).add(batch.strings[tag.value]);
    if (batch.kind == osm::kNodes) hash.add(object.position.x).add(object.position.y);
    for (const osm::OsmId ref : batch.refs_of(object)) hash.add(ref);
    if (batch.kind == osm::kRelations) {
        for (const osm::IndexedRole role : batch.roles_of(object)) hash.add(role.kind).add(batch.strings[role.name]);
    }
    return hash.value;
}

}  // namespace

FileDigest digest_by_libosmium(const std::filesystem::path& file) {
    // With libosmium's own bzip2 reader linked in, the O5M reader could not register its source under that name.
    std::string content;
    for (ByteStream bytes(file); !bytes.peek(1).empty();) content += bytes.read(ByteStream::kChunkSize);
    osmium::io::Reader reader(
        osmium::io::File(content.data(), content.size(), content.starts_with('<') ? "xml" : "pbf"));
    FileDigest digest;
    while (const osmium::memory::Buffer buffer = reader.read()) {
        for (const osmium::OSMObject& object : buffer.select<osmium::OSMObject>()) {
            digest.objects[osmium::item_type_to_nwr_index(object.type())].push_back(hash_of(object));
            digest.newest_timestamp =
                std::max<std::int64_t>(digest.newest_timestamp, object.timestamp().seconds_since_epoch());
        }
    }
    if (const std::string stated = reader.header().get("osmosis_replication_timestamp"); !stated.empty()) {
        digest.newest_timestamp = osmium::Timestamp(stated).seconds_since_epoch();
    }
    reader.close();
    return digest;
}

FileDigest digest_by_our_reader(const std::filesystem::path& file) {
    FileDigest digest;
    osm::OsmFile reader(file);
    reader.read(osm::Selection::everything(), 1, {}, [&](const osm::ObjectBatch& batch) {
        for (const osm::Object& object : batch.objects) digest.objects[batch.kind].push_back(hash_of(batch, object));
    });
    const osm::FileNotes& notes = reader.notes();
    const bool is_pbf = !notes.blocks.empty();
    digest.newest_timestamp = is_pbf ? notes.header.timestamp.value_or(notes.newest_object) : notes.newest_object;
    return digest;
}

std::string recoded(const std::filesystem::path& file, const std::string& format, std::optional<Seed> shuffle) {
    const osmium::memory::Buffer buffer = osmium::io::read_file(file.string());
    std::vector<const osmium::OSMObject*> objects;
    for (const osmium::OSMObject& object : buffer.select<osmium::OSMObject>()) objects.push_back(&object);
    if (shuffle) Random(*shuffle).shuffle(objects);

    const TemporaryFolder folder;
    osmium::io::Header header;
    header.set("sorting", "Type_then_ID");
    osmium::io::Writer writer(osmium::io::File(folder / "recoded", format), header);
    for (const osmium::OSMObject* object : objects) writer(*object);
    writer.close();
    return file_bytes(folder / "recoded");
}

std::string gzipped(std::string_view bytes) {
    const TemporaryFolder folder;
    gzFile file = gzopen((folder / "packed").c_str(), "wb1");
    gzwrite(file, bytes.data(), static_cast<unsigned>(bytes.size()));
    gzclose(file);
    return file_bytes(folder / "packed");
}

std::string bzipped(std::string_view bytes) {
    std::string input(bytes);
    std::string packed(2 * input.size() + 1000, '\0');
    auto size = static_cast<unsigned>(packed.size());
    BZ2_bzBuffToBuffCompress(packed.data(), &size, input.data(), static_cast<unsigned>(input.size()), 1, 0, 0);
    return packed.substr(0, size);
}

}  // namespace roadcut::testing
