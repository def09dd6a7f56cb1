#include "harness/piece/piece.h"

#include <gmock/gmock.h>

#include "harness/base/errors.h"
#include "harness/base/json.h"
#include "harness/piece/palette_file.h"
#include "harness/piece/pixel_maps.h"
#include "tests/support/paths.h"

namespace tactus::testing {
namespace {

using ::testing::HasSubstr;

std::string MapOfText(std::string_view text) {
  try {
    return PixelMapText(ParsePiece(text, "file", std::nullopt).map.value());
  } catch (const InputError& error) {
    return error.what();
  }
}

std::string PaletteOfText(std::string_view text) {
  try {
    return ParsePaletteFile(text, "file");
  } catch (const InputError& error) {
    return error.what();
  }
}

// 0 . 1
// . 2 .
TEST(PixelMaps, EveryFormatAndWayOfWritingGivesTheSameMap) {
  for (const char* text : {
           "[[0,0],[2,0],[1,1]]",
           "\xEF\xBB\xBF// a vee\r\n[\r\n [-10.5, 7, 3], /* top */ [9.5, 7, 4],\r\n [\"-0.5\", 1.7e1, 5,],\r\n]\r\n",
           "[[0,5,0],[2,5,0],[1,5,1]]",
           R"({"n":"a, ]","width":3,"height":2,"map":[0,-1,1,-1,2,-1]})",
           R"({"map":[0,-1,1,-1,2,-1,],"height":2})",
           R"({"ledWidth":3,"ledMap":[[0,0],[2,0],[1,1]]})",
           R"({"ledMap":{"width":3,"map":[0,-1,1,-1,2]}})",
           R"(<?xml version="1.0"?><custommodel parm1="3" CustomModel="1,,2;,3," CustomModelCompressed=""/>)",
           R"(<custommodel CustomModel="1,,;,,|,,2;,3,"/>)",
           R"(<custommodel CustomModelCompressed="3,1,1;1,0,0;2,0,2,0;"/>)",
           R"(<models><model DisplayAs="Custom" CustomModel="1,,2;3,,3"/></models>)",
       }) {
    EXPECT_EQ(MapOfText(text), "0000fe007f7f") << text;
  }
}

TEST(PixelMaps, AnLedThatIsLeftOutHasNoPlace) {
  EXPECT_EQ(MapOfText(R"({"map":[2,-1,0]})"), "fe00ffff0000");
  EXPECT_EQ(MapOfText(R"({"ledWidth":2,"ledHeight":2,"ledMap":{"map":[0,1,-1,2]}})"), "0000fe00fefeffff");
}

TEST(PixelMaps, AFaultIsNamedWithItsPlace) {
  std::string too_many = "[[0,0]";
  for (int led = 0; led < 1024; ++led) too_many += ",[1,1]";
  for (const auto& [text, message] : std::vector<std::pair<std::string, std::string>>{
           {"function (pixelCount) { return [] }", "JavaScript"},
           {"0,0\n1,0\n", "no map of Pixelblaze"},
           {"", "no map of Pixelblaze"},
           {"[]", "has 0 LEDs"},
           {too_many + "]", "has 1025 LEDs"},
           {"[[0,0],[1]]", "point 2 must be"},
           {"[[0,0],[1,1,1]]", "point 2 has 3 numbers"},
           {"[[0,0],[1,\"x\"]]", "point 2: \"x\" is not a number"},
           {"[[0,0],[1,1e300]]", "point 2 lies beyond"},
           {"[[0,0]\n[1,1]]", "line 2"},
           {std::string(100'000, '['), "nest"},
           {R"({"map":[-1,-1]})", "has no LEDs"},
           {R"({"width":2,"map":[0,1,1024]})", "row 2, column 1: 1024 is no LED"},
           {R"({"width":1,"height":1,"map":[0,1]})", "more than 1 by 1"},
           {R"(<custommodel CustomModel="1,x"/>)", "row 1, column 2: 'x'"},
           {R"(<custommodel CustomModelCompressed="1,0"/>)", "entry 1"},
           {R"(<treemodel parm1="3"/>)", "none of xLights' custom models"},
           {R"({"ledWidth":1,"ledMap":[[0,0],[1,1]]})", "the map has 2 LEDs, and ledWidth times ledHeight is 1"},
           {R"({"ledMap":"other.json"})", "cannot be opened from here"},
       }) {
    EXPECT_THAT(MapOfText(text), ::testing::AllOf(::testing::StartsWith("file"), HasSubstr(message)));
  }
}

TEST(PaletteFiles, BothOfWledsFormsAreRead) {
  for (const char* text : {R"({"palette":[0,255,0,0,255,0,16,255]})", R"({"palette":[0,"FF0000",255,"0010ff",]})",
                           R"(["#ff0000","0010FF"])"}) {
    EXPECT_EQ(PaletteOfText(text), "00ff0000ff0010ff") << text;
  }
  EXPECT_EQ(PaletteOfText(R"([0,"000000",255,"001100"])"), "00000000ff001100");
  EXPECT_THAT(PaletteOfText(R"([0,"ff0000"])"), HasSubstr("2 to 18 stops"));
  EXPECT_THAT(PaletteOfText("[0,1,2,3,255,1,2]"), HasSubstr("stop 2 is cut short"));
  EXPECT_THAT(PaletteOfText("[0,1,2,3,255,1,2,256]"), HasSubstr("stop 2: 256"));
  EXPECT_THAT(PaletteOfText("[9,1,2,3,8,1,2,3]"), HasSubstr("stop 2 is at 8"));
}

TEST(Pieces, AConfigFindsItsFilesBesideItself) {
  const TempDir folder;
  folder.Write("vee.xmodel", R"(<custommodel CustomModel="1,,2;,3,"/>)");
  folder.Write("reds.json", R"({"palette":[0,"ff0000",255,"800000"]})");
  const Piece piece = LoadPiece({folder.Write("coat.json", R"({"ledMap":"vee.xmodel","ledPalette":"reds.json"})")});
  EXPECT_TRUE(piece.map.value().IsNamedBy(fw::ParseDeviceConfig(piece.config).config.value()));
  EXPECT_THAT(piece.config, HasSubstr(R"("ledPalette":"00ff0000ff800000")"));
}

TEST(Pieces, AMapAloneKeepsTheDevicesPinsAndLimits) {
  const Piece piece = ParsePiece("[[0,0],[2,0],[1,1]]", "file", std::nullopt);
  const Json config = Json::parse(ConfigReplacing(piece, LoadPiece({"tube"}).config));
  EXPECT_EQ(config["ledWidth"].get<int>() * config["ledHeight"].get<int>(), 3);
  EXPECT_EQ(config["maxMilliamps"], 1000);
  EXPECT_TRUE(config.contains("ledMapId"));
}

TEST(Pieces, UnknownKeysOfEveryKindAreNamed) {
  const Piece piece =
      ParsePiece(R"({"ledWidth":3,"ledMaps":[[1,2]],"more":{},"brightnes":9,"upVectorX":1})", "file", {});
  EXPECT_THAT(UnknownKeyWarnings(piece, "It"),
              ::testing::UnorderedElementsAre(HasSubstr("'ledMaps'. Did you mean 'ledMap'?"), HasSubstr("'more'"),
                                              HasSubstr("'brightnes'. Did you mean 'brightness'?")));
}

}  // namespace
}  // namespace tactus::testing
