#include "firmware/light/color.h"

namespace tactus::fw {

Color RotateHue(Color color, float turns) {
  const float high = Max(color.red, Max(color.green, color.blue));
  const float low = Min(color.red, Min(color.green, color.blue));
  const float chroma = high - low;
  if (chroma < 1e-6F) return color;
  const float sixths = high == color.red     ? (color.green - color.blue) / chroma
                       : high == color.green ? (color.blue - color.red) / chroma + 2
                                             : (color.red - color.green) / chroma + 4;
  const float hue = 6 * Fraction(sixths * (1.0F / 6) + turns);
  return {low + chroma * Clamp01(Abs(hue - 3) - 1), low + chroma * Clamp01(2 - Abs(hue - 2)),
          low + chroma * Clamp01(2 - Abs(hue - 4))};
}

}  // namespace tactus::fw
