#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "osm_import/common/options.h"
#include "osm_import/io/errors.h"
#include "osm_import/read/pbf/block_summary.h"
#include "osm_import/read/selection.h"
#include "osm_import/read/values.h"

namespace roadcut::osm {

/// One reading of a file.
struct Pass {
    std::filesystem::path file;
    Selection selection;
    /// With one thread, the batches of each kind come in the order of the file.
    unsigned threads = 1;
    BatchHandler on_batch;
    /// Now and then gets the finished share of the pass, on the calling thread.
    std::function<void(double)> on_progress = [](double) {};
    std::function<void(const std::string&)> warn = [](const std::string&) {};
};

/// What the passes so far have learnt about a file, and later passes use.
struct FileNotes {
    MapHeader header;
    /// Of a PBF. The stored state leaves it out.
    std::string writing_program;
    /// A reader may leave it out if the header has a timestamp.
    Timestamp newest_object = 0;
    /// Set by a pass that needs ways by their keys. If the ids ascend, no way is there twice.
    bool way_ids_ascend = false;
    /// Once it is known that ways carry no locations, a pass for nodes may skip them.
    bool ways_lack_locations = false;
    /// Of a PBF, all that hold objects.
    std::vector<PbfBlock> blocks;
};

/// A pass that needs no nodes presumes that they come first in a PBF, and skips those blocks unopened. This is thrown
/// when a later pass opens one and finds other objects. The notes then make up for it, so only start the passes anew.
struct UnexpectedOrder : std::exception {};

[[noreturn]] inline void refuse_history_file() {
    throw UnusableFile("this is a history file, not a map; take one moment out of it with `osmium time-filter`");
}

[[noreturn]] inline void refuse_change_file() {
    throw UnusableFile(
        "this is a change file, not a map; name an extract, and give this file with --changes or 'changes:', or apply "
        "it with `osmium apply-changes`");
}

// All throw InputError.
void read_pbf(const Pass& pass, FileNotes& notes);
void read_xml(const Pass& pass, FileNotes& notes);
void read_opl(const Pass& pass, FileNotes& notes);
void read_o5m(const Pass& pass, FileNotes& notes);
/// What a <delete> element holds comes as deleted objects.
void read_change_xml(const Pass& pass, FileNotes& notes);

using Reader = void (*)(const Pass&, FileNotes&);

enum class FileRole : std::uint8_t { kExtract, kChanges };

/// The reader for a file's content, whatever its suffix. Throws UnusableFile if there is none, or if the name of an
/// extract marks a history or change file, whose content may look like a map.
Reader choose_reader(const std::filesystem::path& file, FileRole role);

}  // namespace roadcut::osm
