#include "tests/osm_import/map_files.h"

#include <bzlib.h>
#include <zlib.h>

#include <osmium/io/opl_input.hpp>
#include <osmium/io/opl_output.hpp>
#include <osmium/io/pbf_input.hpp>
#include <osmium/io/pbf_output.hpp>
#include <osmium/io/xml_output.hpp>

#include "tests/support/temporary_folder.h"

namespace roadcut::testing {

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
