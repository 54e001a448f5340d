#include "pipeline/publish/verdicts.h"

#include <algorithm>
#include <array>
#include <nlohmann/json.hpp>

#include "pipeline/stored/json_optional.h"
#include "pipeline/support/names.h"

namespace roadcut {
namespace {

/// In the order of the enumeration.
constexpr std::array<std::string_view, 4> kVerdictNames{"passed", "warned", "shut", "accepted"};

Json degrees_pair(Place place) { return Json::array({place.latitude, place.longitude}); }

Place place_of_pair(const Json& json) { return {json.at(0), json.at(1)}; }

Json verdict_json(const GateVerdict& verdict) {
    Json json = {{"gate", verdict.gate}};
    if (const auto& probe = verdict.probe)
        json.update({{"name", probe->name}, {"from", degrees_pair(probe->from)}, {"to", degrees_pair(probe->to)}});
    const auto& since = verdict.shut_since;
    json.update({{"verdict", verdict_name(verdict.verdict)},
                 {"message", verdict.message},
                 {"before", value_or_null(verdict.before)},
                 {"after", value_or_null(verdict.after)},
                 {"figure", value_or_null(verdict.figure)},
                 {"limit", value_or_null(verdict.limit)},
                 {"unit", verdict.unit},
                 {"shut_since", since ? Json(since->time) : Json()},
                 {"shut_since_map", since ? value_or_null(since->map_timestamp) : Json()},
                 {"island", verdict.island.empty() ? Json() : Json(verdict.island)},
                 {"ways", Json::array()}});
    for (const LikelyWay& way : verdict.ways) {
        json["ways"].push_back({{"osm_way_id", way.osm_way_id},
                                {"message", way.message},
                                {"place", degrees_pair(way.place)},
                                {"url", way.url}});
    }
    return json;
}

GateVerdict verdict_from(const Json& json) {
    GateVerdict verdict{
        .gate = json.at("gate"),
        .unit = json.at("unit"),
        .verdict = static_cast<Verdict>(choose_name(json.at("verdict").get<std::string>(), kVerdictNames)),
        .message = json.at("message"),
        .before = value_unless_null<double>(json.at("before")),
        .after = value_unless_null<double>(json.at("after")),
        .figure = value_unless_null<double>(json.at("figure")),
        .limit = value_unless_null<double>(json.at("limit"))};
    if (json.contains("from"))
        verdict.probe = ProbeEnds{json.at("name"), place_of_pair(json.at("from")), place_of_pair(json.at("to"))};
    if (const Json& since = json.at("shut_since"); !since.is_null())
        verdict.shut_since = FirstShutNight{since, value_unless_null<std::string>(json.at("shut_since_map"))};
    verdict.island = value_unless_null<std::string>(json.at("island")).value_or("");
    for (const Json& way : json.at("ways"))
        verdict.ways.push_back(
            {way.at("osm_way_id"), way.at("message"), place_of_pair(way.at("place")), way.at("url")});
    return verdict;
}

}  // namespace

std::string_view verdict_name(Verdict verdict) { return kVerdictNames.at(static_cast<std::size_t>(verdict)); }

bool any_shut(std::span<const GateVerdict> verdicts) { return std::ranges::any_of(verdicts, &GateVerdict::is_shut); }

void add_verdicts(std::span<const GateVerdict> verdicts, Json& json) {
    json["gates"] = Json::array();
    json["probes"] = Json::array();
    for (const GateVerdict& verdict : verdicts)
        json[verdict.probe ? "probes" : "gates"].push_back(verdict_json(verdict));
}

GateVerdicts verdicts_from(const Json& json) {
    GateVerdicts verdicts;
    for (const char* key : {"gates", "probes"}) {
        for (const Json& verdict : json.value(key, Json::array())) verdicts.push_back(verdict_from(verdict));
    }
    return verdicts;
}

}  // namespace roadcut
