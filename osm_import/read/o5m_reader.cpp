#include <osmium/io/o5m_input.hpp>

#include "osm_import/input/byte_stream.h"
#include "osm_import/read/readers.h"

namespace roadcut::osm {
namespace {

/// Feeds libosmium from a ByteStream. Its own bzip2 reader can stop after the first of several streams, and its
/// O5M parser doesn't notice a file that is cut between two objects.
class O5mSource final : public osmium::io::Decompressor {
  public:
    explicit O5mSource(int descriptor) : bytes_(descriptor) {}

    std::string read() override {
        constexpr char kEndOfFile = '\xfe';
        std::string piece = bytes_.read(ByteStream::kChunkSize);
        set_offset(bytes_.file_offset());
        if (!piece.empty() && bytes_.peek(1).empty()) {
            if (piece.back() != kEndOfFile) throw std::runtime_error("the O5M data is cut short");
            // The parser looks a whole varint ahead, and loses its place if the input ends there.
            piece.append(protozero::max_varint_length, kEndOfFile);
        }
        return piece;
    }

    void close() override {}

  private:
    ByteStream bytes_;
};

/// libosmium picks a source by the kind of compression, so ours stands in for one that is otherwise not linked.
osmium::io::file_compression o5m_source_name() {
    constexpr auto kName = osmium::io::file_compression::bzip2;
    [[maybe_unused]] static const bool registered = osmium::io::CompressionFactory::instance().register_compression(
        kName, {}, [](int descriptor) { return new O5mSource(descriptor); }, {});
    return kName;
}

}  // namespace

void read_o5m(const Pass& pass, FileNotes& notes) {
    // libosmium would hand a name that looks like an address to curl; an absolute path never does.
    osmium::io::File file(std::filesystem::absolute(pass.file).string(), "o5m");
    file.set_compression(o5m_source_name());
    osmium::thread::Pool pool(1);
    // All kinds are decoded, because an object may refer to the strings of one of another kind.
    osmium::io::Reader reader(file, pool);
    if (const std::string stated = reader.header().get("timestamp"); !stated.empty()) {
        notes.timestamp = osmium::Timestamp(stated).seconds_since_epoch();
    }
    while (const osmium::memory::Buffer objects = reader.read()) {
        for (const osmium::OSMObject& object : objects.select<osmium::OSMObject>()) {
            if (pass.kinds & osmium::osm_entity_bits::from_item_type(object.type())) pass.on_object(object);
        }
        pass.on_progress(reader.offset());
    }
    reader.close();
}

}  // namespace roadcut::osm
