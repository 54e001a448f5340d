#include "osm_import/profile/surfaces.h"

#include <algorithm>

#include "osm_import/io/text.h"

namespace roadcut::osm {

std::vector<std::string> surfaces_in(std::string_view list, Rules rules) {
    std::string text = lower_case(list);
    if (rules == Rules::kOsm) {
        std::ranges::replace_if(
            text, [](char letter) { return letter == '/' || letter == ',' || letter == '|'; }, ';');
    }
    std::vector<std::string> surfaces;
    for (std::string_view rest = text; !rest.empty();) surfaces.emplace_back(take_item(rest));
    return surfaces;
}

bool is_unpaved_surface(std::string_view surface) {
    return is_one_of(surface, {"unpaved", "compacted", "fine_gravel", "gravel", "shells", "rock",     "pebblestone",
                               "ground",  "dirt",      "earth",       "soil",   "clay",   "laterite", "grass",
                               "mud",     "sand",      "woodchips",   "snow",   "ice",    "salt"});
}

std::string_view common_surface_like(std::string_view surface) {
    if (is_one_of(surface, {"earth", "soil", "clay", "laterite"})) return "dirt";
    if (is_one_of(surface, {"pebblestone", "shells"})) return "gravel";
    if (is_one_of(surface, {"woodchips", "artificial_turf"})) return "grass";
    if (is_one_of(surface, {"snow", "ice"})) return "sand";
    if (surface == "rock") return "ground";
    if (surface == "salt") return "unpaved";
    if (is_one_of(surface, {"unhewn_cobblestone", "stepping_stones", "grass_paver"})) return "cobblestone";
    if (is_one_of(surface, {"cobblestone:flattened", "concrete:lanes", "metal_grid", "wood"})) return "sett";
    return {};
}

}  // namespace roadcut::osm
