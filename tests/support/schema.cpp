#include "tests/support/schema.h"

#include <map>
#include <valijson/adapters/nlohmann_json_adapter.hpp>
#include <valijson/schema.hpp>
#include <valijson/schema_parser.hpp>
#include <valijson/validator.hpp>

#include "tests/support/paths.h"

namespace tactus::testing {

::testing::AssertionResult MatchesSchema(const std::string& schema_file, const std::string& json_text) {
  using valijson::adapters::NlohmannJsonAdapter;
  static std::map<std::string, valijson::Schema> schemas;
  const auto [entry, is_new] = schemas.try_emplace(schema_file);
  if (is_new) {
    const auto source = nlohmann::json::parse(ReadText(SourceDir() / "schemas" / schema_file));
    valijson::SchemaParser().populateSchema(NlohmannJsonAdapter(source), entry->second);
  }
  const auto document = nlohmann::json::parse(json_text, nullptr, false);
  if (document.is_discarded()) return ::testing::AssertionFailure() << "not JSON: " << json_text;

  valijson::ValidationResults results;
  if (valijson::Validator().validate(entry->second, NlohmannJsonAdapter(document), &results)) {
    return ::testing::AssertionSuccess();
  }
  auto failure = ::testing::AssertionFailure() << json_text.substr(0, 400);
  for (const auto& error : results) {
    failure << "\n";
    for (const std::string& step : error.context) failure << step;
    failure << ": " << error.description;
  }
  return failure;
}

}  // namespace tactus::testing
