#include "pipeline/support/version.h"

namespace roadcut {

std::string_view program_version() { return ROADCUT_VERSION; }

}  // namespace roadcut
