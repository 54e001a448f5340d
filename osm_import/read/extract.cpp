#include "osm_import/read/extract.h"

#include <osmium/osm/object.hpp>
#include <system_error>

#include "osm_import/support/text.h"

namespace roadcut::osm {

Extract::Extract(std::filesystem::path file) : file_(std::move(file)) {
    if (file_.empty()) throw ImportError("the name of the extract is empty; give the path of an OSM file");
    name_file_in_errors([&] {
        check_name();
        size_ = std::filesystem::file_size(file_);
        modified_ = std::filesystem::last_write_time(file_);
        reader_ = choose_reader(file_);
    });
}

void Extract::read(ObjectKinds kinds, unsigned threads, const Monitor& monitor, const ObjectHandler& on_object) {
    Pass pass{file_, kinds, threads, {}, {}};
    pass.on_object = [&](const osmium::OSMObject& object) {
        newest_object_ = std::max<std::int64_t>(newest_object_, object.timestamp().seconds_since_epoch());
        on_object(object);
    };
    pass.on_progress = [&](std::uint64_t offset) {
        monitor.reached(static_cast<double>(offset) / static_cast<double>(size_));
    };
    name_file_in_errors([&] {
        reader_(pass, notes_);
        check_unchanged();
    });
}

std::optional<std::int64_t> Extract::timestamp() const {
    if (notes_.timestamp || newest_object_ == 0) return notes_.timestamp;
    return newest_object_;
}

void Extract::check_name() const {
    const std::string name = lower_case(file_.string());
    if (name.starts_with("file:") || (contains(name, "://") && name.find("://") + 1 == name.find('/'))) {
        throw UnusableFile("this is an address; download the extract and give the path of the file");
    }
    std::error_code error;
    const std::filesystem::file_status status = std::filesystem::status(file_, error);
    if (name != "-" && error) throw UnusableFile("cannot open: " + error.message() + "; check the path");
    if (std::filesystem::is_directory(status)) throw UnusableFile("this is a folder; give the path of an OSM file");
    if (name == "-" || !std::filesystem::is_regular_file(status)) {
        throw UnusableFile("an extract is read twice, so it cannot come from a pipe or a device; save it to a file");
    }
}

void Extract::check_unchanged() const {
    if (std::filesystem::file_size(file_) != size_ || std::filesystem::last_write_time(file_) != modified_) {
        throw UnusableFile("the file changed while it was read; run again once it is complete");
    }
}

void Extract::name_file_in_errors(const std::function<void()>& work) const {
    try {
        work();
    } catch (const ImportCancelled&) {
        throw;
    } catch (const std::bad_alloc&) {
        throw;
    } catch (const InputError& error) {
        throw ImportError(file_.string() + ": " + error.what());
    } catch (const std::system_error& error) {
        throw ImportError(file_.string() + ": " + error.what());
    } catch (const std::exception& error) {
        throw ImportError(file_.string() + ": damaged file: " + error.what() + "; download or export it again");
    }
}

}  // namespace roadcut::osm
