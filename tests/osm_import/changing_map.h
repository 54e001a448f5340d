#pragma once

#include <functional>
#include <string>
#include <vector>

#include "tests/osm_import/map_files.h"
#include "tests/osm_import/small_map.h"

namespace roadcut::testing {

/// An extract and its change files in a folder of their own, all given in OPL, where "dD" marks a deletion.
class ChangingMap {
  public:
    explicit ChangingMap(const std::string& opl, const std::string& format = "pbf") { add_extract(opl, format); }

    void add_extract(const std::string& opl, const std::string& format = "pbf") {
        const osm::ChangeFile file = write(opl, format);
        options.extracts.push_back(file.file);
        options.changes.emplace_back();
        extract_ids_.push_back(file.content_id);
    }

    void add_change(const std::string& opl, std::size_t extract = 0) {
        options.changes[extract].files.push_back(write(opl, "osc"));
    }

    /// For what OPL cannot say: the content of an <osmChange> element.
    void add_edit(const std::string& xml, std::size_t extract = 0) {
        options.changes[extract].files.push_back(write_bytes("<osmChange>" + xml + "</osmChange>"));
    }

    [[nodiscard]] std::filesystem::path state_folder() const { return folder_ / "state"; }

    [[nodiscard]] osm::ImportOptions with_state() const {
        osm::ImportOptions stored = options;
        stored.state = {state_folder(), extract_ids_};
        return stored;
    }

    /// Each extract is replaced by one that includes its changes.
    [[nodiscard]] osm::ImportOptions folded() const {
        osm::ImportOptions plain;
        for (std::size_t i = 0; i < options.extracts.size(); ++i) {
            plain.extracts.push_back(folder_ / ("folded-" + std::to_string(i)));
            osm::fold_changes(options.extracts[i], options.changes[i].files, {}, plain.extracts.back());
        }
        return plain;
    }

    osm::ImportOptions options;

  private:
    osm::ChangeFile write(const std::string& opl, const std::string& format) {
        return write_bytes(format == "opl" ? opl : recoded(folder_.write("source.opl", opl), format));
    }

    osm::ChangeFile write_bytes(const std::string& bytes) {
        return {folder_.write(std::to_string(++files_), bytes), std::to_string(std::hash<std::string>()(bytes))};
    }

    TemporaryFolder folder_;
    std::vector<std::string> extract_ids_;
    int files_ = 0;
};

}  // namespace roadcut::testing
