#pragma once

#include <nlohmann/json_fwd.hpp>
#include <string>

namespace roadcut {

/// Keeps keys in the order in which they were added.
using Json = nlohmann::ordered_json;

/// Indented JSON with a final line end. Bytes that are no UTF-8, as a path or a tag may hold, become U+FFFD.
std::string json_text(const Json& value);

}  // namespace roadcut
