#include "harness/base/json.h"

#include "tests/support/errors.h"

namespace tactus {
namespace {

TEST(Json, ErrorsNameTheSourceAndThePlace) {
  EXPECT_INPUT_ERROR(ParseJson("{\n\"a\": ?}", "x.json"), "x.json: not valid JSON: parse error at line 2, column 6");
}

TEST(Json, NestingIsLimitedButBracketsInTextAreNot) {
  EXPECT_INPUT_ERROR(ParseJson(std::string(100000, '['), "x"), "nested more than 32 deep");
  const std::string brackets(100, '[');
  EXPECT_EQ(ParseJson(R"(["\")" + brackets + "\"]", "x").at(0), '"' + brackets);
}

TEST(Json, BytesThatAreNotUtf8StillPrint) { EXPECT_EQ(DumpJson("a\xFF"), "\"a\uFFFD\""); }

}  // namespace
}  // namespace tactus
