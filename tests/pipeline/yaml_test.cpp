#include <gmock/gmock.h>

#include "pipeline/yaml/yaml_value.h"

namespace roadcut {
namespace {

TEST(Yaml, ReadsLeadingZerosAsDecimal) { EXPECT_EQ(YamlValue::parse("a: 010", "f").at("a").whole_number(), 10U); }

}  // namespace
}  // namespace roadcut
