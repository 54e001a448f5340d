#pragma once

#include <string_view>

namespace roadcut {

/// Throws a RunError that begins with `name` and says what to do, if a file starts like an archive, a map or
/// something else that people take for a graph or an order.
void refuse_foreign_content(std::string_view start, std::string_view name);

}  // namespace roadcut
