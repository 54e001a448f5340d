// What the rules need from whatever reads the files, beyond the tags of single ways.
#include <gtest/gtest.h>

#include "tests/osm_import/small_map.h"

namespace roadcut::testing {
namespace {

TEST(ReaderContract, AnUntaggedWayOfAFerryRouteIsAFerry) {
    const auto imported = import_map(nodes_in_a_row(1, 5) +
                                     "w1 Nn1,n2\nw2 Thighway=service,oneway=yes Nn2,n3\nw3 Nn3,n4\nw4 Nn4,n5\n"
                                     "r1 Ttype=route,route=ferry Mw1@,w3@platform,w9@\n");
    EXPECT_EQ(arcs_of(imported.network), (Texts{"1>2", "2>1", "2>3"}));
}

}  // namespace
}  // namespace roadcut::testing
