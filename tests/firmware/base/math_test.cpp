#include "firmware/base/math.h"

#include <gtest/gtest.h>

#include <cmath>
#include <complex>
#include <numbers>

#include "firmware/base/autocorrelation.h"
#include "firmware/base/fft.h"
#include "firmware/base/history.h"
#include "firmware/base/random.h"
#include "firmware/base/smoothing.h"

namespace tactus::fw {
namespace {

TEST(Maths, AgreesWithTheStandardLibrary) {
  Random random;
  for (int i = 0; i < 5000; ++i) {
    const float x = random.Between(-9, 9);
    const float y = random.Between(-9, 9);
    const float positive = std::exp(3 * x);
    ASSERT_NEAR(Sin(x), std::sin(x), 2e-6) << x;
    ASSERT_NEAR(Cos(x), std::cos(x), 2e-6) << x;
    ASSERT_NEAR(Exp(x) / std::exp(x), 1, 2e-6) << x;
    ASSERT_NEAR(Log(positive), std::log(positive), 4e-6) << positive;
    ASSERT_NEAR(RoughLog2(positive), std::log2(positive), 0.008) << positive;
    ASSERT_NEAR(Pow(Abs(x), y) / std::pow(Abs(x), y), 1, 2e-5) << x << " " << y;
    ASSERT_NEAR(Atan2(y, x), std::atan2(y, x), 2e-6) << x << " " << y;
    ASSERT_NEAR(Tanh(x), std::tanh(x), 1e-6) << x;
    ASSERT_EQ(Floor(x), std::floor(x)) << x;
  }
}

TEST(Maths, StaysFiniteAtTheEdges) {
  EXPECT_NEAR(Log(0), -87.3, 0.1);
  EXPECT_TRUE(std::isfinite(Exp(1e6F)));
  EXPECT_NEAR(Exp(-1e6F), 0, 1e-37);
  EXPECT_EQ(Pow(0, 0.5F), 0);
  EXPECT_EQ(Pow(0, 0), 1);
  EXPECT_EQ(Atan2(0, 0), 0);
  EXPECT_LT(Fraction(-1e-9F), 1);
  EXPECT_EQ(RoughLog2(1), 0);
}

TEST(Maths, GivesTheSameBitsWhileCompilingAndRunning) {
  constexpr auto kFormula = [](float i) { return Sqrt(i) + Log(i + 1) * SinTurns(i / 37); };
  constexpr auto kTable = Tabulate<100>(kFormula);
  for (size_t i = 0; i < kTable.size(); ++i) EXPECT_EQ(kTable[i], kFormula(static_cast<float>(i))) << i;
}

TEST(Maths, SumsAndMaximaCoverEveryTerm) {
  for (size_t count = 0; count < 30; ++count) {
    EXPECT_EQ(SumOf(count, [](size_t i) { return static_cast<float>(i + 1); }), count * (count + 1) / 2);
    EXPECT_EQ(MaxOf(count, [](size_t i) { return static_cast<float>(i) - 3; }), count > 4 ? count - 4 : 0);
  }
}

TEST(Maths, FindsTheTopOfAParabola) {
  EXPECT_NEAR(PeakOffset(-Square(-1.3F), -Square(-0.3F), -Square(0.7F)), 0.3, 1e-6);
}

template <size_t Size>
void ExpectFourierTransform() {
  Random random(Size);
  const auto samples = Tabulate<Size>([&](float) { return random.Normal(); });
  RealFft<Size> fft;
  fft.template Load<Size>(0, samples, kHannWindow<Size>);
  fft.Transform();
  for (size_t bin = 0; bin < Size / 2; ++bin) {
    std::complex<double> expected;
    for (size_t i = 0; i < Size; ++i)
      expected += std::polar(1.0, -2 * std::numbers::pi * static_cast<double>(bin * i) / Size) *
                  double{samples[i] * kHannWindow<Size>[i]};
    ASSERT_NEAR(fft.re()[bin], expected.real(), 1e-6) << Size << " " << bin;
    ASSERT_NEAR(fft.im()[bin], expected.imag(), 1e-6) << Size << " " << bin;
  }
}

TEST(RealFft, MatchesTheDefinition) {
  ExpectFourierTransform<256>();
  ExpectFourierTransform<512>();
  ExpectFourierTransform<1024>();
}

TEST(FirmwareRandom, HasTheStatedSpread) {
  constexpr int kDraws = 20000;
  Random random(0);
  double uniform = 0;
  double normal = 0;
  double squares = 0;
  for (int i = 0; i < kDraws; ++i) {
    uniform += random.Uniform();
    const float value = random.Normal();
    normal += value;
    squares += value * value;
    ASSERT_LT(random.Below(7), 7U);
  }
  EXPECT_NEAR(uniform / kDraws, 0.5, 0.01);
  EXPECT_NEAR(normal / kDraws, 0, 0.03);
  EXPECT_NEAR(squares / kDraws, 1, 0.03);
}

TEST(History, KeepsTheLatestValuesNewestFirst) {
  History<20> history;
  for (size_t pushed = 1; pushed < 100; ++pushed) {
    history.Push(static_cast<float>(pushed));
    ASSERT_EQ(history.count(), std::min<size_t>(pushed, 20));
    for (size_t age = 0; age < 20; ++age) ASSERT_EQ(history.values()[age], age < pushed ? pushed - age : 0);
  }
  EXPECT_EQ(history.At(1.25F), 97.75F);
}

TEST(RunningMean, IsThePlainMeanAtFirst) {
  RunningMean mean;
  for (const float value : {2.0F, 4.0F, 9.0F}) mean.Add(value, 10);
  EXPECT_FLOAT_EQ(mean.value(), 5);
}

TEST(Autocorrelation, DoesNotPenaliseLongLags) {
  History<128> signal;
  Autocorrelation<128> autocorrelation;
  for (int frame = 0; frame < 1500; ++frame) {
    signal.Push(frame % 30 == 0 ? 1 : 0);
    autocorrelation.Update(signal.values(), 3);
  }
  EXPECT_NEAR(autocorrelation.At(30), 1, 0.01);
  EXPECT_NEAR(autocorrelation.At(120), 1, 0.01);
  EXPECT_EQ(autocorrelation.At(45), 0);
  EXPECT_EQ(autocorrelation.At(500), 0);
}

}  // namespace
}  // namespace tactus::fw
