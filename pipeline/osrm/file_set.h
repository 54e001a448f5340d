#pragma once

#include <array>
#include <filesystem>
#include <string_view>

#include "pipeline/osrm/archive.h"
#include "pipeline/osrm/release.h"

namespace roadcut::osrm {

/// What follows BASE in the names of the files.
namespace suffix {
inline constexpr std::string_view kTurns = ".osrm.ebg";
inline constexpr std::string_view kNodes = ".osrm.ebg_nodes";
inline constexpr std::string_view kNodeCosts = ".osrm.enw";
inline constexpr std::string_view kProperties = ".osrm.properties";
inline constexpr std::string_view kPoints = ".osrm.nbg_nodes";
inline constexpr std::string_view kSegments = ".osrm.geometry";
inline constexpr std::string_view kWeightPenalties = ".osrm.turn_weight_penalties";
inline constexpr std::string_view kDurationPenalties = ".osrm.turn_duration_penalties";
inline constexpr std::string_view kTurnPoints = ".osrm.turn_penalties_index";
inline constexpr std::string_view kGuidance = ".osrm.edges";
inline constexpr std::string_view kConditions = ".osrm.restrictions";
inline constexpr std::string_view kPartition = ".osrm.partition";
inline constexpr std::string_view kHierarchy = ".osrm.hsgr";
inline constexpr std::string_view kSourceNames = ".osrm.datasource_names";

inline constexpr std::string_view kOrder = ".osrm.roadcut_order";
inline constexpr std::string_view kOriginalSegments = ".osrm.roadcut_segments";
inline constexpr std::string_view kOriginalPenalties = ".osrm.roadcut_penalties";
inline constexpr std::string_view kLock = ".osrm.roadcut_lock";

inline constexpr std::array kRequired{kTurns,    kNodes,           kNodeCosts,         kProperties, kPoints,
                                      kSegments, kWeightPenalties, kDurationPenalties, kTurnPoints};
inline constexpr std::array kOptional{kGuidance, kConditions,       kPartition,
                                      kOrder,    kOriginalSegments, kOriginalPenalties};
inline constexpr std::array kWritten{kSegments,    kWeightPenalties, kDurationPenalties, kHierarchy,
                                     kSourceNames, kOrder,           kOriginalSegments,  kOriginalPenalties};
}  // namespace suffix

/// The file BASE + suffix. As for OSRM's tools, `base` may end in .osrm or in the extension of the extract.
std::filesystem::path file_of(const std::filesystem::path& base, std::string_view suffix);

/// The files that one run of osrm-extract wrote.
class FileSet {
  public:
    /// Throws a RunError if one is missing, or if their release is not known.
    explicit FileSet(std::filesystem::path base);

    [[nodiscard]] std::filesystem::path path(std::string_view suffix) const { return file_of(base_, suffix); }
    [[nodiscard]] bool has(std::string_view suffix) const { return std::filesystem::exists(path(suffix)); }
    /// Refuses a file of another release.
    [[nodiscard]] ArchiveReader open(std::string_view suffix) const;

    [[nodiscard]] const Fingerprint& fingerprint() const { return fingerprint_; }
    [[nodiscard]] const Release& release() const { return release_; }

    /// `difference` is as in "the number of nodes".
    void require_agreement(bool agree, std::string_view suffix, std::string_view other_suffix,
                           std::string_view difference) const {
        if (!agree) refuse_mixture(suffix, other_suffix, difference);
    }

  private:
    [[noreturn]] void refuse_mixture(std::string_view suffix, std::string_view other_suffix,
                                     std::string_view difference) const;

    std::filesystem::path base_;
    Fingerprint fingerprint_{};
    Release release_{};
};

}  // namespace roadcut::osrm
