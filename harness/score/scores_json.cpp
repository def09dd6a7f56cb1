#include "harness/score/scores_json.h"

#include "harness/base/json.h"

namespace tactus {

void to_json(Json& json, const Scores& scores) {
  json = Json::object();
  for (const ScoreField& field : kScoreFields) json[std::string(field.name)] = scores.*field.value;
}

}  // namespace tactus
