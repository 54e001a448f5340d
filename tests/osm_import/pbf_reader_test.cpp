#include <gmock/gmock.h>
#include <zlib.h>

#include <mutex>
#include <protozero/pbf_writer.hpp>
#include <set>
#include <string>
#include <vector>

#include "osm_import/read/osm_file.h"
#include "osm_import/read/pbf/blob.h"
#include "osm_import/read/pbf/block_decoder.h"
#include "osm_import/read/pbf/format.h"
#include "osm_import/synthetic/synthetic_map.h"
#include "tests/osm_import/map_files.h"
#include "tests/osm_import/small_map.h"
#include "tests/support/shared_data.h"

namespace roadcut::testing {
namespace {

using namespace std::string_literals;
using ::testing::AllOf;
using ::testing::HasSubstr;
using ::testing::Not;

// Protobuf messages are their fields in a row, so these can be joined with +.

std::string number_field(unsigned field, std::int64_t number) {
    std::string bytes;
    protozero::pbf_writer(bytes).add_int64(field, number);
    return bytes;
}

std::string bytes_field(unsigned field, const std::string& content) {
    std::string bytes;
    protozero::pbf_writer(bytes).add_bytes(field, content);
    return bytes;
}

std::string framed(const std::string& type, const std::string& blob) {
    const std::string header = bytes_field(1, type) + number_field(3, std::ssize(blob));
    return "\0\0\0"s + static_cast<char>(header.size()) + header + blob;
}

std::string pbf_header(const std::string& more_fields = {}) {
    return framed("OSMHeader", bytes_field(1, bytes_field(4, "OsmSchema-V0.6") + more_fields));
}

std::string pbf_with(const std::string& block) { return pbf_header() + framed("OSMData", bytes_field(1, block)); }

std::string zlib_stream(const std::string& bytes) {
    uLongf size = compressBound(bytes.size());
    std::string packed(size, '\0');
    compress(reinterpret_cast<Bytef*>(packed.data()), &size, reinterpret_cast<const Bytef*>(bytes.data()),
             bytes.size());
    return packed.substr(0, size);
}

/// A frame that states a size below 256, with one last block that is stored as it is.
std::string zstd_frame(const std::string& bytes) {
    const std::size_t block_header = bytes.size() << 3U | 1U;
    return "\x28\xb5\x2f\xfd\x20"s + static_cast<char>(bytes.size()) + static_cast<char>(block_header) +
           static_cast<char>(block_header >> 8U) + '\0' + bytes;
}

/// The block of kBlockAsOpl, in one of the spellings that the format allows. Signed numbers are zigzag-coded: 2 is +1.
struct SampleBlock {
    /// How many numbers of a repeated field go into one packed part; with 0 they are not packed.
    std::size_t part_size = 100;
    std::string name = "Main Street";
    /// In steps of the granularity.
    std::int64_t spacing = 100'000;
    std::string dense_info;
    std::string more_of_way;

    [[nodiscard]] std::string list(unsigned field, const std::vector<std::int64_t>& numbers) const {
        std::string bytes;
        protozero::pbf_writer fields(bytes);
        for (auto next = numbers.begin(); next != numbers.end();) {
            const auto end = next + std::min<std::ptrdiff_t>(part_size, numbers.end() - next);
            part_size == 0 ? fields.add_int64(field, *next++)
                           : fields.add_packed_int64(field, std::exchange(next, end), end);
        }
        return bytes;
    }

