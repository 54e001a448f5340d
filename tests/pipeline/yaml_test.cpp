#include <gmock/gmock.h>

#include "pipeline/support/errors.h"
#include "pipeline/yaml/yaml_value.h"

namespace roadcut {
namespace {

using ::testing::AllOf;
using ::testing::HasSubstr;
using ::testing::Not;
using ::testing::StartsWith;

YamlValue parsed_yaml(std::string_view text) { return YamlValue::parse(text, "f.yaml"); }

std::string yaml_refusal(std::string_view text) {
    try {
        parsed_yaml(text);
    } catch (const UsageError& error) {
        return error.what();
    }
    return "accepted";
}

TEST(Yaml, RefusesARepeatedKeyWithBothLines) {
    EXPECT_THAT(yaml_refusal("a: 1\nb: 2\n'a': 3\n"),
                AllOf(StartsWith("f.yaml:3:1:"), HasSubstr("line 1 and on line 3")));
}

TEST(Yaml, MergesSoThatOwnKeysWinAndThenEarlierMaps) {
    const YamlValue map = parsed_yaml("x: &x {a: 1, b: 1}\ny: &y {b: 2, c: 2}\nz: {a: 3, <<: [*x, *y]}").at("z");
    EXPECT_EQ(map.at("a").text(), "3");
    EXPECT_EQ(map.at("b").text(), "1");
    EXPECT_EQ(map.at("c").text(), "2");
    EXPECT_EQ(map.entries().size(), 3U);
}

TEST(Yaml, RefusesCycles) {
    EXPECT_THAT(yaml_refusal("a: &a [*a]"), HasSubstr("cycle"));
    EXPECT_THAT(yaml_refusal("a: &a\n  <<: *a"), HasSubstr("cycle"));
}

TEST(Yaml, RefusesAliasesThatBlowUp) {
    std::string text = "k0: &k0 [x, x]\n";
    for (int level = 1; level < 64; ++level) {
        const std::string name = "k" + std::to_string(level);
        const std::string below = "*k" + std::to_string(level - 1);
        text += name + ": &" + name + " [" + below + ", " + below + "]\n";
    }
    EXPECT_THAT(yaml_refusal(text), HasSubstr("with its aliases written out, this passes the limit of 4 MiB"));
}

TEST(Yaml, BlamesNoAliasesForAFileThatIsTooLongByItself) {
    const std::string long_value = "text: " + std::string(std::size_t{4} << 20U, 'a') + "\n";
    for (const std::string above : {"", "a: &a 1\nb: *a\n"}) {
        EXPECT_THAT(yaml_refusal(above + long_value),
                    AllOf(HasSubstr("limit of 4 MiB"), HasSubstr("split the file"), Not(HasSubstr("alias"))));
    }
}

TEST(Yaml, RefusesOneLongTextThatAliasesRepeat) {
    std::string text = "x-name: &name " + std::string(100'000, 'a') + "\nextract: [*name";
    for (int copy = 0; copy < 30'000; ++copy) text += ", *name";
    EXPECT_THAT(yaml_refusal(text + "]"), AllOf(StartsWith("f.yaml:2:10:"), HasSubstr("limit of 4 MiB")));
}

TEST(Yaml, RefusesAQuoteThatIsNotClosedWhereItOpens) {
    for (const std::string rest : {"", "\n", "\n  ", "\n  c: d\n", "\nc: d\n\n", "\n  c: \"d\"\n", "\n  c: 'd'\ne: f\n",
                                   "\n  c: d  # 5\" or 5'\n", "\n---\n", "\n  c: C:\\maps\n"}) {
        for (const std::string opening : {"\"x", "'x", "'x''", "\"x\\\""}) {
            EXPECT_THAT(yaml_refusal("a:\n  b: " + opening + rest), StartsWith("f.yaml:2:6: the quote that opens here"))
                << opening << rest;
        }
    }
    EXPECT_THAT(yaml_refusal("a: &a\n  b: &b 'x\n  c: y'\n"), StartsWith("f.yaml:2:9: the quote"));
    EXPECT_THAT(yaml_refusal("a:\n  - 'x\n  - y'\n"), StartsWith("f.yaml:2:5: the quote"));
    EXPECT_THAT(yaml_refusal("a: {b: \"x}\nc: d\n"), StartsWith("f.yaml:1:8: the quote"));
    EXPECT_THAT(yaml_refusal("a: 1\n\"b: 2\nc: 3\n"), StartsWith("f.yaml:2:1: the quote"));
}

TEST(Yaml, ReadsQuotesThatSpanLinesOrAreMereText) {
    EXPECT_EQ(parsed_yaml("a: 'it''s\n\n b'").at("a").text(), "it's\nb");
    EXPECT_EQ(parsed_yaml("a: [x,\n  \"y\\\n  z\"]").at("a").items().at(1).text(), "yz");
    EXPECT_EQ(parsed_yaml("a: it's  # \"\nb: |\n  'x\n").at("a").text(), "it's");
}

TEST(Yaml, NamesTheBracketThatIsNotClosed) {
    EXPECT_THAT(yaml_refusal("a: 1\nb: [car, foot\nc: 2\nd: 3\n"), HasSubstr("bracket that opens on line 2"));
}

TEST(Yaml, ReadsJsonWithTabsWhateverComesBeforeIt) {
    for (const std::string before : {"", "\n", " ", "\t", "# note\n\n", "---\n", "--- ", "%YAML 1.2\n--- # note\n"}) {
        EXPECT_EQ(parsed_yaml(before + "{\n\t\"a\": {\n\t\t\"b\":\t1\n\t}\n}\n").at("a").at("b").text(), "1") << before;
    }
}

TEST(Yaml, RefusesAFileThatWouldFillTheParser) {
    EXPECT_THAT(yaml_refusal(std::string(1'000'000, '[')), HasSubstr("limit of 300,000"));
}

TEST(Yaml, NamesTabsInTheIndentation) {
    EXPECT_THAT(yaml_refusal("a:\n\tb: 1\n"), AllOf(StartsWith("f.yaml:2:1:"), HasSubstr("tab")));
    EXPECT_EQ(parsed_yaml("a:\t1\t# tabs elsewhere are spaces\n").at("a").text(), "1");
}

TEST(Yaml, NamesWhatPastingLeftBehind) {
    EXPECT_THAT(yaml_refusal("a:\n\u00a0\u00a0b: 1\n"), HasSubstr("no-break space"));
    EXPECT_THAT(yaml_refusal("a:\u00a01\nb: 2\n"), AllOf(StartsWith("f.yaml:1:3:"), HasSubstr("no-break space")));
    EXPECT_THAT(yaml_refusal("```yaml\na: 1\n```\n"), HasSubstr("Markdown"));
    EXPECT_EQ(parsed_yaml("a: 'b:\u00a0c'  # d:\u00a0e").at("a").text(), "b:\u00a0c");
}

TEST(Yaml, RefusesASecondDocumentButNotTheMarkersAroundOne) {
    EXPECT_THAT(yaml_refusal("a: 1\n---\nb: 2\n"), AllOf(StartsWith("f.yaml:3:"), HasSubstr("second document")));
    EXPECT_EQ(parsed_yaml("---\na: 1\n...\n").at("a").text(), "1");
    EXPECT_EQ(parsed_yaml("---\na: 1\n---\n").at("a").text(), "1");
}

TEST(Yaml, EndsOnTextThatYamlCppWouldReadForEver) { EXPECT_THAT(yaml_refusal(","), HasSubstr("stray text")); }

TEST(Yaml, RefusesDeepNesting) {
    EXPECT_THAT(yaml_refusal(std::string(100'000, '[')), HasSubstr("levels deep"));
    std::string dashes;
    for (int level = 0; level < 10'000; ++level) dashes += "- ";
    EXPECT_THAT(yaml_refusal(dashes + "x"), HasSubstr("levels deep"));
}

TEST(Yaml, RefusesALegacyCodePageInsteadOfGuessing) { EXPECT_THAT(yaml_refusal("a: k\xf6ln"), HasSubstr("UTF-8")); }

}  // namespace
}  // namespace roadcut
