#include "pipeline/demand/log/column_names.h"

#include <algorithm>
#include <array>
#include <span>
#include <vector>

#include "osm_import/io/text.h"
#include "pipeline/tables/header_names.h"

namespace roadcut {
namespace {

struct AxisWord {
    std::string_view text;
    Axis axis;
    bool is_certain = true;
};

/// A word comes before those that are part of it. Letters beyond ASCII keep their case, so they stand in each.
constexpr auto kAxisWords = std::to_array<AxisWord>({
    {"latitudine", Axis::kLatitude},   {"longitudine", Axis::kLongitude},
    {"latitude", Axis::kLatitude},     {"longitude", Axis::kLongitude},
    {"lattitude", Axis::kLatitude},    {"longtitude", Axis::kLongitude},
    {"latitud", Axis::kLatitude},      {"longitud", Axis::kLongitude, false},
    {"breitengrad", Axis::kLatitude},  {"längengrad", Axis::kLongitude},
    {"laengengrad", Axis::kLongitude}, {"lÄngengrad", Axis::kLongitude},
    {"breedtegraad", Axis::kLatitude}, {"lengtegraad", Axis::kLongitude},
    {"ygcswgs84", Axis::kLatitude},    {"xgcswgs84", Axis::kLongitude},
    {"широта", Axis::kLatitude},       {"долгота", Axis::kLongitude},
    {"Широта", Axis::kLatitude},       {"Долгота", Axis::kLongitude},
    {"纬度", Axis::kLatitude},         {"经度", Axis::kLongitude},
    {"緯度", Axis::kLatitude},         {"経度", Axis::kLongitude},
    {"經度", Axis::kLongitude},        {"long", Axis::kLongitude, false},
    {"lat", Axis::kLatitude},          {"lon", Axis::kLongitude},
    {"lng", Axis::kLongitude},
});

/// The words of ColumnMeaning::is_usual, beside those for the axes. Each has a space on either side. None may be the
/// name of a person or a place, or a word such as "unknown" that stands in for a value.
constexpr std::string_view kUsualWords =
    " addr address alt altitude amount area arrival at begin bike centroid city code col column coord coordinate"
    " coordinates coords cost count counts country customer date datetime day deg degrees departure description dest"
    " destination dist distance do driver drop dropoff dst duration easting elevation end ended ewkb fare field flag"
    " from geo geog geography geom geometry gps hour id ids idx index km latlng latlon latlong length lnglat loc"
    " location longlat lonlat miles minutes mode month name node northing note nr num number of off order orig origin"
    " osm passenger payment pick pickup place point polyline pos position postcode price pu request ride rider route"
    " seconds source speed src start started station status stop target taxi taz the time timestamp tip to total trip"
    " commuters flow flows residence workplace"
    " trips type up user value vehicle vendor vertex weight weights wgs wkb wkt year zip zone 1 2 3 4 84 4326 ";

bool has_any_word(const NameWords& words, std::initializer_list<std::string_view> wanted) {
    return std::ranges::any_of(words, [&](const std::string& word) { return is_one_of(word, wanted); });
}

std::string joined_without(const NameWords& words, std::initializer_list<std::string_view> left_out) {
    std::string text;
    for (const std::string& word : words) {
        if (!is_one_of(word, left_out)) text += word;
    }
    return text;
}

const AxisWord* axis_word(std::string_view word) {
    const auto* found = std::ranges::find(kAxisWords, word, &AxisWord::text);
    return found == kAxisWords.end() ? nullptr : found;
}

void find_axis(NameWords words, ColumnMeaning& meaning) {
    // The two coordinates may differ in these, as "Lat (N)" and "Lon (E)" do.
    const auto rest = [&] { return joined_without(words, {"n", "s", "e", "w", "north", "east", "west", "x", "y"}); };
    for (std::string& word : words) {
        const AxisWord* known = axis_word(word);
        if (known == nullptr || (!known->is_certain && words.size() > 1)) continue;
        meaning.axis = known->axis;
        meaning.axis_is_certain = known->is_certain;
        word.clear();
        meaning.place = rest();
        return;
    }
    std::string letters = rest();
    for (const AxisWord& known : kAxisWords) {
        const std::string& text = known.text.find("gcs") == std::string_view::npos ? letters : meaning.plain_name;
        const std::size_t at = text.rfind(known.text);
        if (at == std::string::npos) continue;
        meaning.axis = known.axis;
        meaning.place = std::string(text).erase(at, known.text.size());
        return;
    }
    const bool is_x = has_any_word(words, {"x", "xcoord"});
    if (is_x == has_any_word(words, {"y", "ycoord"})) return;
    meaning.axis = is_x ? Axis::kLongitude : Axis::kLatitude;
    meaning.axis_is_letter = true;
    meaning.place = joined_without(words, {"x", "y", "xcoord", "ycoord"});
}

/// The first of two axes that stand side by side within a word, as in "startlatlng" and "yx".
Axis first_axis_in_word(std::string_view word) {
    if (word == "xy" || word == "yx") return word == "xy" ? Axis::kLongitude : Axis::kLatitude;
    for (const AxisWord& first : kAxisWords) {
        const std::size_t at = word.find(first.text);
        if (at == std::string_view::npos) continue;
        const std::string_view rest = word.substr(at + first.text.size());
        const auto follows = [&](const AxisWord& next) {
            return next.axis != first.axis && rest.starts_with(next.text);
        };
        if (std::ranges::any_of(kAxisWords, follows)) return first.axis;
    }
    return Axis::kNone;
}

/// None unless the name has both axes, as "Lat/Long", "lnglat" and "y_x" do.
Axis first_of_both_axes(const NameWords& words) {
    std::vector<Axis> axes;
    std::string letters;
    for (const std::string& word : words) {
        if (const Axis first = first_axis_in_word(word); first != Axis::kNone) return first;
        if (const AxisWord* known = axis_word(word)) axes.push_back(known->axis);
        if (word == "x" || word == "y") letters += word;
    }
    if (axes.empty()) return first_axis_in_word(letters);
    return axes.size() == 2 && axes.front() != axes.back() ? axes.front() : Axis::kNone;
}

/// "pickup_location" and "geom_start", but neither "location_type" nor "geom_length".
bool ends_like_point(NameWords words) {
    if (is_one_of(words.back(), {"location", "point", "geopoint", "position", "coordinates", "coords", "polyline"}))
        return true;
    while (words.size() > 1 && (is_one_of(words.back(), {"from", "to", "start", "end", "origin", "destination",
                                                         "pickup", "dropoff", "hex", "1", "2", "4326"}))) {
        words.pop_back();
    }
    return is_one_of(words.back(), {"geom", "geometry", "geog", "geography", "wkt", "ewkt", "wkb", "ewkb"});
}

bool names_zone(const NameWords& words, std::string_view plain_name) {
    const auto has_part = [&](std::initializer_list<std::string_view> parts) {
        return std::ranges::any_of(parts, [&](std::string_view part) { return contains(plain_name, part); });
    };
    // "time_zone" and "stop_time" name no place.
    if (has_part({"time", "date"})) return false;
    return has_part({"zone", "zona", "station", "estaci", "stazion", "haltestelle", "locationid", "locid", "placeid",
                     "stopid", "areaid", "postcode", "postalcode", "zipcode", "geohash", "h3", "taz"}) ||
           has_any_word(words, {"area",    "borough", "cell", "county",   "district", "dock", "gare",
                                "geocode", "geoid",   "hub",  "kiosk",    "lsoa",     "msoa", "plz",
                                "site",    "stn",     "stop", "terminal", "tract",    "ward", "zip"});
}

bool is_usual_word(std::string_view word) {
    const auto is_listed = [](std::string_view part) {
        return (part.size() == 1 && part.front() >= 'a') || axis_word(part) != nullptr ||
               contains(kUsualWords, " " + std::string(part) + " ");
    };
    if (is_listed(word)) return true;
    // Two may be run together, as in "tripid". Short ones would also spell names, such as "Ida".
    for (std::size_t cut = 3; cut + 2 <= word.size(); ++cut) {
        if (is_listed(word.substr(0, cut)) && is_listed(word.substr(cut))) return true;
    }
    return false;
}

bool is_usual_name(std::string_view name, const NameWords& words) {
    // "Zone 2" and "Station B" are places, unlike "Start X".
    const bool is_label = name.size() > 2 && name[name.size() - 2] == ' ' && !contains("xXyY", {&name.back(), 1});
    const bool has_letter = std::ranges::any_of(words, [](const std::string& word) { return word.front() > '9'; });
    // Initials, as in "A.B.", have several words and nothing else.
    const bool is_initials = words.size() > 1 && std::ranges::all_of(words, [](const std::string& word) {
                                 return word.size() == 1 && word.front() > '9';
                             });
    return has_letter && !is_label && !is_initials && std::ranges::all_of(words, is_usual_word);
}

/// Whether the name ends as that of a node does ("node_id", "node_from", "node2"), unlike "node_visits".
bool ends_like_node(NameWords words) {
    while (words.size() > 1 && words.back().find_first_not_of("0123456789") == std::string::npos) words.pop_back();
    return is_one_of(words.back(), {"node",   "nodeid",  "vertex", "osmid", "osm",    "id",   "ids",         "index",
                                    "idx",    "number",  "no",     "nr",    "from",   "to",   "start",       "end",
                                    "source", "target",  "src",    "dst",   "origin", "orig", "destination", "dest",
                                    "pickup", "dropoff", "a",      "b",     "s",      "t",    "u",           "v"});
}

}  // namespace

ColumnMeaning meaning_of_column(std::string_view name) {
    const NameWords words = words_of_name(name);
    ColumnMeaning meaning;
    meaning.plain_name = joined_without(words, {});
    meaning.is_osm = contains(meaning.plain_name, "osm");
    meaning.first_axis = first_of_both_axes(words);
    meaning.is_usual = name.size() <= kLongestColumnName && is_usual_name(name, words);
    // These go with coordinates without being any.
    if (words.empty() || has_any_word(words, {"accel", "acceleration", "accuracy", "delta", "diff", "dir", "direction",
                                              "err", "error", "hemisphere", "precision", "ref", "std", "stddev"})) {
        return meaning;
    }
    const bool has_both_axes = meaning.first_axis != Axis::kNone;
    if (!has_both_axes) find_axis(words, meaning);
    meaning.is_point = has_both_axes || ends_like_point(words);
    meaning.is_node = (has_any_word(words, {"node", "nodeid", "vertex", "osmid"}) && ends_like_node(words) &&
                       !has_any_word(words, {"count", "name", "type", "way"})) ||
                      is_one_of(meaning.plain_name, {"fromnode", "tonode", "startnode", "endnode"});
    meaning.is_zone = !meaning.is_node && names_zone(words, meaning.plain_name);
    meaning.is_weight = is_one_of(meaning.plain_name, {"weight", "weights", "count", "counts", "trips", "tripcount",
                                                       "ntrips", "numtrips", "numberoftrips"});
    meaning.may_be_weight = is_one_of(meaning.plain_name, {"flow", "flows", "commuters"});
    return meaning;
}

}  // namespace roadcut
