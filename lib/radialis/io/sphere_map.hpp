#pragma once

#include "radialis/geometry/point_set.hpp"
#include "radialis/io/figure.hpp"

namespace radialis {

/// A map of the unit sphere that keeps areas in proportion:
///
///     const SphereMap map = SphereMap::world();
///     const Panel panel = map.panel(u.evaluate(map.places()), {"u"});
class SphereMap {
 public:
  /// All of it in Hammer's projection, about that meridian, in degrees. It is so many `pixels`
  /// wide.
  static SphereMap world(double central_longitude = 0, int pixels = 400);
  /// Lambert's azimuthal projection of a rectangle around the `points`, unless they spread over
  /// nearly a hemisphere: then the `world`.
  static SphereMap around(const PointSet<double>& points, int pixels = 400);

  [[nodiscard]] bool is_world() const { return is_world_; }
  /// The centres of the pixels that show the sphere.
  [[nodiscard]] const PointSet<double>& places() const { return places_; }
  /// Where a point of the sphere lies on the map, in degrees of arc.
  [[nodiscard]] Point<double> projected(const Point<double>& x) const;

  /// The graticule alone.
  [[nodiscard]] Panel blank(std::string title = "") const;
  /// Under it, a value for each of the `places`. NaN leaves a gap.
  [[nodiscard]] Panel panel(const Vector<double>& values, Axis colour,
                            std::string title = "") const;
  /// `marks` with the `points` added, as far as the map shows them.
  [[nodiscard]] Series marked(const PointSet<double>& points, Series marks) const;

 private:
  SphereMap(const Point<double>& centre, bool is_world);

  /// Covers the `box` with pixels.
  void frame(const Box<double>& box, int pixels);
  [[nodiscard]] std::optional<Point<double>> place_at(Point<double> xy) const;
  /// In degrees, between meridians and between parallels.
  [[nodiscard]] double graticule_step() const;
  [[nodiscard]] Series graticule() const;

  bool is_world_;
  /// Of the centre, in degrees.
  Point<double> degrees_;
  /// The centre, and east and north there: a column each.
  Matrix<double> axes_;
  Box<double> box_;
  int rows_ = 0;
  PointSet<double> pixels_{Matrix<double>(2, 0)};
  std::vector<int> shown_;
  PointSet<double> places_{Matrix<double>(3, 0)};
};

}  // namespace radialis
