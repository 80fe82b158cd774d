#include "radialis/io/sphere_map.hpp"

#include <numbers>

#include "radialis/geometry/nodes.hpp"
#include "radialis/geometry/sphere.hpp"

namespace radialis {
namespace {

constexpr double kMapRadius = 180 / std::numbers::pi;
constexpr int kGrey = 6;

/// Of a unit vector whose first coordinate points to the centre of the map.
Point<double> azimuthal(const Point<double>& x) {
  return x.tail(2) * sqrt(2 / std::max(1 + x[0], epsilon<double>()));
}

/// With its longitude multiplied by `factor`.
Point<double> with_longitude_times(double factor, const Point<double>& x) {
  const double longitude = factor * atan2(x[1], x[0]);
  const double radius = std::hypot(x[0], x[1]);
  return point({radius * cos(longitude), radius * sin(longitude), x[2]});
}

Box<double> world_box() {
  const Point<double> corner = 1.01 * std::numbers::sqrt2 * kMapRadius * point({2.0, 1.0});
  return {-corner, corner};
}

}  // namespace

SphereMap::SphereMap(const Point<double>& centre, bool is_world)
    : is_world_(is_world),
      degrees_(centre),
      axes_(detail::geographic_frame(centre[0], centre[1])) {}

SphereMap SphereMap::world(double central_longitude, int pixels) {
  require(isfinite(central_longitude), "the central longitude of a map must be finite");
  SphereMap map(point({central_longitude, 0.0}), true);
  map.frame(world_box(), pixels);
  return map;
}

SphereMap SphereMap::around(const PointSet<double>& points, int pixels) {
  const Matrix<double> x = onto_sphere(points).coordinates();
  require(x.cols() > 0, "a map needs a point to show");
  const Point<double> mean = x.rowwise().mean().normalized();
  constexpr double kLeastCosine = 0.1;
  if (!((x.transpose() * mean).minCoeff() > kLeastCosine)) return world(0, pixels);
  SphereMap map(to_geographic(PointSet<double>::single(mean))[0], false);
  Matrix<double> xy(2, x.cols());
  for (Index i = 0; i < x.cols(); ++i) xy.col(i) = map.projected(x.col(i));
  const Box<double> box = PointSet<double>(xy).bounding_box();
  const Point<double> sides = box.upper - box.lower;
  const double longest = sides.maxCoeff() > 0 ? sides.maxCoeff() : 1;
  const Point<double> half = 0.52 * sides.cwiseMax(longest / 4);
  const Point<double> middle = (box.lower + box.upper) / 2;
  map.frame({middle - half, middle + half}, pixels);
  return map;
}

void SphereMap::frame(const Box<double>& box, int pixels) {
  constexpr int kLeastPixels = 8;
  require(pixels >= kLeastPixels, "a map needs at least {} pixels, not {}", kLeastPixels, pixels);
  box_ = box;
  const Point<double> sides = box.upper - box.lower;
  const Eigen::Vector2i counts = (pixels * sides / sides.maxCoeff()).array().ceil().cast<int>();
  const Point<double> half = sides.cwiseQuotient(counts.cast<double>()) / 2;
  rows_ = counts[1];
  pixels_ = grid_nodes<double>({box.lower + half, box.upper - half}, {counts[0], counts[1]});
  std::vector<Point<double>> places;
  for (int i = 0; i < pixels_.size(); ++i) {
    if (const std::optional<Point<double>> x = place_at(pixels_[i])) {
      shown_.push_back(i);
      places.push_back(*x);
    }
  }
  places_ = PointSet<double>(3, places);
}

// Hammer's projection is Lambert's of half the longitude, stretched to twice the width.
Point<double> SphereMap::projected(const Point<double>& x) const {
  require(x.size() == 3, "a point of the sphere has 3 coordinates, not {}", x.size());
  const Point<double> seen = axes_.transpose() * x;
  if (!is_world_) return kMapRadius * azimuthal(seen);
  return kMapRadius * azimuthal(with_longitude_times(0.5, seen)).cwiseProduct(point({2.0, 1.0}));
}

std::optional<Point<double>> SphereMap::place_at(Point<double> xy) const {
  xy /= kMapRadius;
  if (is_world_) xy[0] /= 2;
  const double squared = xy.squaredNorm();
  if (squared >= (is_world_ ? 2 : 4)) return std::nullopt;
  xy *= sqrt(1 - squared / 4);
  const Point<double> seen = point({1 - squared / 2, xy[0], xy[1]});
  return axes_ * (is_world_ ? with_longitude_times(2, seen) : seen);
}

double SphereMap::graticule_step() const {
  const double most = (box_.upper - box_.lower).maxCoeff() / 3;
  if (most >= 30) return 30;
  const double decade = pow(10.0, floor(log10(most)));
  return most >= 5 * decade ? 5 * decade : most >= 2 * decade ? 2 * decade : decade;
}

Series SphereMap::graticule() const {
  const double step = graticule_step();
  const double reach = is_world_ ? 180 : (box_.upper - box_.lower).norm();
  const double south = std::max(degrees_[1] - reach, -90.0);
  const double north = std::min(degrees_[1] + reach, 90.0);
  const double shrink = cos(std::max(-south, north) / kMapRadius);
  const double width = reach < 180 * shrink ? reach / shrink : 180;
  // Near a pole the meridians crowd, and only every so many are drawn.
  const double across = width < 180 ? step * ceil(width / reach / 2) : 30;
  const double dot = (box_.upper - box_.lower).maxCoeff() / 150;
  std::vector<Point<double>> dots;
  for (double j = ceil((degrees_[0] - width) / across); j * across <= degrees_[0] + width; j += 1) {
    for (int k = 0; south + k * dot <= north; ++k)
      dots.push_back(point({j * across, south + k * dot}));
  }
  for (double j = ceil(south / step); j * step <= north; j += 1) {
    const double gap = dot / std::max(cos(j * step / kMapRadius), epsilon<double>());
    for (int k = 0; k * gap <= 2 * width; ++k) {
      dots.push_back(point({degrees_[0] - width + k * gap, j * step}));
    }
  }
  const PointSet<double> places(detail::geographic_places(PointSet<double>(2, dots).coordinates()));
  return marked(places, {"", Series::Style::kDots, kGrey});
}

Series SphereMap::marked(const PointSet<double>& points, Series marks) const {
  for (Index i = 0; i < points.size(); ++i) {
    const Point<double> xy = projected(points[i]);
    if (box_.contains(xy)) marks.add(xy[0], xy[1]);
  }
  return marks;
}

Panel SphereMap::blank(std::string title) const {
  Panel panel{.title = std::move(title),
              .x = {"", false, box_.lower[0], box_.upper[0]},
              .y = {"", false, box_.lower[1], box_.upper[1]},
              .series = {graticule()},
              .true_aspect = true,
              .bare = is_world_};
  if (!is_world_) {
    panel.x.label = fmt::format("degrees of arc east of longitude {:.6g}", degrees_[0]);
    panel.y.label = fmt::format("north of latitude {:.6g}, with parallels every {:g}°", degrees_[1],
                                graticule_step());
    return panel;
  }
  panel.x.label = fmt::format("longitude {:g}° in the middle, lines every 30°", degrees_[0]);
  Series& rim = panel.series.emplace_back(Series{"", Series::Style::kLine, kGrey});
  for (int degree = 0; degree <= 360; ++degree) {
    const double radius = std::numbers::sqrt2 * kMapRadius;
    rim.add(2 * radius * cos(degree / kMapRadius), radius * sin(degree / kMapRadius));
  }
  return panel;
}

Panel SphereMap::panel(const Vector<double>& values, Axis colour, std::string title) const {
  require(values.size() == places_.size(), "there are {} values for the {} places of the map",
          values.size(), places_.size());
  Vector<double> all = Vector<double>::Constant(pixels_.size(), std::nan(""));
  all(shown_) = values;
  Panel panel = blank(std::move(title));
  Field& field = panel.field.emplace(Field{.colour = std::move(colour), .line_length = rows_});
  for (Index i = 0; i < all.size(); ++i) field.add(pixels_[i][0], pixels_[i][1], all[i]);
  return panel;
}

}  // namespace radialis
