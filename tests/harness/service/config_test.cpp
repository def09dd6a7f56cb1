#include "harness/service/config.h"

#include <gmock/gmock.h>

#include "harness/base/errors.h"
#include "harness/service/http/address.h"
#include "tests/support/paths.h"

namespace tactus {
namespace {

std::string ConfigAsText(std::string_view bytes) {
  const testing::TempDir dir;
  std::string text;
  for (const ConfigLine& line : ReadConfigFile(dir.Write("tactus.conf", bytes)))
    text += line.name + "=" + line.value + "|";
  return text;
}

TEST(ConfigFile, ReadsTheSameHoweverItWasSaved) {
  const std::string plain = "audio-device = hw:CARD=Device\nmusic = /srv/my music\n";
  std::string utf16 = "\xFF\xFE";
  for (const char c : plain) utf16 += {c, '\0'};
  for (const std::string& bytes : std::vector<std::string>{
           plain, utf16, "\xEF\xBB\xBF# title\r\n\r\nAudio_Device=hw:CARD=Device\r\n\tMUSIC\t=\t/srv/my music  ",
           "audio-device = \"hw:CARD=Device\"  # speakers\rmusic = /srv/my music # library\r"}) {
    EXPECT_EQ(ConfigAsText(bytes), "audio-device=hw:CARD=Device|music=/srv/my music|");
  }
  EXPECT_EQ(ConfigAsText("music = /srv/c#\nlabels = 'a #1'"), "music=/srv/c#|labels=a #1|");
}

TEST(ConfigFile, NamesTheLineOfAMistake) {
  using ::testing::HasSubstr;
  using ::testing::ThrowsMessage;
  EXPECT_THAT([] { ConfigAsText("\nports auto\n"); }, ThrowsMessage<InputError>(HasSubstr("tactus.conf:2: expected")));
  EXPECT_THAT([] { ConfigAsText("db = a\nDB = b\n"); }, ThrowsMessage<InputError>(HasSubstr(":2: db is already set")));
}

TEST(TokenFile, HoldsExactlyOneLine) {
  const testing::TempDir dir;
  EXPECT_EQ(ReadTokenFile(dir.Write("token", "\xEF\xBB\xBF token \r\n\r\n")), "token");
  EXPECT_THROW(ReadTokenFile(dir.Write("token", "\n")), InputError);
  EXPECT_THROW(ReadTokenFile(dir.Write("token", "a\nb\n")), InputError);
}

TEST(ListenAddress, TakesAHostAndAPort) {
  EXPECT_EQ(ParseHttpAddress("LocalHost:80").Url(), "http://localhost:80/");
  EXPECT_EQ(ParseHttpAddress("[::1]:0").Url(), "http://[::1]:0/");
  EXPECT_EQ(ParseHttpAddress("9000").Url(), "http://127.0.0.1:9000/");
  for (const char* text : {"", "localhost", ":80", "::1", "::1:80", "[::1]", "a:65536", "a:-1", "a:8o", "http://a:1"}) {
    EXPECT_THROW(ParseHttpAddress(text), InputError) << text;
  }
}

}  // namespace
}  // namespace tactus
