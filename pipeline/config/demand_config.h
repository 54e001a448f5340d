#pragma once

#include <map>
#include <optional>
#include <string>

#include "pipeline/demand/log_options.h"
#include "pipeline/yaml/yaml_value.h"

namespace roadcut {

struct DemandConfig {
    TripLog log;
    /// The log's options as they were written, for the manifest.
    std::map<std::string, std::string> options;
};

/// The value of the key `demand`: a file, a map with `file` and the log's options, or false for no log.
std::optional<DemandConfig> read_demand_config(const YamlValue& value);

double read_demand_share(const YamlValue& value);

}  // namespace roadcut
