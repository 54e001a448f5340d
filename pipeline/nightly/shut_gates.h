#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "pipeline/nightly/target.h"
#include "pipeline/publish/verdicts.h"
#include "pipeline/terminal/terminal.h"

// What happens once a gate is shut: it is opened by the operator, or remembered and explained.
namespace roadcut {

/// Opens the shut gates, as --accept-changes does, and warns of them.
void accept_shut_gates(const Target& target, GateVerdicts& verdicts, Terminal& terminal);

/// Gives each shut gate its first night: the one that remember_shut_gates() has noted, or else this one.
void date_shut_gates(const BuildStore& store, const std::optional<std::string>& map_timestamp, GateVerdicts& verdicts);

/// Notes the shut gates for the next night, and forgets the others.
void remember_shut_gates(const BuildStore& store, std::span<const GateVerdict> verdicts);

/// The few likeliest ways of all shut gates, each once. Every gate's first comes before any second.
std::vector<LikelyWay> likeliest_ways(std::span<const GateVerdict> verdicts);

/// "shut since TIME", of the gate that has been shut the longest.
std::string describe_first_shut_night(std::span<const GateVerdict> verdicts);

/// One line: the shut gates with their figures, since when, and the likeliest ways. They must have been dated.
std::string describe_shut_gates(std::span<const GateVerdict> verdicts);

}  // namespace roadcut
