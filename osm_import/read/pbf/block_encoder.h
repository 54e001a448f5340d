#pragma once

#include <string>

#include "osm_import/read/objects.h"

namespace roadcut::osm::pbf {

/// A PrimitiveBlock with the objects of a batch, and only the strings that they use.
std::string encode_block(const ObjectBatch& batch);

}  // namespace roadcut::osm::pbf
