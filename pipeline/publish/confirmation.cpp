#include "pipeline/publish/confirmation.h"

#include <cassert>

#include "pipeline/stored/stored_json.h"

namespace roadcut {

bool have_same_files(const Manifest& a, const Manifest& b) {
    const auto without_report = [](std::map<std::string, FileChecksum> files) {
        files.erase(std::string(kReportName));
        return files;
    };
    return without_report(a.files) == without_report(b.files);
}

void confirm_build(const BuildStore& store, BuildNumber number, const Manifest& published, Manifest tonight) {
    assert(have_same_files(published, tonight));
    // The report's checksum ties the record to this build, even if its number is ever used again.
    tonight.files = published.files;
    // A date that cannot be right must not displace the one that later maps are compared with.
    if (tonight.has_map_from_the_future() && !published.has_map_from_the_future()) {
        tonight.map_timestamp = published.map_timestamp;
        tonight.map_timestamp_kind = published.map_timestamp_kind;
    }
    write_manifest_file(tonight, store.confirmation_of(number));
}

Manifest as_last_confirmed(const BuildStore& store, BuildNumber number, Manifest published) {
    std::optional<Manifest> confirmed =
        unless_damaged([&] { return read_manifest_file(store.confirmation_of(number)); });
    return confirmed && confirmed->files == published.files ? std::move(*confirmed) : std::move(published);
}

}  // namespace roadcut
