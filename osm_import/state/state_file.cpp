#include "osm_import/state/state_file.h"

#include <fmt/core.h>
#include <libdeflate.h>

#include <protozero/varint.hpp>
#include <system_error>

#include "osm_import/common/options.h"
#include "osm_import/io/file.h"

namespace roadcut::osm {
namespace {

constexpr std::string_view kStateMark = "roadcut state\n";
constexpr std::size_t kChecksumLetters = 8;

std::string checksum_letters(std::string_view bytes) { return fmt::format("{:08x}", checksum_of_state(bytes)); }

void throw_if_failed(const std::error_code& error, const std::filesystem::path& path, std::string_view action) {
    if (error) throw ImportError(fmt::format("{}: cannot {}: {}", path.string(), action, error.message()));
}

std::filesystem::path unfinished_name(std::filesystem::path file) { return file += ".new"; }

}  // namespace

std::uint32_t checksum_of_state(std::string_view bytes) { return libdeflate_crc32(0, bytes.data(), bytes.size()); }

void remove_state_file(const std::filesystem::path& file) {
    for (const std::filesystem::path& name : {file, unfinished_name(file)}) {
        std::error_code error;
        std::filesystem::remove_all(name, error);
        throw_if_failed(error, name, "remove");
    }
}

StateWriter::StateWriter() : bytes_(kStateMark) { add_number(kStateVersion); }

void StateWriter::add_integer(std::int64_t number) {
    protozero::write_varint(std::back_inserter(bytes_), protozero::encode_zigzag64(number));
}

void StateWriter::add_text(std::string_view text) {
    add_number(text.size());
    bytes_ += text;
}

void StateWriter::commit(const std::filesystem::path& file) {
    bytes_ += checksum_letters(bytes_);
    const File unfinished(unfinished_name(file), File::Mode::kUpdate);
    unfinished.cut_to(0);
    unfinished.write(bytes_);
    std::error_code error;
    std::filesystem::rename(unfinished_name(file), file, error);
    throw_if_failed(error, file, "write");
}

std::optional<StateReader> StateReader::open(const std::filesystem::path& file) {
    std::error_code error;
    const std::uintmax_t size = std::filesystem::file_size(file, error);
    if (error == std::errc::no_such_file_or_directory) return std::nullopt;
    if (error != std::errc::is_a_directory) throw_if_unreadable(file, error);
    if (error || size < kStateMark.size() + kChecksumLetters) throw DamagedState(file);

    StateReader reader;
    reader.file_ = file;
    std::string& bytes = reader.bytes_;
    try {
        bytes = read_file(file);
    } catch (const FileError&) {
        throw DamagedState(file);
    }
    bytes.resize(size);
    const std::string stated = bytes.substr(size - kChecksumLetters);
    bytes.resize(size - kChecksumLetters);
    if (!bytes.starts_with(kStateMark) || stated != checksum_letters(bytes)) throw DamagedState(file);
    reader.next_ = kStateMark.size();
    if (reader.integer() != kStateVersion) return std::nullopt;
    return reader;
}

std::int64_t StateReader::integer() {
    const char* next = bytes_.data() + next_;
    try {
        const std::uint64_t coded = protozero::decode_varint(&next, bytes_.data() + bytes_.size());
        next_ = static_cast<std::size_t>(next - bytes_.data());
        return protozero::decode_zigzag64(coded);
    } catch (const protozero::exception&) {
        throw DamagedState(file_);
    }
}

std::string_view StateReader::text() {
    const std::size_t size = number();
    if (size > bytes_.size() - next_) throw DamagedState(file_);
    next_ += size;
    return std::string_view(bytes_).substr(next_ - size, size);
}

}  // namespace roadcut::osm
