// Damages a small extraction that has had an update, and updates it again from any text. That must succeed, or refuse
// a file by name. The input is a list of edits, a form feed, the speeds, a form feed, and the turn penalties.

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <utility>
#include <vector>

#include "pipeline/osrm/contract.h"
#include "tests/support/osrm_ring.h"
#include "tests/support/temporary_folder.h"

namespace roadcut::testing {
namespace {

/// Which file; which of its blocks; where in that; and the bits to flip there, or 0 to end the file there.
constexpr std::size_t kEditBytes = 4;
constexpr std::size_t kTarBlockBytes = 512;

std::string_view take_piece(std::string_view& input) {
    const std::string_view piece = input.substr(0, input.find('\f'));
    input.remove_prefix(std::min(piece.size() + 1, input.size()));
    return piece;
}

class FuzzedMap {
  public:
    FuzzedMap() {
        terminal_.set_quiet(true);
        terminal_.hide_warnings();
        write_osrm_ring(base_, 70);
        update("100,101,36\n", "100,101,102,9\n");
        const auto remember = [&](std::string_view suffix) {
            const std::filesystem::path file = osrm::file_of(base_, suffix);
            if (exists(file)) sound_files_.emplace_back(file, file_bytes(file));
        };
        std::ranges::for_each(osrm::suffix::kRequired, remember);
        std::ranges::for_each(osrm::suffix::kOptional, remember);
    }

    void fuzz(std::string_view input) {
        write_edited_files(take_piece(input));
        const std::string_view speeds = take_piece(input);
        try {
            update(speeds, input);
        } catch (const RunError& error) {
            if (std::string_view(error.what()).starts_with(folder_.path().string())) return;
            std::fprintf(stderr, "a refusal names no file: %s\n", error.what());
            std::abort();
        }
    }

  private:
    void write_edited_files(std::string_view edits) {
        auto files = sound_files_;
        for (; edits.size() >= kEditBytes; edits.remove_prefix(kEditBytes)) {
            const auto number = [&](std::size_t i) -> std::size_t { return static_cast<unsigned char>(edits[i]); };
            std::string& bytes = files[number(0) % files.size()].second;
            if (bytes.empty()) continue;
            const std::size_t offset = (number(1) * kTarBlockBytes + number(2)) % bytes.size();
            bytes[offset] = static_cast<char>(bytes[offset] ^ edits[3]);
            if (edits[3] == 0) bytes.resize(offset);
        }
        for (const auto& [file, bytes] : files) folder_.write(file, bytes);
    }

    void update(std::string_view speeds, std::string_view penalties) {
        osrm::contract({base_, {}, {folder_.write("speeds", speeds)}, {folder_.write("penalties", penalties)}},
                       terminal_);
    }

    TemporaryFolder folder_;
    std::filesystem::path base_ = folder_ / "map.osrm";
    Terminal terminal_;
    std::vector<std::pair<std::filesystem::path, std::string>> sound_files_;
};

}  // namespace
}  // namespace roadcut::testing

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    static roadcut::testing::FuzzedMap map;
    map.fuzz({reinterpret_cast<const char*>(data), size});
    return 0;
}
