#include "pipeline/formats/order_file.h"

#include <gmock/gmock.h>

#include "tests/support/graph_files.h"
#include "tests/support/random_roads.h"

namespace roadcut::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

class OrderFile : public ::testing::Test {
  protected:
    Order read(const std::string& bytes, std::optional<OrderFormat> format = {}) {
        return read_order(folder.write("o", bytes), 3, format);
    }

    std::string refusal(const std::string& bytes, std::optional<OrderFormat> format = {}) {
        return refusal_of([&] { read(bytes, format); });
    }

    TemporaryFolder folder;
    const Graph path = grid_roads(3, 1).graph();
    const Order order{2, 0, 1};
};

TEST_F(OrderFile, EachFormatHasTheBytesThatEnginesExpect) {
    EXPECT_EQ(encode_order(path, order, OrderFormat::kOrder), std::string("\2\0\0\0\0\0\0\0\1\0\0\0", 12));
    EXPECT_THAT(raw_words(encode_order(path, order, OrderFormat::kRank)), ElementsAre(1U, 2U, 0U));
    EXPECT_EQ(encode_order(path, order, OrderFormat::kText), "1\n2\n0\n");
    EXPECT_EQ(encode_order(path, order, OrderFormat::kSepBin),
              raw_bytes({3, 2, 0, 2, 3, 0, 0, 1, 2, 0, 1, 0, 1, 3, 2, 0, 1}));
}

TEST_F(OrderFile, WhatWasPublishedIsReadBackWithoutNamingTheFormat) {
    Random random(1);
    for (const NodeId nodes : {0U, 1U, 2U, 7U, 1110U, 70'000U}) {
        const Graph graph = random_roads(nodes, random).graph();
        const Order written = separator_tree(graph, shuffled_ids(nodes, random)).order;
        for (const OrderFormat format :
             {OrderFormat::kOrder, OrderFormat::kRank, OrderFormat::kText, OrderFormat::kSepBin}) {
            const auto file = folder / published_order_name(format);
            write_order(file, graph, written, format);
            EXPECT_TRUE(read_order(file, nodes) == written) << file << " of " << nodes;
            EXPECT_TRUE(read_order(file, nodes, format) == written) << file << " of " << nodes;
        }
    }
}

TEST_F(OrderFile, TextsOfOtherToolsAndEditorsAreRead) {
    for (const char* text : {"1\n2\n0", "\xef\xbb\xbf 1\r\n2 \r\n\r\n0\r\n", "# from 1\n2\n3\n1\n",
                             "3\n1\t2\n2\t3\n3\t1\n", "3\n2 0\n0 1\n1 2\n"}) {
        EXPECT_EQ(read(text), order) << text;
    }
    EXPECT_EQ(read(std::string("\xff\xfe"
                               "1\0\n\0"
                               "2\0\n\0"
                               "0\0",
                               12)),
              order);
}

TEST_F(OrderFile, WhatIsNoPermutationIsRefused) {
    EXPECT_THAT(refusal(raw_bytes({0, 1, 1})), HasSubstr("o: entry 2: 1 occurs twice"));
    EXPECT_THAT(refusal(raw_bytes({0, 2, 2})), HasSubstr("o: entry 2: 2 occurs twice"));
    EXPECT_THAT(refusal(raw_bytes({0, 0, 0})), HasSubstr("o: entry 1: 0 occurs twice"));
    EXPECT_THAT(refusal(raw_bytes({0, 3, 1})), HasSubstr("o: entry 1: 3 is out of range"));
    EXPECT_THAT(refusal(raw_bytes(order).substr(0, 11)), HasSubstr("o: its 11 bytes"));
    EXPECT_THAT(refusal("0\n\n2\n2\n"), HasSubstr("o:4: 2 occurs twice"));
    EXPECT_THAT(refusal("0\n-1\n2\n"), HasSubstr("o:2: expected a whole number"));
    EXPECT_THAT(refusal("4\n1 1\n2 2\n3 3\n"), HasSubstr("o:1: this line promises 4 nodes"));
    EXPECT_THAT(refusal("3\n1 1\n1 2\n3 3\n"), HasSubstr("o:3: 1 occurs twice"));
}

TEST_F(OrderFile, AnOrderOfAnotherLengthIsRefused) {
    for (const std::string& bytes : {raw_bytes({1, 0}), std::string("0\n1\n2\n3\n")}) {
        EXPECT_THAT(refusal(bytes), HasSubstr("it belongs to another graph"));
    }
    EXPECT_THAT(refusal(""), HasSubstr("o: it is empty"));
}

TEST_F(OrderFile, AnyChangeToTheTreeOfASepBinIsRefused) {
    const std::vector<std::uint32_t> sound = raw_words(encode_order(path, order, OrderFormat::kSepBin));
    for (std::size_t i = 0; i < sound.size(); ++i) {
        for (const std::uint32_t value : {0U, 1U, 2U, 3U, 4U, 0x40000003U, 0xffffffffU}) {
            if (value == sound[i]) continue;
            std::vector<std::uint32_t> words = sound;
            words[i] = value;
            EXPECT_THAT(refusal(raw_bytes(words), OrderFormat::kSepBin), HasSubstr("o: ")) << i << " " << value;
        }
    }
}

}  // namespace
}  // namespace roadcut::testing
