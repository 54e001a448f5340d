#include "pipeline/formats/text/unpacked_file.h"

#include <fmt/core.h>
#include <zlib.h>

#include <algorithm>
#include <new>

#include "pipeline/support/errors.h"
#include "pipeline/support/signals.h"

namespace roadcut {
namespace {

/// Small enough to stay in the cache until it is parsed.
constexpr unsigned kUnpackedPieceBytes = 1U << 16U;

}  // namespace

UnpackedFile::UnpackedFile(std::filesystem::path path)
    : path_(std::move(path)), file_(gzopen(path_.c_str(), "rbe"), gzclose) {
    if (!file_) throw_file_error(path_, "read");
}

bool UnpackedFile::append_piece(std::string& bytes) {
    throw_if_stop_requested();
    const std::size_t old_size = bytes.size();
    bytes.resize(old_size + kUnpackedPieceBytes);
    const int count = gzread(file_.get(), bytes.data() + old_size, kUnpackedPieceBytes);
    bytes.resize(old_size + static_cast<std::size_t>(std::max(count, 0)));

    int error = Z_OK;
    gzerror(file_.get(), &error);
    if (error == Z_ERRNO) throw_file_error(path_, "read");
    if (error == Z_MEM_ERROR) throw std::bad_alloc();
    if (error != Z_OK) {
        throw RunError(fmt::format("{}: the gzip data is {}; fetch or pack the file again", path_.string(),
                                   error == Z_BUF_ERROR ? "cut short" : "damaged"));
    }
    return count > 0;
}

void UnpackedFile::append_rest(std::string& bytes) {
    while (append_piece(bytes)) {
    }
}

}  // namespace roadcut
