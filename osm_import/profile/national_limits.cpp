#include <algorithm>
#include <array>

#include "osm_import/profile/tag_values.h"

namespace roadcut::osm {
namespace {

struct NationalLimit {
    std::string_view code;
    double limit;
};

/// Only what differs from 50 in towns, 90 outside, 100 on trunk roads, 130 on motorways and a walking pace in living
/// streets. docs/profiles.md names the sources.
constexpr auto kNationalLimits = std::to_array<NationalLimit>({
    {"AR:rural", 110},    {"AR:urban", 40},          {"AT:rural", 100},        {"BE-BRU:rural", 70},
    {"BE-BRU:urban", 30}, {"BE-VLG:rural", 70},      {"BE:cyclestreet", 30},   {"BE:living_street", 20},
    {"BE:motorway", 120}, {"BE:trunk", 120},         {"BG:living_street", 20}, {"BG:motorway", 140},
    {"BG:trunk", 120},    {"BY:living_street", 20},  {"BY:motorway", 110},     {"BY:urban", 60},
    {"CA-BC:rural", 80},  {"CA-ON:rural", 80},       {"CA-QC:motorway", 100},  {"CA-SK:nsl", 80},
    {"CH:motorway", 120}, {"CH:rural", 80},          {"CZ:living_street", 20}, {"CZ:pedestrian_zone", 20},
    {"CZ:trunk", 110},    {"CZ:urban_motorway", 80}, {"CZ:urban_trunk", 80},   {"DE:rural", 100},
    {"DK:rural", 80},     {"ES:living_street", 20},  {"ES:motorway", 120},     {"ES:trunk", 90},
    {"FI:motorway", 120}, {"FI:rural", 80},          {"FR:rural", 80},         {"FR:trunk", 110},
    {"GB:motorway", 113}, {"GR:trunk", 110},         {"HU:living_street", 20}, {"HU:trunk", 110},
    {"IT:trunk", 110},    {"JP:express", 100},       {"JP:motorway", 100},     {"JP:national", 60},
    {"JP:nsl", 60},       {"LV:living_street", 20},  {"NL:rural", 80},         {"NO:motorway", 110},
    {"NO:rural", 80},     {"PH:express", 100},       {"PH:motorway", 100},     {"PH:rural", 80},
    {"PH:urban", 40},     {"PL:expressway", 120},    {"PL:living_street", 20}, {"PL:motorway", 140},
    {"PT:motorway", 120}, {"RS:living_street", 10},  {"RS:rural", 80},         {"RU:living_street", 20},
    {"RU:motorway", 110}, {"RU:urban", 60},          {"SE:motorway", 110},     {"SE:rural", 70},
    {"SE:trunk", 90},     {"SI:trunk", 110},         {"SK:living_street", 20}, {"SK:motorway_urban", 90},
    {"SK:trunk", 90},     {"TR:living_street", 20},  {"TR:trunk", 110},        {"UA:living_street", 20},
    {"UA:trunk", 110},    {"UZ:living_street", 30},  {"UZ:motorway", 110},     {"UZ:rural", 100},
    {"UZ:urban", 70},     {"ZA:motorway", 120},      {"ZA:rural", 100},        {"ZA:urban", 60},
});
static_assert(std::ranges::is_sorted(kNationalLimits, {}, &NationalLimit::code));

}  // namespace

std::optional<double> national_limit(std::string_view code) {
    const auto* const found = std::ranges::lower_bound(kNationalLimits, code, {}, &NationalLimit::code);
    return found != kNationalLimits.end() && found->code == code ? std::optional(found->limit) : std::nullopt;
}

}  // namespace roadcut::osm
