#pragma once

#include <cstdint>
#include <exception>
#include <filesystem>
#include <functional>
#include <map>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "osm_import/io/file.h"
#include "separator/support/large_arrays.h"

struct archive;

// Each of OSRM's files is a tar archive of raw structs. Beside an array NAME, the entry NAME.meta has its length.
namespace roadcut::osrm {

template <typename Values>
std::string_view bytes_of(const Values& values) {
    const std::span view(values);
    return {reinterpret_cast<const char*>(view.data()), view.size_bytes()};
}

/// Reads only the entries that are asked for. Every fault in the file is a FileError.
class ArchiveReader {
  public:
    explicit ArchiveReader(const std::filesystem::path& path);

    /// An entry that holds one value.
    template <typename Value>
    [[nodiscard]] Value value(const std::string& name) const {
        Value result{};
        require_size(name, 1, sizeof(Value));
        read(name, {reinterpret_cast<char*>(&result), sizeof(Value)});
        return result;
    }

    template <typename Value>
    [[nodiscard]] std::size_t length(const std::string& name) const {
        const auto count = value<std::uint64_t>(name + ".meta");
        require_size(name, count, sizeof(Value));
        return count;
    }

    template <typename Value>
    [[nodiscard]] std::vector<Value> array(const std::string& name) const {
        std::vector<Value> values = large_vector<Value>(length<Value>(name));
        read(name, {reinterpret_cast<char*>(values.data()), values.size() * sizeof(Value)});
        return values;
    }

    [[nodiscard]] std::uint64_t byte_count(const std::string& name) const { return entry(name).size; }
    /// Fills the buffer from the start of the entry, on all threads.
    void read(const std::string& name, std::span<char> buffer) const;

    [[nodiscard]] const std::filesystem::path& path() const { return path_; }
    [[noreturn]] void refuse_as_damaged(std::string_view cause) const;

  private:
    struct Entry {
        std::uint64_t offset;
        std::uint64_t size;
    };

    void list_entries();
    [[nodiscard]] const Entry& entry(const std::string& name) const;
    void require_size(const std::string& name, std::uint64_t count, std::size_t value_bytes) const;

    std::filesystem::path path_;
    File file_;
    std::map<std::string, Entry> entries_;
};

/// Writes GNU's tar format, the only one whose entries of 8 GiB and more all releases of OSRM read.
class ArchiveWriter {
  public:
    using Sink = std::function<void(std::string_view)>;

    explicit ArchiveWriter(Sink sink);
    ArchiveWriter(const ArchiveWriter&) = delete;
    ArchiveWriter& operator=(const ArchiveWriter&) = delete;
    ~ArchiveWriter();

    template <typename Value>
    void add_value(const std::string& name, const Value& value) {
        begin_entry(name, sizeof(Value));
        write(bytes_of(std::span(&value, 1)));
    }

    void add_length(const std::string& name, std::uint64_t length) { add_value(name + ".meta", length); }

    template <typename Values>
    void add_array(const std::string& name, const Values& values) {
        add_length(name, values.size());
        begin_entry(name, bytes_of(values).size());
        write(bytes_of(values));
    }

    /// The entry's bytes follow through write(), in any pieces.
    void begin_entry(const std::string& name, std::uint64_t byte_count);
    void write(std::string_view bytes);

    void finish();

  private:
    void check(bool succeeded) const;

    Sink sink_;
    /// What the sink threw, which cannot pass through libarchive.
    std::exception_ptr failure_;
    bool is_abandoned_ = false;
    std::unique_ptr<archive, int (*)(archive*)> archive_;
};

}  // namespace roadcut::osrm
