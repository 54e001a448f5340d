#include "pipeline/nightly/outcome.h"

#include <fmt/core.h>
#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "pipeline/stored/stored_json.h"
#include "pipeline/support/clock.h"
#include "pipeline/support/errors.h"
#include "pipeline/support/numbers.h"
#include "pipeline/support/process.h"
#include "pipeline/terminal/table.h"

namespace roadcut {

namespace fs = std::filesystem;

namespace {

void note_current_build(const Target& target, Outcome& outcome, Terminal& terminal) {
    try {
        const auto current = target.store.current();
        if (!current) return;
        outcome.folder = fs::weakly_canonical(target.store.folder_of(*current));
        outcome.manifest = read_manifest(outcome.folder);
    } catch (const RunError&) {
        return;  // The work has met and reported the same fault.
    } catch (const std::runtime_error& error) {
        throw_if_stop_requested();
        terminal.warning(fmt::format("{}: cannot describe the current build: {}", target.label(), describe(error)));
    }
}

/// In the order of the enumeration.
constexpr std::array<std::string_view, 9> kStatusKeys{"built",     "skipped", "would_build", "rolled_back", "whole",
                                                      "held_back", "damaged", "failed",      "fetched"};

Json outcome_json(const Outcome& outcome) {
    Json json = {{"region", outcome.region},
                 {"profile", outcome.profile},
                 {"status", status_name(outcome.status)},
                 {"reason", outcome.reason},
                 {"on_publish_error", outcome.on_publish_error.empty() ? Json() : Json(outcome.on_publish_error)},
                 {"later_error", outcome.later_error.empty() ? Json() : Json(outcome.later_error)},
                 {"seconds", rounded_seconds(outcome.seconds)},
                 {"map_sequence_number", outcome.map.sequence_number ? Json(*outcome.map.sequence_number) : Json()},
                 {"map_timestamp", outcome.map.timestamp ? Json(format_utc(*outcome.map.timestamp)) : Json()},
                 {"warnings", outcome.warnings},
                 {"accept_changes", outcome.accept_changes},
                 {"held_back", outcome.held_back_folder.empty() ? Json() : Json(outcome.held_back_folder.string())},
                 {"current", nullptr}};
    add_verdicts(outcome.verdicts, json);
    if (const auto& manifest = outcome.manifest) {
        json["current"] = {{"folder", outcome.folder.string()},
                           {"created", manifest->created},
                           {"map_timestamp", manifest->map_timestamp ? Json(*manifest->map_timestamp) : Json()},
                           {"nodes", manifest->counts.nodes},
                           {"arcs", manifest->counts.arcs},
                           {"order", manifest->has_order ? Json(order_start_name(manifest->order.start)) : Json()},
                           {"quality", quality_json_of(*manifest)}};
    }
    return json;
}

std::string outcome_note(const Outcome& outcome) {
    if (!outcome.on_publish_error.empty()) return "on_publish failed: " + outcome.on_publish_error;
    if (!outcome.later_error.empty()) return "current has moved, but then: " + outcome.later_error;
    if (outcome.status != OutcomeStatus::kBuilt || !outcome.manifest) return outcome.reason;
    return fmt::format("{}; {} order", outcome.reason, order_start_name(outcome.manifest->order.start));
}

bool has_trips(const Outcome& outcome) { return outcome.manifest && outcome.manifest->demand; }

TableRow outcome_row(const Outcome& outcome, bool with_trips) {
    std::string status(status_name(outcome.status));
    std::replace(status.begin(), status.end(), '_', ' ');
    std::optional<Colour> colour;
    if (outcome.status != OutcomeStatus::kSkipped) colour = Colour::kGreen;
    if (!outcome.is_fine()) colour = outcome.status == OutcomeStatus::kHeldBack ? Colour::kYellow : Colour::kRed;
    const auto& manifest = outcome.manifest;
    TableRow row{{outcome.region},
                 {outcome.profile},
                 {status, colour},
                 {outcome.folder.empty() ? "-" : outcome.folder.filename().string()},
                 {manifest ? format_count(manifest->counts.nodes) : "-"},
                 {manifest && manifest->has_order ? fmt::format("{:.1f}", manifest->quality.search_nodes_avg) : "-"}};
    if (with_trips)
        row.push_back(
            {has_trips(outcome) ? fmt::format("{:.1f}", manifest.value().demand.value().trips.nodes_avg) : "-"});
    row.insert(row.end(), {{format_duration(outcome.seconds)}, {outcome_note(outcome)}});
    return row;
}

}  // namespace

std::string_view status_name(OutcomeStatus status) { return kStatusKeys.at(static_cast<std::size_t>(status)); }

bool Outcome::is_fine() const {
    return status != OutcomeStatus::kHeldBack && status != OutcomeStatus::kDamaged &&
           status != OutcomeStatus::kFailed && on_publish_error.empty() && later_error.empty();
}

Outcome attempt(const Target& target, Terminal& terminal, const std::function<void(Outcome&)>& work) {
    const Stopwatch stopwatch;
    Outcome outcome;
    outcome.region = target.region.name;
    outcome.profile = target.profile.name;
    try {
        work(outcome);
    } catch (const std::exception& error) {
        throw_if_stop_requested();
        if (outcome.status == OutcomeStatus::kBuilt || outcome.status == OutcomeStatus::kRolledBack) {
            outcome.later_error = describe(error);
            terminal.error(fmt::format("{}: current has moved, but then: {}", target.label(), outcome.later_error));
        } else {
            outcome.status = OutcomeStatus::kFailed;
            outcome.reason = describe(error);
            terminal.error(fmt::format("{}: {}", target.label(), outcome.reason));
        }
    }
    note_current_build(target, outcome, terminal);
    outcome.warnings = target.warnings(terminal);
    outcome.seconds = stopwatch.seconds();
    return outcome;
}

bool all_fine(std::span<const Outcome> outcomes) {
    return std::all_of(outcomes.begin(), outcomes.end(), [](const Outcome& outcome) { return outcome.is_fine(); });
}

std::string outcomes_as_json(std::span<const Outcome> outcomes) {
    Json json = versioned_json();
    json["finished"] = utc_now();
    json["ok"] = all_fine(outcomes);
    json["regions"] = Json::array();
    for (const Outcome& outcome : outcomes) json["regions"].push_back(outcome_json(outcome));
    return json_text(json);
}

std::string outcomes_as_table(std::span<const Outcome> outcomes, const Terminal& terminal) {
    const bool with_trips = std::ranges::any_of(outcomes, has_trips);
    std::vector<TableColumn> columns{
        {"region"}, {"profile"}, {"status"}, {"current"}, {"nodes", Align::kRight}, {"search space", Align::kRight}};
    if (with_trips) columns.push_back({"of trips", Align::kRight});
    columns.insert(columns.end(), {{"time", Align::kRight}, {"note"}});
    Table table(std::move(columns));
    for (const Outcome& outcome : outcomes) table.add(outcome_row(outcome, with_trips));
    return table.text(terminal);
}

}  // namespace roadcut
