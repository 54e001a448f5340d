#include "pipeline/stored/stored_json.h"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "osm_import/io/text_stream.h"
#include "pipeline/support/json.h"

namespace roadcut {

Json versioned_json() { return {{"format_version", kFormatVersion}}; }

void read_stored_json(const std::filesystem::path& file, const std::function<void(const Json&)>& take,
                      int newest_known_version) {
    const auto damaged = [&](const std::exception& error) {
        return RunError(fmt::format("{}: damaged: {}", file.string(), json_fault(error)));
    };
    try {
        const std::string text = read_text_file(file);
        check_json(text);
        const Json content = Json::parse(text);
        if (const int version = content.at("format_version"); version > newest_known_version) {
            throw NewerFormat(fmt::format("{}: this has format version {}, and this roadcut knows only {}; upgrade it",
                                          file.string(), version, newest_known_version));
        }
        take(content);
    } catch (const Json::exception& error) {
        throw damaged(error);
    } catch (const std::invalid_argument& error) {
        throw damaged(error);
    }
}

}  // namespace roadcut
