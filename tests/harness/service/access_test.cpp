#include "harness/service/access.h"

#include <gmock/gmock.h>
#include <rapidcheck/gtest.h>

#include "harness/base/errors.h"
#include "harness/service/daemon_file.h"

namespace tactus {
namespace {

constexpr const char* kPolicyToken = "correct-horse-battery";

// 200 when the request may go on.
int PolicyStatus(const AccessPolicy& policy, const HttpFields& headers, const std::string& path = "/api/experiments",
                 const std::string& method = "GET") {
  return policy.Refuse({method, path, headers}).value_or(HttpResponse()).status;
}

TEST(AccessPolicy, OnlyLoopbackMayGoWithoutAToken) {
  for (const char* host : {"127.0.0.1", "127.8.9.1", "::1", "localhost"}) EXPECT_NO_THROW(AccessPolicy(host, "", {}));
  for (const char* host : {"0.0.0.0", "::", "192.0.2.7", "rig.local", "127.0.0.1.example.org"}) {
    EXPECT_THROW(AccessPolicy(host, "", {}), InputError) << host;
  }
  EXPECT_THROW(AccessPolicy("127.0.0.1", "", {"proxy.example.org"}), InputError);
}

TEST(AccessPolicy, RefusesATokenThatIsShortOrWouldBreakAHeader) {
  for (const char* token : {"secret", "sixteen letters or more", "0123456789abcdef;x", "0123456789abcdef\r\nX: y"}) {
    EXPECT_THROW(AccessPolicy("0.0.0.0", token, {}), InputError) << token;
  }
}

TEST(AccessPolicy, OnAnotherAddressEverythingNeedsTheToken) {
  const AccessPolicy policy("0.0.0.0", kPolicyToken, {});
  const std::string token = kPolicyToken;
  for (const char* path : {"/", "/app.js", "/api/health", "/api/events", "/api/openapi.json", "/nothing"}) {
    EXPECT_EQ(PolicyStatus(policy, {{"host", "192.0.2.7:8420"}}, path), 401) << path;
    EXPECT_EQ(PolicyStatus(policy, {{"host", "localhost"}}, path), 401) << path;
    EXPECT_EQ(PolicyStatus(policy, {{"host", "192.0.2.7"}, {"authorization", "bearer " + token}}, path), 200) << path;
    EXPECT_EQ(PolicyStatus(policy, {{"host", "192.0.2.7"}, {"cookie", "a=b; tactus_token=" + token}}, path), 200);
  }
}

RC_GTEST_PROP(AccessPolicy, NoOtherTextPassesForTheToken, (const std::string& guess)) {
  static const AccessPolicy policy("0.0.0.0", kPolicyToken, {});
  const std::string prefix = std::string(kPolicyToken).substr(0, *rc::gen::inRange<size_t>(0, 21));
  const std::string near_miss = prefix + "x" + guess;
  for (const std::string& text : {guess, prefix, near_miss}) {
    const HttpFields headers = {{"host", "localhost"}, {"cookie", "tactus_token=" + text}, {kLocalKeyHeader, text}};
    RC_ASSERT(PolicyStatus(policy, headers) == 401);
    RC_ASSERT(PolicyStatus(policy, {{"host", "localhost"}, {"authorization", "Bearer " + text}}) == 401);
  }
}

TEST(AccessPolicy, AnswersOnlyToItsOwnNames) {
  const AccessPolicy local("127.0.0.1", "", {});
  for (const char* host : {"localhost:9000", "LOCALHOST.", "127.0.0.1:1", "[::1]:8420"}) {
    EXPECT_EQ(PolicyStatus(local, {{"host", host}}), 200) << host;
  }
  for (const char* host : {"", "example.org", "localhost.example.org", "127.0.0.1.example.org:8420", "192.0.2.7"}) {
    EXPECT_EQ(PolicyStatus(local, {{"host", host}}), 403) << host;
  }
  const AccessPolicy open("0.0.0.0", kPolicyToken, {"Rig.example.org"});
  const auto status_for = [&](const std::string& host) {
    return PolicyStatus(open, {{"host", host}, {"authorization", std::string("Bearer ") + kPolicyToken}});
  };
  EXPECT_EQ(status_for(MachineName() + ".local:8420"), 200);
  EXPECT_EQ(status_for("rig.example.org"), 200);
  EXPECT_EQ(status_for(MachineName() + ".example.org"), 403);
}

TEST(AccessPolicy, OtherSitesMayLinkToThePageAndNoMore) {
  const AccessPolicy policy("127.0.0.1", "", {});
  const auto post_from = [&](const std::string& origin) {
    return PolicyStatus(policy, {{"host", "localhost:8420"}, {"origin", origin}}, "/api/experiments", "POST");
  };
  EXPECT_EQ(post_from("http://localhost:8420"), 200);
  for (const char* origin : {"http://example.org", "null", "", "http://localhost:8421", "http://localhost:84200"}) {
    EXPECT_EQ(post_from(origin), 403) << origin;
  }
  const HttpFields foreign = {{"host", "localhost"}, {"sec-fetch-site", "cross-site"}};
  EXPECT_EQ(PolicyStatus(policy, foreign, "/"), 200);
  EXPECT_EQ(PolicyStatus(policy, foreign, "/api/devices"), 403);
}

TEST(AccessPolicy, SigningInGivesACookieThatScriptsCannotRead) {
  const AccessPolicy policy("0.0.0.0", kPolicyToken, {});
  const HttpResponse refused = policy.SignIn({.method = "POST", .path = "/", .form = {{"token", "wrong"}}});
  EXPECT_EQ(refused.status, 401);
  EXPECT_FALSE(refused.headers.contains("Set-Cookie"));
  const HttpResponse accepted = policy.SignIn({.method = "POST", .path = "/", .form = {{"token", kPolicyToken}}});
  EXPECT_THAT(accepted.headers.at("Set-Cookie"), ::testing::HasSubstr("HttpOnly; SameSite=Lax"));
}

}  // namespace
}  // namespace tactus
