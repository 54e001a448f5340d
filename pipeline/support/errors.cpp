#include "pipeline/support/errors.h"

#include <fmt/core.h>

#include <cerrno>
#include <new>
#include <system_error>

namespace roadcut {

std::string describe(const std::exception& error) {
    if (dynamic_cast<const std::bad_alloc*>(&error) != nullptr) {
        return "out of memory; give the process more, or use fewer threads or a smaller input";
    }
    if (const auto* on_file = dynamic_cast<const std::filesystem::filesystem_error*>(&error)) {
        return fmt::format("{}: {}", on_file->path1().string(), on_file->code().message());
    }
    return error.what();
}

}  // namespace roadcut