    [[nodiscard]] std::string bytes() const {
        std::string strings;
        for (const std::string& text : Texts{"", "highway", "primary", "name", name, "barrier", "bollard", "type",
                                             "restriction", "no_u_turn", "from", "via", "to"}) {
            strings += bytes_field(1, text);
        }
        const std::string nodes = list(1, {2, 2, 2, 2}) + bytes_field(5, dense_info) + list(8, {0, 0, 0, 0}) +
                                  list(9, std::vector(4, 2 * spacing)) + list(10, {0, 0, 5, 6, 0, 0});
        const std::string tags = list(2, {3, 1}) + list(3, {4, 2});
        const std::string relation = number_field(1, 1) + list(2, {7, 8}) + list(3, {8, 9}) + list(8, {10, 11, 12}) +
                                     list(9, {2, 2, 1}) + list(10, {1, 0, 1});
        return bytes_field(2, bytes_field(2, nodes)) +
               bytes_field(2, bytes_field(3, number_field(1, 1) + tags + list(8, {2, 2}) + more_of_way) +
                                  bytes_field(3, list(8, {4, 2, 2}) + tags + number_field(1, 2))) +
               bytes_field(2, bytes_field(4, relation)) + bytes_field(1, strings);
    }
};

const std::string kBlockAsOpl =
    "n1 x0.01 y0\nn2 x0.02 y0\nn3 Tbarrier=bollard x0.03 y0\nn4 x0.04 y0\n"
    "w1 Thighway=primary Nn1,n2\nw2 Thighway=primary Nn2,n3,n4\n"
    "r1 Ttype=restriction,restriction=no_u_turn Mw1@from,n2@via,w1@to\n";

void expect_sample_block(const std::string& file) {
    const osm::RoadNetwork network = import_map(file).network;
    EXPECT_EQ(network, import_map(kBlockAsOpl).network);
    EXPECT_EQ(turns_of(network), Texts{"1>2>1"});
    EXPECT_EQ(network.osm_node_id, (std::vector<osm::OsmId>{1, 2, 3, 3, 4}));
}

TEST(PbfReader, NumbersOfEveryLengthAreDecoded) {
    std::vector<std::uint64_t> numbers;
    for (unsigned bits = 0; bits < 64; ++bits)
        numbers.insert(numbers.end(), {~0ULL >> bits, 1ULL << bits, 0xdead'beef'1234'5678 >> bits});
    std::string packed;
    for (const std::uint64_t number : numbers) protozero::write_varint(std::back_inserter(packed), number);
    const char* next = packed.data();
    for (const std::uint64_t number : numbers)
        ASSERT_EQ(osm::pbf::take_varint(next, packed.data() + packed.size()), number);
}

TEST(PbfReader, RepeatedFieldsMayBePackedInPartsOrNotAtAll) {
    for (const std::size_t part_size : {0U, 1U, 2U, 100U})
        expect_sample_block(pbf_with(SampleBlock{part_size}.bytes()));
}

TEST(PbfReader, LongTagsUnknownFieldsAndAnotherGridAreRead) {
    expect_sample_block(pbf_with(SampleBlock{.name = std::string(70'000, 'x')}.bytes()));
    expect_sample_block(pbf_with(SampleBlock{.more_of_way = bytes_field(99, "later")}.bytes() + number_field(77, 1)));
    expect_sample_block(pbf_with(SampleBlock{.spacing = 10}.bytes() + number_field(17, 1'000'000)));
    const osm::RoadNetwork shifted =
        import_map(pbf_with(SampleBlock().bytes() + number_field(19, -2'000'000'000) + number_field(20, 1'000'000'000)))
            .network;
    EXPECT_EQ(shifted.latitude[0], -2.0F);
    EXPECT_EQ(shifted.longitude[0], 1.01F);
}

TEST(PbfReader, BlobsMayUseZstdAndNeedNotStateTheirSize) {
    const std::string block = SampleBlock().bytes();
    ASSERT_LT(block.size(), 256U);
    for (const std::string& size : {number_field(2, std::ssize(block)), ""s}) {
        expect_sample_block(pbf_header() + framed("OSMData", size + bytes_field(3, zlib_stream(block))));
        expect_sample_block(pbf_header() + framed("OSMData", bytes_field(7, zstd_frame(block)) + size));
    }
}

TEST(PbfReader, ABlockOfAnUnknownTypeIsSkippedWithOneWarning) {
    Texts warnings;
    osm::ImportOptions options;
    options.warn = [&](const std::string& warning) { warnings.push_back(warning); };
    const std::string index = framed("SpatialIndex", "no blob at all");
    const std::string file = index + pbf_with(SampleBlock().bytes()) + index;
    expect_sample_block(file);
    import_map(file, built_in("car"), options);
    EXPECT_THAT(warnings, ::testing::ElementsAre(AllOf(HasSubstr("/map: "), HasSubstr("'SpatialIndex' are skipped"))));
    EXPECT_THAT(refusal_of_map(file.substr(0, file.size() - 1)), HasSubstr("cut short"));
    EXPECT_THAT(refusal_of_map(file + framed("OSMDada", "")), HasSubstr("garbled type"));
}

TEST(PbfReader, WhatIsValidButUnsupportedIsRefusedByNameAndNotCalledDamaged) {
    const auto with_blob = [](const std::string& blob) { return pbf_header() + framed("OSMData", blob); };
    for (const auto& [file, name] : std::vector<std::pair<std::string, std::string>>{
             {pbf_header(bytes_field(4, "Areas-V2")), "feature 'Areas-V2' is not supported"},
             {with_blob(bytes_field(4, "data")), "lzma are not supported"},
             {with_blob(bytes_field(5, "data")), "bzip2 are not supported"},
             {with_blob(bytes_field(8, "data")), "method 8 are not supported"},
             {with_blob(number_field(2, 1 << 30) + bytes_field(3, "data")), "limit of 32 MiB"}}) {
        EXPECT_THAT(refusal_of_map(file), AllOf(HasSubstr(name), Not(HasSubstr("damaged"))));
    }
    expect_sample_block(pbf_header(bytes_field(5, "Areas-V2")) +
                        framed("OSMData", bytes_field(1, SampleBlock().bytes())));
}

TEST(PbfReader, WhatWouldLoseAPartInSilenceIsDamage) {
    const std::string block = SampleBlock().bytes();
    for (const std::string& file :
         {pbf_with(SampleBlock{.more_of_way = number_field(2, 3)}.bytes()),
          pbf_with(SampleBlock{.more_of_way = number_field(2, 99) + number_field(3, 1)}.bytes()),
          pbf_with(SampleBlock{.dense_info = number_field(1, 1)}.bytes()), pbf_with(block + number_field(2, 1)),
          pbf_with(block + bytes_field(2, bytes_field(3, number_field(8, 2)))),
          pbf_header() + framed("OSMData", bytes_field(3, zlib_stream(block) + zlib_stream(block))),
          pbf_header() + framed("OSMData", number_field(2, 9999) + bytes_field(3, zlib_stream(block)))}) {
        EXPECT_THAT(refusal_of_map(file), HasSubstr("damaged file: a PBF block"));
    }
}

TEST(PbfReader, OnlyAPlausibleTimeDatesTheMap) {
    const auto dated = [](std::int64_t seconds) {
        const std::string info = number_field(1, -1) + number_field(2, seconds);
        return SampleBlock{.more_of_way = bytes_field(4, info)}.bytes();
    };
    EXPECT_EQ(import_map(pbf_with(dated(1'700'000'000))).account.map_timestamp, 1'700'000'000);
    EXPECT_EQ(import_map(pbf_with(dated(1000) + number_field(18, 60'000))).account.map_timestamp, 60'000);
    for (const std::int64_t unknown : {-1LL, 0LL, 0xffff'ffffLL}) {
        const std::string file =
            pbf_header(number_field(32, unknown)) + framed("OSMData", bytes_field(1, dated(unknown)));
        EXPECT_EQ(import_map(file).account.map_timestamp, std::nullopt) << unknown;
    }
}

TEST(PbfReader, TheHeaderTellsTheStateOfReplication) {
    TemporaryFolder folder;
    const std::string file =
        pbf_header(number_field(32, 1'700'000'000) + number_field(33, 42) + bytes_field(34, "base")) +
        framed("OSMData", bytes_field(1, SampleBlock().bytes()));
    EXPECT_EQ(osm::read_header(folder.write("a", file)), (osm::MapHeader{1'700'000'000, 42, "base"}));
    EXPECT_TRUE(import_map(file).account.map_timestamp_is_stated);
    EXPECT_EQ(osm::read_header(folder.write("joined", file + file)), (osm::MapHeader{1'700'000'000, {}, {}}));
    EXPECT_EQ(osm::read_header(folder.write("b", kBlockAsOpl)), osm::MapHeader());
    EXPECT_THROW(osm::read_header(folder.write("cut", file.substr(0, file.size() - 1))), osm::ImportError);
    EXPECT_NO_THROW(osm::verify_extract(folder / "a"));
    EXPECT_THROW(osm::verify_extract(folder.write("bad", pbf_with("\xff"))), osm::ImportError);
}

TEST(PbfReader, WaysAreFoundInWhicheverBlockTheyAre) {
    TemporaryFolder folder;
    const std::string road = "w1 Thighway=motorway Nn1,n9\n";
    const osm::RoadNetwork expected = import_map(nodes_in_a_row(1, 9) + road).network;
    for (int position = 0; position <= 9; ++position) {
        std::string file = pbf_header();
        for (int block = 0; block <= 9; ++block) {
            const int node = block < position ? block + 1 : block;
            const std::string part =
                recoded(folder.write("part.opl", block == position ? road : nodes_in_a_row(node, node)), "pbf");
            file += part.substr(part.find("\x0a\x07OSMData") - 4);
        }
        EXPECT_EQ(import_map(file).network, expected) << position;
        osm::ImportOptions stored;
        stored.state = {folder / "state", {std::to_string(position)}};
        for (int night = 0; night < 2; ++night) EXPECT_EQ(import_map(file, built_in("car"), stored).network, expected);
    }
}

TEST(PbfReader, AgreesWithLibosmiumOnAGeneratedMap) {
    TemporaryFolder folder;
    const std::filesystem::path map = folder.write("map.osm.pbf", osm::synthetic_pbf({1000, 1}));
    for (const std::string format : {"pbf", "pbf,pbf_dense_nodes=false,pbf_compression=lz4", "xml"}) {
        const std::filesystem::path file = folder.write("recoded", recoded(map, format));
        const FileDigest digest = digest_by_our_reader(file);
        EXPECT_GT(digest.objects[0].size(), 1000U);
        EXPECT_TRUE(digest == digest_by_libosmium(file)) << format;
    }
}

std::string repeated_bytes(const std::string& bytes, std::size_t count) {
    std::string all;
    for (std::size_t i = 0; i < count; ++i) all += bytes;
    return all;
}

/// One block with more nodes, tags, refs and members than fit a batch. Its tags and roles go round the strings.
std::string crowded_block(std::int64_t string_count) {
    const SampleBlock packed{.part_size = 1'000'000};
    std::string strings = bytes_field(1, "");
    for (std::int64_t i = 1; i < string_count; ++i) strings += bytes_field(1, std::to_string(i));
    std::int64_t used = 0;
    const auto texts = [&](std::size_t count) {
        std::vector<std::int64_t> numbers(count);
        for (std::int64_t& number : numbers) number = 1 + used++ * 7 % (string_count - 1);
        return numbers;
    };
    const auto steps = [](unsigned field, std::size_t count) { return bytes_field(field, std::string(count, 2)); };

    constexpr std::size_t kNodes = 70'000;
    std::vector<std::int64_t> node_tags = texts(3 * kNodes);
    for (std::size_t i = 0; i < kNodes; ++i) node_tags[3 * i + 2] = 0;
    const std::string nodes = steps(1, kNodes) + steps(8, kNodes) + steps(9, kNodes) + packed.list(10, node_tags);
    std::string ways;
    std::string relations;
    for (std::int64_t id = 1; id <= 600; ++id) {
        ways += bytes_field(
            3, number_field(1, id) + packed.list(2, texts(200)) + packed.list(3, texts(200)) + steps(8, 800));
        relations +=
            bytes_field(4, number_field(1, id) + packed.list(8, texts(1000)) + steps(9, 1000) + steps(10, 1000));
    }
    return bytes_field(1, strings) + bytes_field(2, bytes_field(2, nodes)) + bytes_field(2, ways) +
           bytes_field(2, relations);
}

TEST(PbfReader, ACrowdedBlockComesWholeButInBatchesOfBoundedSize) {
    using osm::pbf::BlockDecoder;
    TemporaryFolder folder;
    for (const std::int64_t string_count : {1000, 250'000}) {
        const std::string block = crowded_block(string_count);
        const std::filesystem::path file = folder.write("map.osm.pbf", pbf_with(block));
        EXPECT_TRUE(digest_by_our_reader(file) == digest_by_libosmium(file)) << string_count;

        constexpr std::size_t kLargestObject = 1000;
        osm::ByKind<std::size_t> objects{};
        BlockDecoder().decode(block, osm::Selection::everything(), {}, [&](const osm::ObjectBatch& batch) {
            objects[batch.kind] += batch.objects.size();
            EXPECT_LE(batch.objects.size(), BlockDecoder::kMostObjects);
            EXPECT_LT(batch.tags.size() + batch.refs.size(), BlockDecoder::kMostParts + kLargestObject);
            EXPECT_LT(batch.strings.size(), osm::pbf::BlockStrings::kMostInBatch + kLargestObject);
        });
        EXPECT_EQ(objects, (osm::ByKind<std::size_t>{70'000, 600, 600}));
    }
}

TEST(PbfReader, LocationsOnOneLongWayComeInBatchesOfBoundedSize) {
    const std::string steps(70'000, 2);
    const std::string way = number_field(1, 1) + bytes_field(8, steps) + bytes_field(9, steps) + bytes_field(10, steps);
    std::int32_t nodes = 0;
    osm::pbf::BlockDecoder().decode(bytes_field(2, bytes_field(3, way)), {.all = {true, false, false}}, {},
                                    [&](const osm::ObjectBatch& batch) {
                                        EXPECT_LE(batch.objects.size(), osm::pbf::BlockDecoder::kMostObjects);
                                        for (const osm::Object& node : batch.objects)
                                            ASSERT_EQ(node.position.x, ++nodes);
                                    });
    EXPECT_EQ(nodes, 70'000);
}

TEST(PbfReader, AnObjectPastTheLimitIsRefused) {
    const auto decode_way_of = [](std::size_t nodes) {
        const std::string way = number_field(1, 1) + bytes_field(8, std::string(nodes, 2));
        osm::pbf::BlockDecoder().decode(bytes_field(2, bytes_field(3, way)), osm::Selection::everything(), {},
                                        [](const osm::ObjectBatch&) {});
    };
    EXPECT_NO_THROW(decode_way_of(1'000'000));
    EXPECT_THROW(decode_way_of(1'000'001), UnusableFile);
}

TEST(PbfReader, RoadsAreFoundInALargeStringTable) {
    const std::string more_strings = bytes_field(1, repeated_bytes(bytes_field(1, ""), 200'000));
    expect_sample_block(pbf_with(SampleBlock().bytes() + more_strings));
}

TEST(PbfReader, ManyThreadsShareTwoWorkspacesForLargeBlocks) {
    TemporaryFolder folder;
    const std::string block =
        osm::pbf::framed_block("OSMData", SampleBlock().bytes() + bytes_field(99, std::string(22 << 20, 'x')));
    std::mutex mutex;
    std::set<const osm::Object*> arrays;
    std::size_t ways = 0;
    const auto read = [&](const std::string& blocks) {
        osm::OsmFile(folder.write("map", pbf_header() + blocks))
            .read(osm::Selection::everything(), 8, osm::Monitor(), [&](const osm::ObjectBatch& batch) {
                if (batch.kind != osm::kWays) return;
                const std::scoped_lock lock(mutex);
                arrays.insert(batch.objects.data());
                ways += batch.objects.size();
            });
    };
    read(repeated_bytes(block, 8));
    EXPECT_EQ(ways, 16U);
    EXPECT_LE(arrays.size(), 2U);

    const std::string damaged = framed("OSMData", number_field(2, 22 << 20) + bytes_field(3, "no zlib"));
    EXPECT_THROW(read(block + repeated_bytes(damaged, 7)), osm::ImportError);
}

TEST(RealMaps, OurReadersAgreeWithLibosmiumOnEveryObject) {
    SKIP_WITHOUT_SHARED_DATA();
    std::vector<std::filesystem::path> files(std::filesystem::directory_iterator(shared_data("osm")), {});
    ASSERT_FALSE(files.empty());
    for (const std::string encoding : {"lz4", "nocompression", "nodense", "nometadata"}) {
        files.push_back(shared_data("formats/harrisburg-" + encoding + ".osm.pbf"));
    }
    for (const std::string town : {"albany", "monaco"})
        files.push_back(shared_data("nights") / town / (town + ".osm.pbf"));
    for (const std::filesystem::path& file : files) {
        EXPECT_TRUE(digest_by_our_reader(file) == digest_by_libosmium(file)) << file;
    }
}

}  // namespace
}  // namespace roadcut::testing
