#include "pipeline/support/text_file.h"

#include "osm_import/input/signature.h"
#include "osm_import/input/text_stream.h"
#include "pipeline/support/signals.h"

namespace roadcut {
namespace {

std::string whole_text(osm::ByteStream& bytes, std::size_t max_bytes) {
    const std::string_view fault = osm::why_unreadable(osm::content_of(bytes.peek(osm::kSignatureBytes)));
    if (!fault.empty()) throw osm::UnusableFile(std::string(fault));
    return osm::TextStream(bytes, osm::StrayBytes::kKeep).read_rest(max_bytes);
}

}  // namespace

std::string read_text_file(const std::filesystem::path& path, std::size_t max_bytes) {
    return naming_file(path.string(), [&] {
        osm::ByteStream bytes(path, throw_if_stop_requested);
        return whole_text(bytes, max_bytes);
    });
}

std::string decode_text(std::string_view bytes, std::string_view name, std::size_t max_bytes) {
    return naming_file(name, [&] {
        osm::ByteStream stream(osm::ByteStream::InMemory{bytes});
        return whole_text(stream, max_bytes);
    });
}

}  // namespace roadcut
