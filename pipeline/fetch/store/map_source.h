#pragma once

#include <filesystem>
#include <optional>
#include <vector>

#include "pipeline/fetch/http/address.h"

namespace roadcut {

/// Where the changes of one extract come from: files and folders of the user's, or a server. With neither, a
/// downloaded extract takes them from the address in its header.
struct ChangeSource {
    std::vector<std::filesystem::path> paths;
    std::optional<Address> server;
};

/// One extract of a region: a file of the user's, or else an address.
struct MapSource {
    std::filesystem::path file;
    std::optional<Address> url;
    ChangeSource changes;

    [[nodiscard]] bool is_fetched() const { return url || changes.server; }
};

}  // namespace roadcut
