#include "pipeline/config/probes.h"

#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>

namespace roadcut {
namespace {

Place read_place(const YamlValue& value) {
    if (value.is_list()) {
        const std::vector<YamlValue> degrees = value.items();
        if (degrees.size() != 2) value.fail("expected two numbers with decimal points: [latitude, longitude]");
        return {degrees[0].number(-90, 90), degrees[1].number(-180, 180)};
    }
    try {
        return parse_place(value.text());
    } catch (const std::invalid_argument& error) {
        value.fail(error.what());
    }
}

Probe read_probe(const YamlValue& keys) {
    keys.allow_keys({"name", "from", "to", "max_change_percent", "profiles"});
    Probe probe;
    probe.from = read_place(keys.at("from"));
    probe.to = read_place(keys.at("to"));
    if (probe.from == probe.to) keys.at("to").fail("this is the place that the probe starts from; name another");
    const auto name = keys.find("name");
    probe.name = name ? name->text() : place_text(probe.from) + " to " + place_text(probe.to);
    if (const auto limit = keys.find("max_change_percent")) probe.max_change_percent = limit->number(0);
    if (const auto profiles = keys.find("profiles")) {
        probe.profiles = profiles->items();
        if (probe.profiles.empty()) profiles->fail("name at least one profile, or leave the key out");
    }
    return probe;
}

}  // namespace

bool Probe::holds_for(const std::string& profile) const {
    return profiles.empty() ||
           std::ranges::any_of(profiles, [&](const YamlValue& named) { return named.text() == profile; });
}

std::vector<Probe> read_probes(const YamlValue& list) {
    std::vector<Probe> probes;
    for (const YamlValue& item : list.items()) probes.push_back(read_probe(item));
    return probes;
}

void check_probe_profiles(const std::vector<Probe>& probes, const std::vector<osm::Profile>& profiles) {
    std::vector<std::string> built(profiles.size());
    std::ranges::transform(profiles, built.begin(), &osm::Profile::name);
    for (const Probe& probe : probes) {
        for (const YamlValue& profile : probe.profiles) {
            if (std::ranges::count(built, profile.text()) > 0) continue;
            profile.fail(
                fmt::format("the region builds no profile '{}', only {}", profile.text(), fmt::join(built, ", ")));
        }
    }
}

}  // namespace roadcut
