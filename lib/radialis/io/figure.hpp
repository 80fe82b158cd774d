#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "radialis/numeric/error.hpp"
#include "radialis/numeric/scalar.hpp"

// A figure is plain data. All its text is shown literally, in UTF-8.

namespace radialis {

struct Axis {
  std::string label;
  bool log = false;
  std::optional<double> min;
  std::optional<double> max;
  std::vector<double> ticks;  ///< Where the labels stand. Empty: chosen from the range.
};

struct Series {
  enum class Style { kLinePoints, kLine, kDashed, kPoints, kDots };

  /// Appends a point. One that is not finite leaves a gap.
  template <std::constructible_from<int> X, std::constructible_from<int> Y>
  void add(const X& abscissa, const Y& ordinate) {
    x.push_back(static_cast<double>(abscissa));
    y.push_back(static_cast<double>(ordinate));
  }

  std::string label;  ///< Empty: not in the legend.
  Style style = Style::kLinePoints;
  /// An index into the palette, or -1 for black; by default the series' own position.
  std::optional<int> colour;
  std::vector<double> x;
  std::vector<double> y;
};

/// A dashed guide `y ~ x^exponent` on a log-log plot, drawn below the data.
struct Slope {
  double exponent;
  std::string label;
};

/// Values at points of the plane, shown by colour.
struct Field {
  enum class Style {
    kImage,    ///< A uniform grid, one pixel per point.
    kSurface,  ///< A grid, seen in perspective.
    kScatter,  ///< Any points, as coloured dots.
  };

  template <std::constructible_from<int> X, std::constructible_from<int> Value>
  void add(const X& abscissa, const X& ordinate, const Value& height) {
    x.push_back(static_cast<double>(abscissa));
    y.push_back(static_cast<double>(ordinate));
    value.push_back(static_cast<double>(height));
  }

  Style style = Style::kImage;
  Axis colour;
  /// For a grid: the number of points in each of its lines, which follow each other.
  int line_length = 0;
  std::vector<double> x;
  std::vector<double> y;
  std::vector<double> value;
  /// For a surface: the side from which it is seen, in degrees. From 0, x runs to the right; from
  /// 90, y does.
  double azimuth = 325;
};

/// One pair of axes.
struct Panel {
  enum class Legend { kTopRight, kTopLeft, kBottomRight, kBottomLeft, kBelow };

  std::string title;
  Axis x;
  Axis y;
  std::vector<Series> series;
  std::vector<Slope> slopes;
  std::optional<Field> field;  ///< Under the series. It implies `true_aspect`.
  bool true_aspect = false;
  Legend legend = Legend::kTopRight;
  /// Lets a field fill the panel, as a long strip must.
  bool stretched = false;
  /// Without a frame or ticks, as a map of the world.
  bool bare = false;
};

/// Panels, laid out row by row.
struct Figure {
  std::vector<Panel> panels;
  int columns = 2;
  int panel_width = 600;  ///< In pixels.
  int panel_height = 450;
  /// One legend under all panels, in which a label has one colour throughout. Slopes keep theirs.
  bool shared_legend = false;
};

/// Thrown when gnuplot is not installed.
class GnuplotMissing : public Error {
 public:
  using Error::Error;
};

/// Draws `figure` with gnuplot into a `.png`, `.svg` or `.pdf` file, whole or not at all.
/// Throws `GnuplotMissing`, or `Error` with gnuplot's own message.
void save_figure(const Figure& figure, const std::filesystem::path& path);

}  // namespace radialis
