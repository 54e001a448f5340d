#include "pipeline/fetch/http/partial_download.h"

#include <nlohmann/json.hpp>

#include "osm_import/io/output_file.h"
#include "pipeline/fetch/http/http_client.h"
#include "pipeline/stored/stored_json.h"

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
    size_ = answer.offset;
    file_.emplace(path_, File::Mode::kUpdate).cut_to(size_);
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
    file_.value().write(bytes);
    size_ += bytes.size();
}

void PartialDownload::sync() { file_.value().sync(); }

void PartialDownload::discard() {
    file_.reset();
    fs::remove(note_);
    fs::remove(path_);
    size_ = 0;
}

}  // namespace roadcut
