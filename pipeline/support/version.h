#pragma once

#include <string_view>

namespace roadcut {

/// The release, such as "1.2.0".
std::string_view program_version();

}  // namespace roadcut
