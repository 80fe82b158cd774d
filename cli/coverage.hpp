#pragma once

#include "radialis/approximation/axis_map.hpp"
#include "radialis/geometry/sphere_spacing.hpp"

// Where on the globe some longitudes and latitudes lie.

namespace radialis::cli {

template <Real T>
bool box_goes_round(const Box<T>& box) {
  return goes_round<T>(box.upper[0] - box.lower[0]);
}

/// Those whose longitude means something; all, if none's does.
template <Real T>
PointSet<T> off_the_poles(const PointSet<T>& nodes) {
  std::vector<int> kept;
  for (int i = 0; i < nodes.size(); ++i) {
    if (abs(nodes[i][1]) < 90) kept.push_back(i);
  }
  return kept.empty() ? nodes : nodes.subset(kept);
}

/// The nodes' box, or if they straddle the meridian where their longitudes jump, the one across it.
template <Real T>
Box<T> geographic_box(const PointSet<T>& nodes) {
  const PointSet<T> rest = off_the_poles(nodes);
  Box<T> box = AxisMap<T>(rest, {.geographic = true}, 1).flat(rest).bounding_box();
  if (box_goes_round(box)) box = rest.bounding_box();
  box.lower[1] = nodes.bounding_box().lower[1];
  box.upper[1] = nodes.bounding_box().upper[1];
  return box;
}

/// The nodes, with a pole among them at both ends of the others' longitudes.
template <Real T>
PointSet<T> with_poles_spread(const PointSet<T>& nodes) {
  const Box<T> rest = off_the_poles(nodes).bounding_box();
  std::vector<Point<T>> spread;
  for (Index i = 0; i < nodes.size(); ++i) {
    spread.push_back(nodes[i]);
    if (abs(nodes[i][1]) < 90) continue;
    spread.back()[0] = rest.lower[0];
    spread.push_back(point<T>({rest.upper[0], nodes[i][1]}));
  }
  return PointSet<T>(2, spread);
}

/// The part of the globe that some nodes cover, in their flat coordinates, and their spacing there
/// in degrees of arc.
template <Real T>
class Coverage {
 public:
  /// Nodes that go round cover a band, and a pole unless it lies twice as far from them as any
  /// point of the band. Others cover their hull in longitude and latitude, or their box.
  Coverage(const PointSet<T>& nodes, bool over_box)
      : nodes_(with_poles_spread(nodes)),
        places_(from_geographic(nodes)),
        holes_(to_geographic(sphere_holes(places_))),
        region_(first_region(over_box)) {
    if (!box_goes_round(nodes_.bounding_box())) return;
    Box<T> band = region_.bounding_box();
    const T reach = 2 * largest_hole().value;
    if (band.lower[1] - reach <= -90) band.lower[1] = -90;
    if (band.upper[1] + reach >= 90) band.upper[1] = 90;
    region_ = ConvexRegion<T>::box(band);
    is_whole_ = band.upper[1] - band.lower[1] == 180;
  }

  [[nodiscard]] const ConvexRegion<T>& region() const { return region_; }
  [[nodiscard]] T separation() const { return sphere_separation_distance(places_) * 180 / pi<T>(); }

  /// The fill distance. It is exact unless its centre lies on the region's rim, where a search
  /// finds it.
  [[nodiscard]] Maximum<T> largest_hole() const {
    const auto distances = [&](const PointSet<T>& x) -> Vector<T> {
      return T(180 / pi<T>()) * sphere_distances(from_geographic(x), places_);
    };
    Maximum<T> largest{0, region_.centre()};
    if (!is_whole_) largest = maximise<T>(distances, region_, nodes_);
    const Vector<T> radii = distances(holes_);
    for (Index i = 0; i < radii.size(); ++i) {
      Point<T> x = holes_[i];
      x[0] -= 360 * floor((x[0] - region_.bounding_box().lower[0]) / 360);
      if (radii[i] > largest.value && (is_whole_ || region_.retract(x) == x))
        largest = {radii[i], x};
    }
    return largest;
  }

  [[nodiscard]] bool is_whole() const { return is_whole_; }

 private:
  [[nodiscard]] ConvexRegion<T> first_region(bool over_box) const {
    Box<T> box = nodes_.bounding_box();
    if (!box_goes_round(box) && !over_box) return ConvexRegion<T>::hull(nodes_);
    if (box_goes_round(box)) box.upper[0] = box.lower[0] + 360;
    return ConvexRegion<T>::box(box);
  }

  PointSet<T> nodes_;
  PointSet<T> places_;
  PointSet<T> holes_;
  ConvexRegion<T> region_;
  bool is_whole_ = false;
};

}  // namespace radialis::cli
