#include "harness/model/model_file.h"

#include <gmock/gmock.h>
#include <rapidcheck/gtest.h>

#include <bit>
#include <cmath>
#include <cstring>

#include "firmware/base/crc.h"
#include "firmware/rhythm/neural/bar_network.h"
#include "firmware/rhythm/neural/network.h"
#include "harness/base/errors.h"
#include "tests/support/models.h"
#include "tests/support/paths.h"

namespace tactus {
namespace {

namespace neural = fw::neural;
using ::testing::HasSubstr;

// Made with settings version 25. Never write it again.
ModelFile FormatOneModel() { return ModelFile::Read(testing::SourceDir() / "tests/harness/model/format-1.model"); }

std::string RefusalOfModel(std::string_view bytes) {
  try {
    ModelFile::FromBytes(bytes, "my.model");
  } catch (const InputError& error) {
    return error.what();
  }
  return "accepted";
}

// With a header that is changed and a checksum that is right.
template <typename Change>
std::string WithHeader(const Change& change) {
  std::string bytes(FormatOneModel().bytes());
  neural::ModelHeader header;
  bytes.copy(reinterpret_cast<char*>(&header), sizeof header);
  change(header);
  std::memcpy(bytes.data(), &header, sizeof header);
  bytes.resize(header.file_bytes);
  const uint32_t crc = fw::CrcOfWords(bytes.size() / 4 - 1, [&](size_t i) { return neural::WordAt(&bytes[4 * i]); });
  std::memcpy(&bytes[bytes.size() - 4], &crc, sizeof crc);
  return bytes;
}

// The expected values are those of the unrounded networks, as they were trained.
TEST(ModelFile, FormatOneStillSaysWhatItWasTrainedToSay) {
  const ModelFile file = FormatOneModel();
  EXPECT_EQ(file.id(), "ee5140b0");
  EXPECT_THAT(file.summary(), ::testing::EndsWith("with talk and noise."));

  neural::Network network(file.view());
  std::array<float, neural::kActivations> fast{};
  for (size_t frame = 0; frame < 64; ++frame) {
    std::array<int16_t, neural::kFeatureCount> features{};
    for (size_t i = 0; i < features.size(); ++i)
      features[i] = static_cast<int16_t>((frame * 7 + i * 13) % 16 + (frame % 30 == 3 ? 60 : 0));
    fast = network.Update(features);
  }
  const auto near = [](const std::vector<float>& values) {
    return ::testing::Pointwise(::testing::FloatNear(0.25), values);
  };
  const neural::Verdict& slow = *network.verdict();
  EXPECT_THAT(fast, near({0.738, -0.965, 1.208}));
  EXPECT_THAT(slow.belief.tempos,
              near({-4.973, -3.491, -4.456, -4.731, -2.171, -0.248, -1.852, -5.098, -6.092, -4.023}));
  EXPECT_THAT(slow.evidence.cosines, near({0.219, 1.221, 1.347, 1.739, -0.071, -0.252}));
  EXPECT_THAT((std::array{slow.rhythmic, slow.musical, slow.after_downbeat}), near({4.624, 5.526, 0.172}));

  neural::BarNetwork bars;
  std::array<float, neural::kRowsAtOnce> places{};
  for (size_t beat = 0; beat < 10; ++beat) {
    neural::BeatSummary::Values values{};
    for (size_t i = 0; i < values.size(); ++i)
      values[i] = static_cast<int16_t>((beat * 7 + i * 13) % 16 + (beat % 4 == 1 ? 20 : 0));
    places = bars.Update(file.view(), values);
  }
  EXPECT_THAT(places, near({0.844, 1.377, 1.561, 0.344, -1.578, -1.395, -2.120, 0}));
}

TEST(ModelFile, TheFirmwareEmbedsTheDefaultFile) {
  EXPECT_TRUE(ModelFile::Shipped() == ModelFile::Read(testing::SourceDir() / "firmware/rhythm/neural/default.model"));
}

TEST(ModelFile, GoesThroughFloatsAndAFileUnchanged) {
  const ModelFile file = FormatOneModel();
  const testing::TempDir folder;
  Quantise(ToFloats(file), file.note()).Write(folder / "copy.model");
  EXPECT_TRUE(ModelFile::Read(folder / "copy.model") == file);
}

TEST(ModelFile, SaysWhyItRefuses) {
  const std::string whole(FormatOneModel().bytes());
  EXPECT_THAT(RefusalOfModel(""), HasSubstr("my.model is not a Tactus model"));
  EXPECT_THAT(RefusalOfModel("{\"weights\": [1, 2, 3], \"biases\": [4, 5, 6]}"), HasSubstr("is not a Tactus model"));
  EXPECT_THAT(RefusalOfModel(whole.substr(0, 20)), HasSubstr("is cut short"));
  EXPECT_THAT(RefusalOfModel(whole.substr(0, whole.size() - 1)), HasSubstr("is cut short"));
  EXPECT_THAT(RefusalOfModel(whole + "\n"), HasSubstr("is damaged"));
  EXPECT_THAT(RefusalOfModel(WithHeader([](auto& header) { header.format = 2; })), HasSubstr("format of a later"));
  EXPECT_THAT(RefusalOfModel(WithHeader([](auto& header) { ++header.features_version; })), HasSubstr("features"));
  for (const neural::ModelShape shape : {neural::kLargestShape, neural::ModelShape{104, 8, 0, 8, 8, 8}}) {
    const auto grow = [&](neural::ModelHeader& header) {
      header.shape = shape;
      header.file_bytes = neural::ModelFileBytes(shape, header.note_bytes);
    };
    EXPECT_THAT(RefusalOfModel(WithHeader(grow)), HasSubstr("The limit is 128 KB"));
  }
}

RC_GTEST_PROP(ModelFile, AnyChangedByteIsRefused, ()) {
  std::string bytes(testing::DeafModel().bytes());
  const size_t place = *rc::gen::inRange<size_t>(0, *rc::gen::element<size_t>(40, bytes.size()));
  bytes[place] = static_cast<char>(bytes[place] ^ *rc::gen::inRange(1, 256));
  RC_ASSERT(RefusalOfModel(bytes) != "accepted");
}

TEST(ModelFile, WeightsThatHaveDivergedAreNotWritten) {
  FloatModel model = ToFloats(FormatOneModel());
  for (const float weight : {NAN, INFINITY, 1e6F}) {
    model.layers[neural::kSlow].weights[5] = weight;
    EXPECT_THROW(Quantise(model, ""), std::runtime_error);
  }
}

TEST(ModelFile, ANoteIsCutBetweenCharactersAndPrintsSafely) {
  std::string note = "a\x1b[2J\xff\n";
  while (note.size() < 5000) note += "é";
  const ModelFile file = Quantise(ZeroModel({8, 8, 0, 8, 8, 8}), note);
  EXPECT_EQ(file.summary(), "a?[2J\uFFFD");
  EXPECT_THAT(file.note(), ::testing::EndsWith("é"));
}

// Units that have no weights change nothing, so a wider copy of a model must say exactly what the model says.
TEST(ModelFile, AWiderCopyOfAModelSaysTheSame) {
  const FloatModel narrow = testing::RandomWeights({16, 8, 2, 24, 8, 8}, 1, 0.3F);
  FloatModel wide = ZeroModel({96, 40, 5, 104, 8, 8});
  for (size_t index = 0; index < narrow.layers.size(); ++index) {
    const FloatLayer& from = narrow.layers[index];
    FloatLayer& to = wide.layers[index];
    const size_t row_groups = index == neural::kGates || index == neural::kRecurrent ? 3 : 1;
    const bool is_paired = index == neural::kMerge || index >= neural::kFirstBlock;
    const size_t split = index == neural::kSlow ? narrow.shape.memory : is_paired ? from.inputs / 2 : from.inputs;
    const size_t wide_split = index == neural::kSlow ? wide.shape.memory : to.inputs / 2;
    for (size_t row = 0; row < from.outputs; ++row) {
      const size_t group_rows = from.outputs / row_groups;
      const size_t to_row = row / group_rows * (to.outputs / row_groups) + row % group_rows;
      to.biases[to_row] = from.biases[row];
      for (size_t column = 0; column < from.inputs; ++column) {
        to.weights[to_row * to.inputs + (column < split ? column : column - split + wide_split)] =
            from.weights[row * from.inputs + column];
      }
    }
  }
  const ModelFile narrow_file = Quantise(narrow, ""), wide_file = Quantise(wide, "");
  neural::Network small(narrow_file.view()), large(wide_file.view());
  for (size_t frame = 0; frame < 100; ++frame) {
    std::array<int16_t, neural::kFeatureCount> features{};
    for (size_t i = 0; i < features.size(); ++i) features[i] = static_cast<int16_t>((frame * frame + i * 13) % 61 - 30);
    ASSERT_EQ(small.Update(features), large.Update(features)) << frame;
    if (frame % 2 == 1) {
      ASSERT_EQ(small.verdict()->evidence.tempos, large.verdict()->evidence.tempos) << frame;
    }
  }
}

}  // namespace
}  // namespace tactus
