#include "pipeline/osrm/archive.h"

#include <gmock/gmock.h>

#include <numeric>

#include "pipeline/osrm/packed_array.h"
#include "separator/support/random.h"
#include "tests/support/osrm_ring.h"
#include "tests/support/temporary_folder.h"

namespace roadcut::testing {
namespace {

using osrm::ArchiveReader;
using osrm::ArchiveWriter;

TEST(OsrmArchive, GivesBackArraysOfAnyLength) {
    TemporaryFolder folder;
    std::vector<std::uint32_t> several_pieces(2'200'000);
    std::iota(several_pieces.begin(), several_pieces.end(), 0);
    {
        OsrmFile file(folder / "map", ".tar");
        file.add_array("/none", std::vector<double>());
        file.add_array("/many", several_pieces);
    }
    const ArchiveReader archive(folder / "map.tar");
    EXPECT_TRUE(archive.array<std::uint32_t>("/many") == several_pieces);
    EXPECT_TRUE(archive.array<double>("/none").empty());
    EXPECT_THROW(static_cast<void>(archive.array<std::uint64_t>("/many")), FileError);
    EXPECT_THROW(static_cast<void>(archive.array<char>("/absent")), FileError);
}

TEST(OsrmArchive, IsRefusedWhereverItIsCut) {
    TemporaryFolder folder;
    OsrmFile(folder / "map", ".tar").add_array("/values", std::vector<char>(700, 'x'));
    const std::string whole = file_bytes(folder / "map.tar");
    for (std::size_t size = 0; size < whole.size(); size += 64) {
        const std::filesystem::path cut = folder.write("cut.tar", whole.substr(0, size));
        EXPECT_THROW(static_cast<void>(ArchiveReader(cut).array<char>("/values")), FileError) << size;
    }
}

// Before 26.5, OSRM's reader knows no extended headers, and takes a size whose first bit is set for binary.
TEST(OsrmArchive, GivesAHugeEntryOneHeaderWithABinarySize) {
    std::string written;
    ArchiveWriter([&](std::string_view bytes) { written += bytes; }).begin_entry("/edges", 0x2'8000'0001);
    ASSERT_EQ(written.size(), 512U);
    EXPECT_STREQ(written.c_str(), "/edges");
    EXPECT_EQ(written.substr(124, 12), std::string("\x80\0\0\0\0\0\0\x02\x80\0\0\x01", 12));
    EXPECT_EQ(written[156], '0');
}

TEST(OsrmArchive, PassesOnWhyItCouldNotBeWritten) {
    ArchiveWriter archive([](std::string_view) { throw FileError("map.hsgr", "the disk is full"); });
    EXPECT_THROW(archive.add_length("/edges", 1), FileError);
}

TEST(PackedArray, ReadsAndSetsValuesAcrossTheEndsOfWords) {
    TemporaryFolder folder;
    Random random(1);
    for (const unsigned bits : {22U, 34U, 40U}) {
        std::vector<std::uint64_t> values(200);
        for (std::uint64_t& value : values) value = random.next() >> (64 - bits);
        OsrmFile(folder / "map", ".tar").add_packed("/values", bits, values);
        osrm::PackedArray packed(ArchiveReader(folder / "map.tar"), "/values", bits);
        for (std::size_t i = 0; i < values.size(); i += 3) packed.set(i, values[i] = random.next() >> (64 - bits));
        ASSERT_EQ(packed.size(), values.size());
        for (std::size_t i = 0; i < values.size(); ++i) EXPECT_EQ(packed[i], values[i]) << bits << " bits, at " << i;
    }
}

}  // namespace
}  // namespace roadcut::testing
