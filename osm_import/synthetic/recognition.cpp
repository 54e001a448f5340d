#include "osm_import/synthetic/recognition.h"

#include <zlib.h>

#include <fstream>
#include <protozero/pbf_reader.hpp>
#include <string>
#include <string_view>

#include "osm_import/synthetic/synthetic_map.h"

namespace roadcut::osm {
namespace {

/// The header of a synthetic map is far shorter, packed or not.
constexpr std::size_t kSyntheticHeaderBytes = 255;

/// Empty if the message has no such field.
std::string_view bytes_of_field(std::string_view message, protozero::pbf_tag_type field) {
    protozero::pbf_reader reader(message.data(), message.size());
    if (!reader.next(field, protozero::pbf_wire_type::length_delimited)) return {};
    const protozero::data_view bytes = reader.get_view();
    return {bytes.data(), bytes.size()};
}

/// Zeros stand for what the file lacks.
std::string first_bytes_of(const std::filesystem::path& file, std::size_t size) {
    std::string start(size, '\0');
    std::ifstream(file, std::ios::binary).read(start.data(), static_cast<std::streamsize>(size));
    return start;
}

}  // namespace

bool is_synthetic_map(const std::filesystem::path& file) {
    constexpr protozero::pbf_tag_type kZlibData = 3;
    constexpr protozero::pbf_tag_type kWritingProgram = 16;
    // The file begins with the length of a BlobHeader in four bytes, most significant first. Then come both blobs.
    const std::string start = first_bytes_of(file, 4 + 2 * kSyntheticHeaderBytes);
    if (!start.starts_with(std::string(3, '\0'))) return false;
    try {
        const std::string_view packed =
            bytes_of_field(std::string_view(start).substr(4 + static_cast<unsigned char>(start[3])), kZlibData);
        std::string header(kSyntheticHeaderBytes, '\0');
        uLongf length = header.size();
        return uncompress(reinterpret_cast<Bytef*>(header.data()), &length,
                          reinterpret_cast<const Bytef*>(packed.data()), packed.size()) == Z_OK &&
               bytes_of_field({header.data(), length}, kWritingProgram) == "roadcut";
    } catch (const protozero::exception&) {
        return false;
    }
}

bool is_synthetic_trip_log(const std::filesystem::path& file) {
    return first_bytes_of(file, kSyntheticTripsTitle.size()) == kSyntheticTripsTitle;
}

}  // namespace roadcut::osm
