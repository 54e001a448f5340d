#include "pipeline/fetch/stored_map.h"

#include <nlohmann/json.hpp>
#include <stdexcept>

#include "osm_import/io/output_file.h"
#include "pipeline/publish/stored_json.h"
#include "pipeline/support/names.h"

namespace roadcut {
namespace {

Json stored_file_json(const StoredFile& file) {
    return {{"name", file.name}, {"bytes", file.checksum.bytes}, {"sha256", file.checksum.sha256}};
}

StoredFile stored_file_from(const Json& json) {
    StoredFile file{json.at("name"), {json.at("bytes"), json.at("sha256")}};
    if (!file.name.empty() && folder_name_fault(file.name)) throw std::invalid_argument("it names a foreign file");
    return file;
}

}  // namespace

void write_stored_map(const StoredMap& map, const std::filesystem::path& file) {
    Json content = {{"etag", map.served.validators.etag},
                    {"last_modified", map.served.validators.last_modified},
                    {"md5", map.served.md5},
                    {"origin_sha256", map.origin_sha256},
                    {"changes_url", map.changes_url},
                    {"extract", stored_file_json(map.extract)},
                    {"changes", Json::array()},
                    {"is_located", map.is_located},
                    {"checked", map.checked}};
    for (const StoredFile& change : map.changes) content["changes"].push_back(stored_file_json(change));
    if (map.position.sequence_number) content["sequence_number"] = *map.position.sequence_number;
    if (map.position.timestamp) content["timestamp"] = *map.position.timestamp;
    if (map.has_foreign_changes) content["has_foreign_changes"] = true;
    Json json = versioned_json();
    json["map"] = content;
    // A wrong digit in the number would skip changes for good.
    json["sha256"] = sha256_of_text(json_text(content));
    write_file(file, json_text(json));
}

StoredMap read_stored_map(const std::filesystem::path& file) {
    StoredMap map;
    read_stored_json(file, [&](const Json& json) {
        const Json& content = json.at("map");
        if (json.at("sha256") != sha256_of_text(json_text(content))) {
            throw std::invalid_argument("it doesn't match its checksum");
        }
        map.served = {{content.at("etag"), content.at("last_modified")}, content.at("md5")};
        content.at("origin_sha256").get_to(map.origin_sha256);
        content.at("changes_url").get_to(map.changes_url);
        map.extract = stored_file_from(content.at("extract"));
        for (const Json& change : content.at("changes")) map.changes.push_back(stored_file_from(change));
        if (content.contains("sequence_number")) {
            map.position.sequence_number = content.at("sequence_number").get<SequenceNumber>();
        }
        if (content.contains("timestamp")) map.position.timestamp = content.at("timestamp").get<std::int64_t>();
        content.at("is_located").get_to(map.is_located);
        map.has_foreign_changes = content.value("has_foreign_changes", false);
        content.at("checked").get_to(map.checked);
    });
    return map;
}

}  // namespace roadcut
