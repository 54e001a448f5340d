#include <gmock/gmock.h>

#include <string>
#include <vector>

#include "osm_import/io/errors.h"
#include "osm_import/io/signature.h"
#include "osm_import/io/text_stream.h"
#include "osm_import/read/map_format.h"
#include "tests/osm_import/map_files.h"
#include "tests/support/temporary_folder.h"

namespace roadcut::testing {
namespace {

using namespace std::string_literals;
using ::testing::HasSubstr;
using ::testing::ThrowsMessage;

std::string text_in(const std::string& file, StrayBytes stray_bytes = StrayBytes::kLatin1) {
    ByteStream bytes(ByteStream::InMemory{file});
    return TextStream(bytes, stray_bytes).read_rest(kMebibyte);
}

std::vector<std::string> lines_in(const std::string& file, std::size_t limit = kMaxLineBytes) {
    ByteStream bytes(ByteStream::InMemory{file});
    TextStream text(bytes);
    LineReader reader(text, limit);
    std::vector<std::string> lines;
    while (const auto line = reader.next()) {
        EXPECT_EQ(*(line->data() + line->size()), '\n');
        lines.emplace_back(*line);
    }
    return lines;
}

TEST(InputLayer, PackedStreamsAreReadWholeWithZerosBetweenAndAfter) {
    for (const auto pack : {gzipped, bzipped}) {
        EXPECT_EQ(text_in(pack("one ") + pack("") + "\0\0"s + pack("two") + std::string(200'000, '\0')), "one two");
        EXPECT_EQ(text_in(gzipped(pack("twice"))), "twice");
    }
    EXPECT_EQ(text_in("BZh is a word"), "BZh is a word");
    EXPECT_THAT([] { text_in(gzipped(gzipped(gzipped(gzipped("deep"))))); },
                ThrowsMessage<UnusableFile>(HasSubstr("more than 3 times")));
}

TEST(InputLayer, NoDamageToALaterStreamDropsItInSilence) {
    for (const auto pack : {gzipped, bzipped}) {
        const std::string first = pack("one ");
        const std::string both = first + pack("two");
        for (std::size_t i = first.size(); i < both.size(); ++i) {
            std::string flipped = both;
            flipped[i] = static_cast<char>(flipped[i] ^ 1);
            try {
                EXPECT_EQ(text_in(flipped), "one two") << i;
            } catch (const DamagedFile&) {
            }
            if (i > first.size()) EXPECT_THROW(text_in(both.substr(0, i)), DamagedFile) << i;
        }
    }
}

TEST(InputLayer, EveryEncodingGivesUtf8) {
    for (const std::string& file : {"aé€\n"s,
                                    "\xef\xbb\xbf\xef\xbb\xbf"
                                    "aé€\r\n\x1a"s,
                                    "a\xe9\x80\r"s,
                                    "\xff\xfe"
                                    "a\0\xe9\0\xac\x20\n\0"s,
                                    "\0a\0\xe9\x20\xac\0\n"s, "a\0\0\0\xe9\0\0\0\xac\x20\0\0\n\0\0\0"s}) {
        EXPECT_EQ(text_in(file), "aé€\n") << file;
    }
    EXPECT_EQ(text_in("a\xe9", StrayBytes::kKeep), "a\xe9");
    EXPECT_THROW(text_in("\xff\xfe"
                         "a\0b"s),
                 UnusableFile);
    EXPECT_TRUE(is_utf8("aé€😀"));
    for (const char* other : {"\xe9", "\xc0\xaf", "\xed\xa0\x80", "\xf4\x90\x80\x80"}) EXPECT_FALSE(is_utf8(other));
}

TEST(InputLayer, CharactersAndLineEndsMayStraddleTwoPieces) {
    for (std::size_t before = 0; before < 7; ++before) {
        const std::string filler(ByteStream::kChunkSize - before, 'x');
        EXPECT_EQ(text_in(filler + "😀\r\n\xe9!").substr(filler.size()), "😀\né!") << before;
    }
}

TEST(InputLayer, LinesEndInAnyWayAndHaveALimit) {
    EXPECT_THAT(lines_in("a\r\n\r\xef\xbb\xbf"
                         "b\nc"),
                ::testing::ElementsAre("a", "", "b", "c"));
    EXPECT_THAT(lines_in(""), ::testing::IsEmpty());
    const std::string longest(kMebibyte, 'x');
    EXPECT_EQ(lines_in("a\n" + longest + "\nb\n", longest.size()).size(), 3U);
    EXPECT_THAT([&] { lines_in("a\n" + longest + "x\n", longest.size()); },
                ThrowsMessage<UnusableFile>(HasSubstr("line 2 is longer than the limit of 1 MiB")));
    EXPECT_THAT([&] { text_in(longest + "x"); }, ThrowsMessage<UnusableFile>(HasSubstr("limit of 1 MiB")));
}

TEST(InputLayer, FilesThatCannotBeReadGiveTheCause) {
    const TemporaryFolder folder;
    EXPECT_THAT([&] { ByteStream{folder.path()}; }, ThrowsMessage<InputError>(HasSubstr("is a folder")));
    EXPECT_THAT([&] { ByteStream{folder / "none"}; }, ThrowsMessage<InputError>(HasSubstr("No such file")));
}

TEST(InputLayer, TheFirstBytesTellTheContent) {
    using osm::MapFormat;
    EXPECT_EQ(osm::map_format_of("\0\0\0\x0d\x0a\x09OSMHeader"s), MapFormat::kPbf);
    EXPECT_EQ(osm::map_format_of("# a comment\n\nn-1 x0 y0"), MapFormat::kOpl);
    EXPECT_EQ(osm::map_format_of("# OSMHeader\nregions:"), MapFormat::kNone);
    EXPECT_EQ(osm::map_format_of("c 9th DIMACS challenge"), MapFormat::kNone);
    EXPECT_EQ(osm::map_format_of("n1: a key"), MapFormat::kNone);
    EXPECT_EQ(osm::map_format_of("\n<?xml version='1.0'?><osm>"), MapFormat::kXml);
    EXPECT_EQ(osm::map_format_of("<osmChange>"), MapFormat::kChangeXml);
    EXPECT_EQ(content_of("<!DOCTYPE HTML>"), Content::kHtml);
    EXPECT_EQ(osm::map_format_of("{\"version\": 0.6, \"elements\": ["), MapFormat::kOverpassJson);
    EXPECT_EQ(content_of(std::string(257, '\0') + "ustar"), Content::kTar);
}

}  // namespace
}  // namespace roadcut::testing
