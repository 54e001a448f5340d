#include <gmock/gmock.h>

#include "pipeline/config/build_config.h"
#include "pipeline/support/errors.h"
#include "tests/support/temporary_folder.h"

namespace roadcut::testing {
namespace {

using ::testing::AllOf;
using ::testing::HasSubstr;
using ::testing::Not;

/// "EXTRACT+CHANGE+CHANGE; EXTRACT; ", or the error. Nothing here contacts a server.
std::string sources_of_region(const std::string& keys, const std::string& defaults = "") {
    TemporaryFolder folder;
    try {
        const auto file = folder.write("c.yaml", "defaults: {" + defaults + "}\nregions:\n  a: {" + keys + "}\n");
        std::string text;
        for (const MapSource& source : load_regions(file).at(0).sources()) {
            text += source.url ? source.url->shown() : source.file.filename().string();
            for (const auto& path : source.changes.paths) text += '+' + path.lexically_relative(folder.path()).string();
            text += (source.changes.server ? '+' + source.changes.server->shown() : "") + "; ";
        }
        return text;
    } catch (const UsageError& error) {
        return error.what();
    }
}

TEST(MapSources, AnAddressTakesThePlaceOfAFile) {
    EXPECT_EQ(sources_of_region("url: HTTPS://Maps.Example:443/a.pbf", "extract: b"), "https://maps.example/a.pbf; ");
    EXPECT_EQ(sources_of_region("extract: b", "url: https://maps.example/a.pbf"), "b; ");
    EXPECT_THAT(sources_of_region("extract: b, url: https://maps.example/a.pbf"), HasSubstr("remove one of the two"));
    EXPECT_THAT(sources_of_region("extract: https://maps.example/a.pbf"), HasSubstr("give an address as 'url'"));
    EXPECT_THAT(sources_of_region("url: a.pbf"), HasSubstr("a local file goes under 'extract'"));
}

TEST(MapSources, ABadAddressIsRefusedWithoutBeingQuoted) {
    for (const std::string address :
         {"ftp://me:secret@maps.example/a", "file:///secret", "https://me:secret/x@maps.example/a",
          "https://me:secret@maps.example/a b", "https://"}) {
        for (const std::string key : {"url: ", "extract: a, changes: "}) {
            EXPECT_THAT(sources_of_region(key + '"' + address + '"'),
                        AllOf(HasSubstr("c.yaml:3:"), Not(HasSubstr("secret"))));
        }
    }
}

TEST(MapSources, EachExtractTakesItsOwnChanges) {
    EXPECT_EQ(sources_of_region("extract: a, changes: [x, y]"), "a+x+y; ");
    EXPECT_EQ(sources_of_region("extract: [a, b, c], changes: [[x, y], [], http://maps.example/u]"),
              "a+x+y; b; c+http://maps.example/u; ");
    EXPECT_EQ(sources_of_region("extract: [a, b], changes: []", "changes: x"), "a; b; ");
    EXPECT_THAT(sources_of_region("extract: [a, b], changes: x"), HasSubstr("needs 2 entries"));
    EXPECT_THAT(sources_of_region("extract: a, changes: [x, http://maps.example/u]"),
                HasSubstr("either from one address"));
}

TEST(Address, FromAHeaderCountsOnlyOnTheSameHostAndNeverLosesHttps) {
    const auto followed = [](const std::string& named) {
        const auto address = Address("https://me:word@maps.example/a.pbf?key").on_same_host(Address(named));
        return address ? address->below("state.txt").with_credentials() : "refused";
    };
    EXPECT_EQ(followed("http://MAPS.example/u"), "https://me:word@maps.example/u/state.txt");
    EXPECT_EQ(followed("https://maps.example:443/u/?b"), "https://me:word@maps.example/u/state.txt?b");
    for (const char* other :
         {"https://maps.example:8443/u", "https://maps.example.test/u", "https://maps.example@other.test/u"}) {
        EXPECT_EQ(followed(other), "refused") << other;
    }
}

}  // namespace
}  // namespace roadcut::testing
