#include "harness/service/http/router.h"

#include <gmock/gmock.h>
#include <rapidcheck/gtest.h>

namespace tactus {
namespace {

HttpResponse AskTestRoute(const std::string& method, const std::string& path, const HttpFields& query = {}) {
  const auto answer = [](const RouteCall& call) {
    return HttpResponse{.body = std::to_string(call.numbers.at("id") / call.Integer("limit", 1, 9).value_or(1))};
  };
  return Dispatch({{"GET", "/api/things/{id}", {"limit"}, answer}}, {.method = method, .path = path, .query = query});
}

TEST(Router, TellsAWrongPathFromAWrongMethod) {
  EXPECT_EQ(AskTestRoute("GET", "/api/things/12", {{"limit", "3"}}).body, "4");
  EXPECT_EQ(AskTestRoute("HEAD", "/api/things/12").status, 200);
  EXPECT_EQ(AskTestRoute("DELETE", "/api/things/12").headers.at("Allow"), "GET");
  for (const char* path : {"/api/things", "/api/things/1x", "/api/things/99999999999999999999", "/api/things/1/2"}) {
    EXPECT_EQ(AskTestRoute("GET", path).status, 404) << path;
  }
}

TEST(Router, NamesABadParameter) {
  using ::testing::HasSubstr;
  EXPECT_THAT(AskTestRoute("GET", "/api/things/1", {{"limt", "3"}}).body, HasSubstr("Did you mean 'limit'?"));
  EXPECT_THAT(AskTestRoute("GET", "/api/things/1", {{"limit", "0"}}).body, HasSubstr("from 1 to 9, not '0'"));
}

RC_GTEST_PROP(Router, AnyBytesGetAnAnswerThatIsNotAServerError, (const std::string& id, const std::string& limit)) {
  RC_ASSERT(AskTestRoute("GET", "/api/things/" + id).status < 500);
  RC_ASSERT(AskTestRoute("GET", "/api/things/1", {{"limit", limit}, {id, limit}}).status < 500);
}

}  // namespace
}  // namespace tactus
