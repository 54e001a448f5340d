#include <fmt/core.h>

#include <osmium/io/o5m_input.hpp>

#include "osm_import/io/byte_stream.h"
#include "osm_import/read/limits.h"
#include "osm_import/read/osmium_objects.h"

namespace roadcut::osm {
namespace {

/// Feeds libosmium from a ByteStream. Its own bzip2 reader can stop after the first of several streams, and its O5M
/// parser neither limits the size of an object nor notices a file that is cut between two.
class O5mSource final : public osmium::io::Decompressor {
  public:
    explicit O5mSource(int descriptor) : bytes_(File(descriptor, {}, "read")) {}

    std::string read() override {
        std::string piece = bytes_.read(ByteStream::kChunkSize);
        set_offset(bytes_.file_offset());
        follow_datasets(piece);
        if (!piece.empty() && bytes_.peek(1).empty()) {
            if (!is_at_end_mark_) throw DamagedFile("the O5M data is cut short");
            // The parser looks a whole varint ahead, and loses its place if the input ends there.
            piece.append(protozero::max_varint_length, static_cast<char>(kEndMark));
        }
        return piece;
    }

    void close() override {}

  private:
    static constexpr unsigned char kFirstMark = 0xf0;
    static constexpr unsigned char kEndMark = 0xfe;

    /// A dataset is a mark of one byte, or else a type, a length as a varint, and so many bytes.
    void follow_datasets(std::string_view piece) {
        while (!piece.empty()) {
            if (!length_shift_ && length_ > 0) {
                const std::size_t passed = std::min(length_, piece.size());
                length_ -= passed;
                piece.remove_prefix(passed);
                continue;
            }
            const auto byte = static_cast<unsigned char>(piece.front());
            piece.remove_prefix(1);
            if (length_shift_) {
                add_to_length(byte, *length_shift_);
            } else {
                is_at_end_mark_ = byte == kEndMark;
                if (byte < kFirstMark) length_shift_ = 0;
            }
        }
    }

    void add_to_length(unsigned char byte, unsigned shift) {
        constexpr unsigned kLargestShift = 56;
        length_ |= std::size_t{byte & 0x7fU} << shift;
        if (length_ > kMaxO5mObjectBytes || shift == kLargestShift) {
            throw UnusableFile(fmt::format("an O5M object is larger than the limit of {} MiB; export the map again",
                                           kMaxO5mObjectBytes / kMebibyte));
        }
        length_shift_ = byte < 0x80 ? std::nullopt : std::optional(shift + 7);
    }

    ByteStream bytes_;
    /// What is still to come of a dataset.
    std::size_t length_ = 0;
    /// Set within a length.
    std::optional<unsigned> length_shift_;
    bool is_at_end_mark_ = false;
};

/// libosmium picks a source by the kind of compression, so ours stands in for one that is otherwise not linked.
osmium::io::file_compression o5m_source_name() {
    constexpr auto kName = osmium::io::file_compression::bzip2;
    [[maybe_unused]] static const bool registered = osmium::io::CompressionFactory::instance().register_compression(
        kName, {}, [](int descriptor) { return new O5mSource(descriptor); }, {});
    return kName;
}

void read_o5m_objects(const Pass& pass, FileNotes& notes) {
    // libosmium would hand a name that looks like an address to curl; an absolute path never does.
    osmium::io::File file(std::filesystem::absolute(pass.file).string(), "o5m");
    file.set_compression(o5m_source_name());
    osmium::thread::Pool pool(1);
    // All kinds are decoded, because an object may refer to the strings of one of another kind.
    osmium::io::Reader reader(file, pool);
    if (const Timestamp stated = plausible_timestamp(parse_utc(reader.header().get("timestamp"))))
        notes.header.timestamp = stated;
    ObjectSink sink(pass, notes);
    while (const osmium::memory::Buffer objects = reader.read()) {
        for (const osmium::OSMObject& object : objects.select<osmium::OSMObject>()) {
            if (!sink.needs(kind_of(object.type()))) continue;
            add_osmium_object(object, plausible_timestamp(object.timestamp().seconds_since_epoch()), sink);
        }
        sink.report_progress(reader.offset());
    }
    reader.close();
    sink.finish();
}

}  // namespace

void read_o5m(const Pass& pass, FileNotes& notes) {
    try {
        read_o5m_objects(pass, notes);
    } catch (const std::length_error& error) {
        throw UnusableFile(fmt::format("texts of more than {} bytes are not supported in O5M ({}); export it as PBF",
                                       static_cast<int>(osmium::max_osm_string_length), error.what()));
    } catch (const std::system_error& error) {
        throw_if_unreadable(pass.file, error.code());
        throw InputError("cannot read: " + error.code().message());
    } catch (const osmium::io_error& error) {
        throw DamagedFile(error.what());
    } catch (const protozero::exception& error) {
        throw DamagedFile(error.what());
    }
}

}  // namespace roadcut::osm
