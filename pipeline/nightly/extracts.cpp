#include "pipeline/nightly/extracts.h"

#include <fmt/core.h>

#include "pipeline/nightly/checksum_file.h"
#include "pipeline/support/errors.h"

namespace roadcut {

namespace fs = std::filesystem;

ExtractSnapshot::FileState::FileState(fs::path path) : file(std::move(path)) {
    std::error_code reported_on_reading;
    written = fs::last_write_time(file, reported_on_reading);
    bytes = fs::file_size(file, reported_on_reading);
}

ExtractSnapshot::ExtractSnapshot(const std::vector<fs::path>& files) {
    for (const fs::path& file : files) {
        if (!fs::exists(file)) {
            throw RunError(
                fmt::format("{}: there is no such file; fetch it, or correct 'extract', whose paths start "
                            "at the configuration's folder",
                            file.string()));
        }
        states_.emplace_back(file);
        records_.push_back({file.filename(), checksum_of_file(file)});
        verify_checksum_files(file, records_.back().checksum.sha256);
    }
}

void ExtractSnapshot::require_unchanged() const {
    for (const FileState& state : states_) {
        if (FileState(state.file) == state) continue;
        throw RunError(fmt::format("{}: the file changed while it was read; build again once it is complete",
                                   state.file.string()));
    }
}

}  // namespace roadcut
