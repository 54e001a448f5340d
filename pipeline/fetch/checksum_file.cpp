#include "pipeline/fetch/checksum_file.h"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <sstream>
#include <vector>

#include "osm_import/io/text_stream.h"
#include "pipeline/support/errors.h"

namespace roadcut {

namespace fs = std::filesystem;

namespace {

/// The first word of a line that is a checksum of so many digits, in lower case; empty if there is none.
std::string checksum_in_line(const std::string& line, std::size_t digits) {
    std::istringstream words(line);
    for (std::string word; words >> word;) {
        // md5sum marks a line with a backslash if it escapes the file's name.
        if (word.starts_with('\\')) word.erase(0, 1);
        const auto is_digit = [](unsigned char c) { return std::isxdigit(c) != 0; };
        if (word.size() != digits || !std::all_of(word.begin(), word.end(), is_digit)) continue;
        for (char& digit : word) digit = static_cast<char>(std::tolower(static_cast<unsigned char>(digit)));
        return word;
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
