#pragma once

#include <string>

#include "pipeline/route/route.h"

namespace roadcut {

/// A few lines for people.
std::string route_table(const Route& route);

std::string route_json(const Route& route);
std::string route_json(const NoRoute& no_route);

/// A collection of one feature, whose properties are those of route_json().
std::string route_geojson(const Route& route);

}  // namespace roadcut
