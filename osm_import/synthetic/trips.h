#pragma once

#include <string>
#include <vector>

#include "osm_import/synthetic/sketch.h"

namespace roadcut::osm {

struct TownArea {
    Spot centre;
    /// In metres.
    double radius = 0;
};

/// A CSV file of trips that crowd into the largest town and those near it, drawn with the sketch's random numbers.
std::string invent_trips(Sketch& sketch, std::vector<TownArea> towns);

}  // namespace roadcut::osm
