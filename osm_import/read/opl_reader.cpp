#include <osmium/opl.hpp>
#include <osmium/osm/object.hpp>

#include "osm_import/input/text_stream.h"
#include "osm_import/read/readers.h"
#include "osm_import/support/text.h"

namespace roadcut::osm {
namespace {

void read_opl_line(std::string_view line, std::uint64_t number, const Pass& pass, osmium::memory::Buffer& buffer) {
    if (line.empty()) return;
    const bool is_object = contains("nwr", line.substr(0, 1));
    if (is_object && !(pass.kinds & osmium::osm_entity_bits::from_item_type(osmium::char_to_item_type(line[0]))))
        return;
    try {
        osmium::opl_parse(std::string(line).c_str(), buffer);
    } catch (const std::runtime_error& error) {
        // libosmium takes every line for line 0.
        const std::string_view message = error.what();
        throw std::runtime_error("line " + std::to_string(number) + ": " +
                                 std::string(message.substr(0, message.find(" on line"))));
    }
    for (const osmium::OSMObject& object : buffer.select<osmium::OSMObject>()) pass.on_object(object);
    buffer.clear();
}

}  // namespace

void read_opl(const Pass& pass, FileNotes& /*notes*/) {
    ByteStream bytes(pass.file);
    TextStream text(bytes);
    osmium::memory::Buffer buffer(ByteStream::kChunkSize);
    std::string line;
    std::uint64_t number = 1;
    char previous = '\0';
    for (std::string piece = text.read(); !piece.empty(); piece = text.read()) {
        for (const char letter : piece) {
            if (letter != '\n' && letter != '\r') {
                line += letter;
            } else if (letter == '\r' || previous != '\r') {
                read_opl_line(trimmed(line), number++, pass, buffer);
                line.clear();
            }
            previous = letter;
        }
        pass.on_progress(bytes.file_offset());
    }
    read_opl_line(trimmed(line), number, pass, buffer);
}

}  // namespace roadcut::osm
