#include "pipeline/config/demand_config.h"

#include <stdexcept>
#include <vector>

#include "osm_import/io/text.h"

namespace roadcut {
namespace {

/// A list, or a list of pairs, as the command line would have it.
std::string with_commas(const YamlValue& value) {
    if (!value.is_list()) return value.text();
    std::string text;
    for (const YamlValue& item : value.items()) text += (text.empty() ? "" : ",") + with_commas(item);
    return text;
}

std::filesystem::path log_path(const YamlValue& value) {
    if (value.is_list()) value.fail("name one file; several logs can be joined with cat");
    if (contains(value.text(), "://")) value.fail("a trip log is not downloaded; name a local file");
    return value.path();
}

}  // namespace

std::optional<DemandConfig> read_demand_config(const YamlValue& value) {
    DemandConfig config;
    if (!value.is_map()) {
        config.log.file = log_path(value);
        const std::string word = lower_case(value.text());
        if (is_one_of(word, {"true", "yes", "on"})) value.fail("expected the file of a trip log, or false");
        if (is_one_of(word, {"false", "no", "off", "none"})) return std::nullopt;
        return config;
    }
    if (const auto share = value.find("share"))
        share->fail_at_key("the share is the key 'demand_share', beside 'demand'");
    std::vector<std::string_view> known{"file"};
    for (const LogOptionKey& key : log_option_keys()) known.push_back(key.name);
    value.allow_keys(known);
    config.log.file = log_path(value.at("file"));
    for (const LogOptionKey& key : log_option_keys()) {
        const auto given = value.find(key.name);
        if (!given) continue;
        try {
            key.apply(config.log.options, config.options[std::string(key.name)] = with_commas(*given));
        } catch (const std::invalid_argument& error) {
            given->fail(error.what());
        }
    }
    return config;
}

double read_demand_share(const YamlValue& value) {
    try {
        return parse_demand_share(value.text());
    } catch (const std::invalid_argument& error) {
        value.fail(error.what());
    }
}

}  // namespace roadcut
