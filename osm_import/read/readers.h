#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <optional>
#include <osmium/osm/entity_bits.hpp>
#include <stdexcept>
#include <vector>

#include "osm_import/input/input_error.h"

namespace osmium {
class OSMObject;
}

namespace roadcut::osm {

/// Some of nodes, ways and relations.
using ObjectKinds = osmium::osm_entity_bits::type;
using ObjectHandler = std::function<void(const osmium::OSMObject&)>;

/// One reading of a file, from its start to its end.
struct Pass {
    std::filesystem::path file;
    ObjectKinds kinds = osmium::osm_entity_bits::nwr;
    unsigned threads = 1;
    /// Gets the objects of those kinds, on the calling thread.
    ObjectHandler on_object;
    /// Now and then gets the number of the file's bytes that have been read.
    std::function<void(std::uint64_t)> on_progress;
};

/// What a pass learns about a file, and a later pass may use.
struct FileNotes {
    /// The state of the map according to the header, in seconds since 1970.
    std::optional<std::int64_t> timestamp;
    /// What each block of a PBF holds, so that a later pass need not unpack them all.
    std::vector<ObjectKinds> block_kinds;
};

[[noreturn]] inline void refuse_history_file() {
    throw UnusableFile("this is a history file, not a map; take one moment out of it with `osmium time-filter`");
}

[[noreturn]] inline void refuse_change_file() {
    throw UnusableFile("this is a change file, not a map; apply it to an extract with `osmium apply-changes`");
}

// Any other exception from these means that the file is damaged.
void read_pbf(const Pass& pass, FileNotes& notes);
void read_xml(const Pass& pass, FileNotes& notes);
void read_opl(const Pass& pass, FileNotes& notes);
void read_o5m(const Pass& pass, FileNotes& notes);

using Reader = void (*)(const Pass&, FileNotes&);

/// The reader for a file's content, whatever its suffix. Throws UnusableFile if there is none, or if the name marks
/// a history or change file, whose content may look like a map.
Reader choose_reader(const std::filesystem::path& file);

}  // namespace roadcut::osm
