#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>

#include "osm_import/changes/change_set.h"

// The files of the stored state hold nothing that the extracts and change files don't. So they are not synced: a
// checksum shows what a crash has spoilt, and that is made again.

namespace roadcut::osm {

/// Raise it when the layout changes, or what a reader makes of a file. State of another version is made again.
inline constexpr std::int64_t kStateVersion = 1;

struct DamagedState : std::runtime_error {
    explicit DamagedState(const std::filesystem::path& file)
        : std::runtime_error(file.string() + ": the stored state is damaged") {}
};

std::uint32_t checksum_of_state(std::string_view bytes);

/// Throws ImportError.
void remove_state_file(const std::filesystem::path& file);

/// Writes a row of numbers and texts after the version.
class StateWriter {
  public:
    StateWriter();

    template <typename Number>
    void add_number(Number number) {
        add_integer(static_cast<std::int64_t>(number));
    }
    void add_text(std::string_view text);

    /// Adds the checksum, and replaces the file in one step.
    void commit(const std::filesystem::path& file);

  private:
    void add_integer(std::int64_t number);

    std::string bytes_;
};

/// Reads them in the same order. Throws DamagedState.
class StateReader {
  public:
    /// Empty if the file is absent or of another version.
    static std::optional<StateReader> open(const std::filesystem::path& file);

    template <typename Number = std::size_t>
    Number number() {
        return static_cast<Number>(integer());
    }
    /// Valid while the reader is.
    std::string_view text();

  private:
    std::int64_t integer();

    std::filesystem::path file_;
    std::string bytes_;
    std::size_t next_ = 0;
};

/// ChangeSet::apply() on an empty set, for the extract at a position. The effect is stored for the next time. If the
/// files begin with those of the last time, only the further ones are read.
[[nodiscard]] std::span<const ChangeFile> update_stored_changes(const std::filesystem::path& folder,
                                                                std::size_t extract, std::span<const ChangeFile> files,
                                                                ChangeSet& changes, const Monitor& monitor);

/// For a region that has fewer extracts than it had.
void remove_stored_changes_from(const std::filesystem::path& folder, std::size_t first_extract);

}  // namespace roadcut::osm
