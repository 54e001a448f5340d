#pragma once

#include <stdexcept>

namespace roadcut::osm {

/// An extract cannot be imported. The message names the file, the cause and, where there is one, the remedy.
struct ImportError : std::runtime_error {
    using std::runtime_error::runtime_error;
};

struct ImportCancelled : std::runtime_error {
    ImportCancelled() : std::runtime_error("the import was cancelled") {}
};

}  // namespace roadcut::osm
