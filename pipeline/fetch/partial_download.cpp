#include "pipeline/fetch/partial_download.h"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <nlohmann/json.hpp>

#include "pipeline/fetch/fetch_error.h"
#include "pipeline/publish/stored_json.h"
#include "pipeline/support/output_file.h"

namespace roadcut {

namespace fs = std::filesystem;

PartialDownload::PartialDownload(const fs::path& folder)
    : path_(folder / kPartialDownloadName), note_(folder / kPartialDownloadNoteName) {
    if (!fs::exists(path_)) return;
    try {
        read_stored_json(note_, [&](const Json& json) {
            validators_ = {json.at("etag"), json.at("last_modified")};
            if (json.contains("bytes")) file_bytes_ = json.at("bytes").get<std::uint64_t>();
        });
        size_ = fs::file_size(path_);
    } catch (const RunError&) {
        discard();
    }
}

void PartialDownload::begin(const HttpAnswer& answer) {
    // Not every server heeds If-Range. Either answer may lack the size, as a chunked one does.
    const bool has_other_size = answer.file_bytes && file_bytes_ && answer.file_bytes != file_bytes_;
    if (answer.offset > 0 && (has_other_size || answer.validators.contradict(validators_))) {
        throw WrongRange(answer.address.shown() + ": the file was replaced during the download");
    }
    if (answer.offset == 0) discard();
    file_ = FileDescriptor(::open(path_.c_str(), O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0666));
    if (!file_.is_open()) throw_file_error(path_, "write");
    cut_to(answer.offset);
    if (answer.offset == 0 || answer.file_bytes) file_bytes_ = answer.file_bytes;
    if (answer.offset > 0) return;

    validators_ = answer.validators;
    Json json = versioned_json();
    json["etag"] = validators_.etag;
    json["last_modified"] = validators_.last_modified;
    if (file_bytes_) json["bytes"] = *file_bytes_;
    write_file(note_, json_text(json));
}

void PartialDownload::append(std::string_view bytes) {
    while (!bytes.empty()) {
        const ssize_t written = ::write(file_.number(), bytes.data(), bytes.size());
        if (written < 0 && errno != EINTR) throw_file_error(path_, "write");
        if (written <= 0) continue;
        bytes.remove_prefix(static_cast<std::size_t>(written));
        size_ += static_cast<std::uint64_t>(written);
    }
}

void PartialDownload::sync() {
    if (::fsync(file_.number()) != 0) throw_file_error(path_, "write");
}

void PartialDownload::discard() {
    file_ = FileDescriptor();
    fs::remove(note_);
    fs::remove(path_);
    size_ = 0;
}

void PartialDownload::cut_to(std::uint64_t size) {
    if (::ftruncate(file_.number(), static_cast<off_t>(size)) != 0) throw_file_error(path_, "write");
    size_ = size;
}

}  // namespace roadcut
