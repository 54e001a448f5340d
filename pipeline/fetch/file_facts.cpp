#include "pipeline/fetch/file_facts.h"

#include <fmt/core.h>
#include <sys/stat.h>

#include <chrono>
#include <nlohmann/json.hpp>

#include "osm_import/io/output_file.h"
#include "osm_import/map_files.h"
#include "pipeline/publish/stored_json.h"

namespace roadcut {

namespace fs = std::filesystem;

namespace {

/// A file that is written again within one tick of its file system's clock keeps its stamp.
bool is_older_than_a_tick(const fs::path& file) {
    using namespace std::chrono_literals;
    struct stat status {};
    if (::stat(file.c_str(), &status) != 0) return false;
    const auto changed = status.st_ctim.tv_sec * 1s + status.st_ctim.tv_nsec * 1ns;
    const std::chrono::nanoseconds tick = status.st_ctim.tv_nsec == 0 ? 2s : 20ms;
    return changed + tick < std::chrono::system_clock::now().time_since_epoch();
}

}  // namespace

std::string file_stamp(const fs::path& file) {
    struct stat status {};
    if (::stat(file.c_str(), &status) != 0) return {};
    return fmt::format("{} {} {}.{} {}.{}", status.st_ino, status.st_size, status.st_mtim.tv_sec,
                       status.st_mtim.tv_nsec, status.st_ctim.tv_sec, status.st_ctim.tv_nsec);
}

FileFacts::FileFacts(fs::path memory) : memory_(std::move(memory)) {
    try {
        read_stored_json(memory_, [&](const Json& json) {
            for (const Json& file : json.at("files")) file.at("facts").get_to(loaded_[file.at("stamp")]);
        });
    } catch (const RunError&) {
        loaded_.clear();
    }
}

FileChecksum FileFacts::checksum(const fs::path& file) {
    std::string sha256 = fact(file, "sha256", [&] { return digest_of_file(file, Digest::kSha256); });
    return {fs::file_size(file), std::move(sha256)};
}

std::string FileFacts::md5(const fs::path& file) {
    return fact(file, "md5", [&] { return digest_of_file(file, Digest::kMd5); });
}

bool FileFacts::is_empty_change(const fs::path& file) {
    return fact(file, "objects", [&] { return std::to_string(osm::inspect_change(file).objects); }) == "0";
}

void FileFacts::save() const {
    if (used_ == loaded_) return;
    Json json = versioned_json();
    json["files"] = Json::array();
    for (const auto& [stamp, facts] : used_) json["files"].push_back({{"stamp", stamp}, {"facts", facts}});
    write_file(memory_, json_text(json));
}

void FileFacts::forget() {
    loaded_.clear();
    used_.clear();
    std::error_code ignored;
    fs::remove(memory_, ignored);
}

std::string FileFacts::fact(const fs::path& file, const std::string& name,
                            const std::function<std::string()>& find_out) {
    const std::string stamp = file_stamp(file);
    if (const auto known = loaded_.find(stamp); known != loaded_.end()) used_.insert(*known);
    if (const auto known = used_.find(stamp); known != used_.end() && known->second.contains(name)) {
        return known->second.at(name);
    }
    const bool is_settled = is_older_than_a_tick(file);
    std::string value = find_out();
    if (is_settled && file_stamp(file) == stamp) used_[stamp][name] = value;
    return value;
}

}  // namespace roadcut
