#include "pipeline/demand/column_names.h"

#include <algorithm>
#include <array>
#include <span>
#include <vector>

#include "osm_import/support/text.h"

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

using NameWords = std::vector<std::string>;

/// "pickupLat2 (WGS84)" has the words pickup, lat, 2, wgs and 84.
NameWords words_of_name(std::string_view name) {
    enum class Kind : std::uint8_t { kOther, kDigit, kUpper, kLower };
    NameWords words;
    Kind previous = Kind::kOther;
    for (std::size_t i = 0; i < name.size(); ++i) {
        const char c = name[i];
        Kind kind = Kind::kOther;
        if (c >= '0' && c <= '9') kind = Kind::kDigit;
        if (c >= 'A' && c <= 'Z') kind = Kind::kUpper;
        if ((c >= 'a' && c <= 'z') || static_cast<unsigned char>(c) >= 0x80) kind = Kind::kLower;
        // In UTF-8, this byte begins signs such as the degree and the no-break space.
        if (c == '\xc2') {
            kind = Kind::kOther;
            ++i;
        }
        if (kind != Kind::kOther) {
            if (kind != previous && !(previous == Kind::kUpper && kind == Kind::kLower)) words.emplace_back();
            words.back() += kind == Kind::kUpper ? static_cast<char>(c - 'A' + 'a') : c;
        }
        previous = kind;
    }
    return words;
}

bool has_any_word(const NameWords& words, std::initializer_list<std::string_view> wanted) {
    return std::ranges::any_of(words, [&](const std::string& word) { return osm::is_one_of(word, wanted); });
}

std::string joined_without(const NameWords& words, std::initializer_list<std::string_view> left_out) {
    std::string text;
    for (const std::string& word : words) {
        if (!osm::is_one_of(word, left_out)) text += word;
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

/// Whether the name has both axes, as "Lat/Long" and "lnglat" do.
bool find_both_axes(const NameWords& words, ColumnMeaning& meaning) {
    std::vector<Axis> axes;
    for (const std::string& word : words) {
        if (const AxisWord* known = axis_word(word)) axes.push_back(known->axis);
        if (osm::is_one_of(word, {"latlon", "latlng", "latlong"})) axes = {Axis::kLatitude, Axis::kLongitude};
        if (osm::is_one_of(word, {"lonlat", "lnglat", "longlat"})) axes = {Axis::kLongitude, Axis::kLatitude};
    }
    if (axes.size() != 2 || axes.front() == axes.back()) return false;
    meaning.longitude_first = axes.front() == Axis::kLongitude;
    return true;
}

/// Whether the name ends as that of a node does ("node_id", "node_from", "node2"), unlike "node_visits".
bool ends_like_node(NameWords words) {
    while (words.size() > 1 && words.back().find_first_not_of("0123456789") == std::string::npos) words.pop_back();
    return osm::is_one_of(
        words.back(),
        {"node",        "nodeid", "vertex", "osmid",   "osm", "id",     "ids",    "index", "idx", "number", "no",
         "nr",          "from",   "to",     "start",   "end", "source", "target", "src",   "dst", "origin", "orig",
         "destination", "dest",   "pickup", "dropoff", "a",   "b",      "s",      "t",     "u",   "v"});
}

}  // namespace

ColumnMeaning meaning_of_column(std::string_view name) {
    constexpr std::size_t kLongestName = 200;
    const NameWords words = words_of_name(name.substr(0, kLongestName));
    ColumnMeaning meaning;
    meaning.plain_name = joined_without(words, {});
    meaning.is_osm = osm::contains(meaning.plain_name, "osm");
    // These go with coordinates without being any.
    if (words.empty() || has_any_word(words, {"accel", "acceleration", "accuracy", "delta", "diff", "dir", "direction",
                                              "err", "error", "hemisphere", "precision", "ref", "std", "stddev"})) {
        return meaning;
    }
    const bool has_both_axes = find_both_axes(words, meaning);
    if (!has_both_axes) find_axis(words, meaning);
    meaning.is_point =
        has_both_axes || osm::is_one_of(words.back(), {"location", "point", "geopoint", "position", "coordinates",
                                                       "coords", "geom", "geometry", "wkt", "polyline"});
    meaning.is_node = (has_any_word(words, {"node", "nodeid", "vertex", "osmid"}) && ends_like_node(words) &&
                       !has_any_word(words, {"count", "name", "type", "way"})) ||
                      osm::is_one_of(meaning.plain_name, {"fromnode", "tonode", "startnode", "endnode"});
    meaning.is_weight = osm::is_one_of(meaning.plain_name, {"weight", "weights", "count", "counts", "trips",
                                                            "tripcount", "ntrips", "numtrips", "numberoftrips"});
    return meaning;
}

}  // namespace roadcut
