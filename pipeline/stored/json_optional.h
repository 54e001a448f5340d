#pragma once

#include <nlohmann/json.hpp>
#include <optional>

#include "pipeline/support/json.h"

namespace roadcut {

template <typename Value>
Json value_or_null(const std::optional<Value>& value) {
    return value ? Json(*value) : Json();
}

template <typename Value>
std::optional<Value> value_unless_null(const Json& json) {
    return json.is_null() ? std::nullopt : std::optional(json.get<Value>());
}

}  // namespace roadcut
