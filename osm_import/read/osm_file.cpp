#include "osm_import/read/osm_file.h"

#include <system_error>
#include <utility>

#include "osm_import/io/text.h"

namespace roadcut::osm {

OsmFile::OsmFile(std::filesystem::path file, FileRole role) : file_(std::move(file)) {
    if (file_.empty()) throw ImportError("the name of a file is empty; give the path of an OSM file");
    name_file_in_errors([&] {
        check_name();
        size_ = std::filesystem::file_size(file_);
        modified_ = std::filesystem::last_write_time(file_);
        reader_ = choose_reader(file_, role);
    });
}

void OsmFile::read(const Selection& selection, unsigned threads, const Monitor& monitor, const BatchHandler& on_batch) {
    Pass pass{file_, selection, threads, on_batch};
    pass.on_progress = [&](double share) { monitor.reached(share); };
    pass.warn = [&](const std::string& warning) { monitor.warn(file_.string() + ": " + warning); };
    name_file_in_errors([&] {
        try {
            reader_(pass, notes_);
        } catch (const DamagedFile&) {
            // A file that is replaced between two passes only looks damaged.
            check_unchanged();
            throw;
        }
        check_unchanged();
    });
}

void OsmFile::read_while(const Selection& selection, const std::function<bool(const ObjectBatch&)>& on_batch) {
    struct Enough : std::exception {};
    try {
        read(selection, 1, Monitor(), [&](const ObjectBatch& batch) {
            if (!on_batch(batch)) throw Enough();
        });
    } catch (const Enough&) {
        return;
    }
}

void OsmFile::read_header() {
    if (reader_ == read_opl) return;
    read_while(reader_ == read_pbf ? Selection() : Selection::everything(), [](const ObjectBatch&) { return false; });
}

void OsmFile::check_name() const {
    const std::string name = lower_case(file_.string());
    if (name.starts_with("file:") || (contains(name, "://") && name.find("://") + 1 == name.find('/'))) {
        throw UnusableFile("this is an address; download it and give the path of the file, or use 'url:' in a region");
    }
    std::error_code error;
    const std::filesystem::file_status status = std::filesystem::status(file_, error);
    throw_if_unreadable(file_, error);
    if (name != "-" && error) throw UnusableFile("cannot open: " + error.message() + "; check the path");
    if (std::filesystem::is_directory(status)) throw UnusableFile("this is a folder; give the path of an OSM file");
    if (name == "-" || !std::filesystem::is_regular_file(status)) {
        throw UnusableFile("an OSM file is read twice, so it cannot come from a pipe or a device; save it to a file");
    }
}

void OsmFile::check_unchanged() const {
    if (std::filesystem::file_size(file_) != size_ || std::filesystem::last_write_time(file_) != modified_) {
        throw UnusableFile("the file changed while it was read; run again once it is complete");
    }
}

void OsmFile::name_file_in_errors(const std::function<void()>& work) const {
    try {
        work();
    } catch (const InputError& error) {
        throw ImportError(file_.string() + ": " + error.what());
    } catch (const std::filesystem::filesystem_error& error) {
        throw_if_unreadable(file_, error.code());
        throw ImportError(file_.string() + ": cannot read: " + error.code().message());
    }
}

void ExtractFiles::read(const Selection& selection, const Monitor& monitor, const ExtractBatchHandler& on_batch) {
    double total = 0;
    for (const OsmFile& file : files_) total += static_cast<double>(file.size());
    double done = 0;
    for (std::size_t extract = 0; extract < files_.size(); ++extract) {
        const double before = std::exchange(done, done + static_cast<double>(files_[extract].size()));
        files_[extract].read(selection, threads_, monitor.part(before / total, done / total),
                             [&](const ObjectBatch& batch) { on_batch(extract, batch); });
    }
}

}  // namespace roadcut::osm
