#include "pipeline/cli/option_advice.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <vector>

#include "pipeline/config/region_keys.h"
#include "pipeline/support/names.h"

namespace roadcut {
namespace {

/// What other tools call an option, and what we call it. No measure of spelling finds these.
constexpr auto kOptionSynonyms = std::to_array<std::pair<std::string_view, std::string_view>>({
    {"b", "clip"},
    {"bb", "clip"},
    {"bbox", "clip"},
    {"bounding-box", "clip"},
    {"bounds", "clip"},
    {"box", "clip"},
    {"boundary", "clip"},
    {"poly", "clip"},
    {"polygon", "clip"},
    {"j", "threads"},
    {"jobs", "threads"},
    {"cores", "threads"},
    {"cpus", "threads"},
    {"out", "output"},
    {"mode", "profile"},
    {"silent", "quiet"},
    {"vehicle", "profile"},
    {"trips", "demand"},
});

/// "--dry-run=1" becomes "dry-run". Dashes in front would make any two names look alike.
std::string_view bare_option_name(std::string_view option) {
    option.remove_prefix(std::min(option.find_first_not_of('-'), option.size()));
    return option.substr(0, option.find('='));
}

}  // namespace

std::string advise_on_option(std::string_view typed, std::string_view subcommand,
                             std::span<const std::string_view> known) {
    std::string_view name = bare_option_name(typed);
    for (const auto& [theirs, ours] : kOptionSynonyms) {
        if (name == theirs) name = ours;
    }
    if (subcommand == "build") {
        std::string key(name == "profile" ? "profiles" : name);
        std::ranges::replace(key, '-', '_');
        if (key == "clip") return "set 'clip:' in the YAML file, which does what --clip does for 'roadcut import'";
        if (is_region_key(key) || key == "output") return fmt::format("set '{}:' in the YAML file", key);
    }
    std::vector<std::string_view> bare(known.size());
    std::ranges::transform(known, bare.begin(), bare_option_name);
    if (const auto near = nearest_name(name, bare)) return fmt::format("did you mean '--{}'?", *near);
    if (name == "clip") return "a map is cut by 'roadcut import --clip'";
    return "expected " + list_of_names(known);
}

}  // namespace roadcut
