#include "pipeline/fetch/store/file_facts.h"

#include <fmt/core.h>
#include <sys/stat.h>

#include <algorithm>
#include <cctype>
#include <chrono>
#include <nlohmann/json.hpp>
#include <sstream>
#include <vector>

#include "osm_import/io/output_file.h"
#include "osm_import/io/text.h"
#include "osm_import/io/text_stream.h"
#include "osm_import/map_files.h"
#include "pipeline/stored/stored_json.h"
#include "pipeline/support/errors.h"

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

/// The first word of a line that is a checksum of so many digits, in lower case; empty if there is none.
std::string checksum_in_line(const std::string& line, std::size_t digits) {
    std::istringstream words(line);
    for (std::string word; words >> word;) {
        // md5sum marks a line with a backslash if it escapes the file's name.
        if (word.starts_with('\\')) word.erase(0, 1);
        const auto is_digit = [](unsigned char c) { return std::isxdigit(c) != 0; };
        if (word.size() == digits && std::ranges::all_of(word, is_digit)) return lower_case(word);
    }
    return "";
}

bool line_names_file(const std::string& line, const std::string& name) {
    const std::string padded = ' ' + line + ' ';
    for (std::size_t at = padded.find(name, 1); at != std::string::npos; at = padded.find(name, at + 1)) {
        const bool starts_name = std::string_view(" \t*(/\\").find(padded[at - 1]) != std::string_view::npos;
        const bool ends_name = std::string_view(" \t)").find(padded[at + name.size()]) != std::string_view::npos;
        if (starts_name && ends_name) return true;
    }
    return false;
}

void require_stated_checksum(const fs::path& extract, const fs::path& checksum_file, const std::string& found) {
    const auto stated = stated_checksum(read_text_file(checksum_file), extract.filename(), found.size());
    if (!stated) {
        throw RunError(fmt::format("{}: this holds no checksum for {}; fetch it again, or remove it",
                                   checksum_file.string(), extract.filename().string()));
    }
    if (stated == found) return;
    throw RunError(
        fmt::format("{}: its checksum is {}, but {} says {}; one is incomplete or stale, so fetch both again",
                    extract.string(), found, checksum_file.filename().string(), *stated));
}

}  // namespace

std::string file_stamp(const fs::path& file) {
    struct stat status {};
    if (::stat(file.c_str(), &status) != 0) {
        throw_if_unreadable(file, {errno, std::generic_category()});
        return {};
    }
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

std::optional<std::string> stated_checksum(const std::string& text, const std::string& file_name, std::size_t digits) {
    std::vector<std::string> of_other_names;
    std::istringstream lines(text);
    for (std::string line; std::getline(lines, line);) {
        std::string checksum = checksum_in_line(line, digits);
        if (checksum.empty()) continue;
        if (line_names_file(line, file_name)) return checksum;
        of_other_names.push_back(std::move(checksum));
    }
    // A download is often saved under another name than the server's.
    return of_other_names.size() == 1 ? std::optional(of_other_names.front()) : std::nullopt;
}

void verify_checksum_files(const fs::path& extract, FileFacts& facts) {
    if (const fs::path file = extract.string() + ".sha256"; fs::exists(file)) {
        require_stated_checksum(extract, file, facts.checksum(extract).sha256);
    }
    if (const fs::path file = extract.string() + ".md5"; fs::exists(file)) {
        require_stated_checksum(extract, file, facts.md5(extract));
    }
}

}  // namespace roadcut
