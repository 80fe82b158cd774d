#include "radialis/geometry/detail/filling.hpp"

#include <Eigen/Geometry>
#include <algorithm>

#include "radialis/geometry/detail/place_tree.hpp"
#include "radialis/geometry/point_set.hpp"
#include "radialis/numeric/detail/interrupt.hpp"
#include "radialis/numeric/error.hpp"
#include "radialis/numeric/memory.hpp"
#include "radialis/numeric/random.hpp"

namespace radialis::detail {
namespace {

// Distances, in local spacings.
constexpr double kClearance = 0.99;     // from a new node to any other
constexpr double kFaceClearance = 0.6;  // between nodes of different faces
constexpr double kLayerDepth = 0.6;     // of the first layer, along the normals
constexpr double kLayerClearance = 0.55;
constexpr double kEdgeMargin = 0.35;  // to the edge of a face, and from inside to the boundary

/// Tried around each node. More would pack the nodes tighter, at a search each.
constexpr int kPlaneDirections = 12;
constexpr int kSpaceDirections = 30;

/// The least spacing, in units of the region's resolution: tests of the boundary need room.
constexpr int kLeastSpacing = 100;

/// The user's spacing times a scale, checked.
struct ScaledSpacing {
  double operator()(const Place& x) const {
    const double h = scale * (*spacing)(x);
    if (!(h > least && isfinite(h))) {
      throw InvalidInput(
          fmt::format("the spacing at {} is {}, but it must be finite and above {:.1e}",
                      describe_point<double>(Point<double>(x).head(dimension)), h, least));
    }
    return h;
  }

  const std::function<double(const Place&)>* spacing;
  int dimension;
  double least;
  double scale = 1;
};

/// Places the boundary nodes, a layer behind them, and then each node's neighbours in turn.
class NodeFront {
 public:
  NodeFront(const Region& region, const ScaledSpacing& spacing, std::uint64_t seed)
      : region_(&region), spacing_(spacing), random_(seed), tree_(region) {
    const double golden = (sqrt(5.0) - 1) / 2;
    const int count = region.dimension == 2 ? kPlaneDirections : kSpaceDirections;
    for (int k = 0; k < count; ++k) {
      const double share = (k + 0.5) / count;
      directions_.push_back(Face{.radius = 1}.at(
          region.dimension, region.dimension == 2 ? share : k * golden, share));
    }
    filling_.bounds.resize(region.faces.size());
    for (int face = 0; face < std::ssize(region.faces); ++face) {
      region.dimension == 2 ? cover_curve(face) : cover_surface(face);
    }
    // A close neighbour along each normal keeps one-sided normal derivatives stable.
    for (const BoundaryPlace& node : filling_.boundary) {
      const double h = spacing_(node.x);
      try_inside(node.x - kLayerDepth * h * node.normal, h, kLayerClearance);
    }
    if (size() == 0 && !region.periods.isZero(0)) add((region.lower + region.upper) / 2);
    for (Index i = 0; i < size(); ++i) sprout(i, 1, kUnlimited);
  }

  [[nodiscard]] Index size() const { return std::ssize(places_); }

  /// Adds nodes in the gaps, the wider ones first, until there are `count`.
  void top_up(Index count) {
    for (int twentieths = 18; twentieths > 0; --twentieths) {
      for (Index tries = size(); tries > 0 && size() < count; --tries) {
        sprout(random_.below(size()), twentieths / 20.0, std::min(size() + 1, count));
      }
    }
  }

  Filling finish() {
    std::vector<int> order;
    tree_.list(order);
    for (const int i : order) {
      if (i >= std::ssize(filling_.boundary)) filling_.interior.push_back(places_[i]);
    }
    return std::move(filling_);
  }

 private:
  static constexpr Index kUnlimited = std::numeric_limits<Index>::max();

  [[nodiscard]] bool bounds(const Face& face, const Place& x) const {
    return !region_->outward(face, x).isZero(0);
  }

  /// Whether no node is nearer than `radius` to `x`, or to its images along the axes from `axis`.
  [[nodiscard]] bool is_clear(const Place& x, double radius, int axis = 0) const {
    if (axis == region_->dimension) return tree_.is_clear(x, radius);
    if (!is_clear(x, radius, axis + 1)) return false;
    const double period = region_->periods[axis];
    const double along = x[axis] - region_->lower[axis];
    if (period == 0 || std::min(along, period - along) >= radius) return true;
    return is_clear(x + (2 * along < period ? period : -period) * Place::Unit(axis), radius,
                    axis + 1);
  }

  void add(const Place& x) {
    places_.push_back(x);
    tree_.insert(x);
  }

  bool try_boundary(int face, const Place& x) {
    const Place normal = region_->outward(region_->faces[face], x);
    if (normal.isZero(0) || !is_clear(x, kFaceClearance * spacing_(x))) return false;
    filling_.boundary.push_back({x, normal, face});
    add(x);
    return true;
  }

  void try_inside(Place x, double h, double clearance) {
    x = region_->wrapped(x);
    if (!region_->contains(x) || !is_clear(x, clearance * h)) return;
    for (int axis = 0; axis < region_->dimension; ++axis) {
      const Place margin = kEdgeMargin * clearance * h * Place::Unit(axis);
      if (!region_->holds(x + margin) || !region_->holds(x - margin)) return;
    }
    add(x);
  }

  /// Tries places all round node `i`, at `reach` spacings, while there are fewer than `most` nodes.
  void sprout(Index i, double reach, Index most) {
    stop_if_interrupted();
    const Place x = places_[i];
    const double h = spacing_(x);
    const double s = random_.uniform<double>();
    const Place mirror = Face{.radius = 1}.at(region_->dimension, s, random_.uniform<double>());
    for (const Place& direction : directions_) {
      if (size() >= most) return;
      try_inside(x + reach * h * (direction - 2 * direction.dot(mirror) * mirror), h,
                 reach * kClearance);
    }
  }

  /// Walks along a curve, and covers each stretch of it that bounds the region.
  void cover_curve(int index) {
    const Face& face = region_->faces[index];
    const double length = face.radius > 0 ? 2 * pi<double>() * face.radius : face.first_edge.norm();
    // Clear of the ends by more than rounding, where the next face begins.
    const double inset = std::min(16 * region_->resolution() / length, 0.25);
    std::vector<double> parameters;
    std::vector<double> spacings_passed;
    // Of the curve, but no finer on the many short edges of a coastline than on one of a sixteenth
    // of the region. A shorter stretch may be missed.
    const double longest_step =
        std::max(1.0, (region_->upper - region_->lower).norm() / 16 / length) / 2048;
    for (double s = inset;;) {
      const Place x = face.at(2, s);
      const bool on = bounds(face, x);
      double step = std::min(longest_step, 0.25);
      if (on) {
        filling_.bounds[index] = true;
        const double h = spacing_(x) / length;
        spacings_passed.push_back(
            parameters.empty() ? 0 : spacings_passed.back() + (s - parameters.back()) / h);
        parameters.push_back(s);
        step = std::min(step, h / 8);
      }
      const bool last = s >= 1 - inset;
      if (!on || last) {
        cover_stretch(index, parameters, spacings_passed);
        parameters.clear();
        spacings_passed.clear();
      }
      if (last) return;
      // Halving the step before each change finds the ends of a stretch.
      while (step > inset && bounds(face, face.at(2, std::min(s + step, 1 - inset))) != on) {
        step /= 2;
      }
      s = std::min(s + step, 1 - inset);
    }
  }

  /// Cuts a stretch into parts of one spacing, and puts a node in the middle of each. So no node
  /// lies on a corner, where there is no normal.
  void cover_stretch(int index, const std::vector<double>& parameters,
                     const std::vector<double>& passed) {
    if (parameters.size() < 2) return;
    const int count = std::max(1, static_cast<int>(round(passed.back())));
    for (int i = 0; i < count; ++i) {
      const double goal = (i + 0.5) * passed.back() / count;
      const auto k = std::ranges::upper_bound(passed, goal) - passed.begin();
      const double share = (goal - passed[k - 1]) / (passed[k] - passed[k - 1]);
      try_boundary(index,
                   region_->faces[index].at(2, std::lerp(parameters[k - 1], parameters[k], share)));
    }
  }

  /// Advances a front over the parts of a surface that bound the region, from random seeds.
  void cover_surface(int index) {
    const Face& face = region_->faces[index];
    PlaceTree own(*region_);
    const auto tangent = [&](const Place& x, double turns) -> Place {
      const Place normal = face.normal(x);
      return Eigen::AngleAxisd(2 * pi<double>() * turns, normal) * normal.unitOrthogonal();
    };
    const auto on_boundary = [&](Place& x) { return face.project(x) && bounds(face, x); };
    const auto try_place = [&](Place x, std::optional<double> clearance) {
      if (!on_boundary(x)) return;
      filling_.bounds[index] = true;
      if (!own.is_clear(x, clearance.value_or(spacing_(x)))) return;
      for (int quarter = 0; quarter < 4; ++quarter) {
        Place beside = x + kEdgeMargin * spacing_(x) * tangent(x, quarter / 4.0);
        if (!on_boundary(beside)) return;
      }
      if (try_boundary(index, x)) own.insert(x);
    };
    Index next = size();
    constexpr int kSeeds = 2048;  // The front grows from each, so only a tiny patch is missed.
    for (int seeds = 0; seeds < kSeeds; ++seeds) {
      const double s = random_.uniform<double>();
      try_place(face.at(3, s, random_.uniform<double>()), std::nullopt);
      for (; next < size(); ++next) {
        const Place x = places_[next];
        const double h = spacing_(x);
        const double turn = random_.uniform<double>();
        for (int k = 0; k < kPlaneDirections; ++k) {
          Place y = x + h * tangent(x, (k + turn) / kPlaneDirections);
          if (face.project(y)) try_place(y, kClearance * (y - x).norm());
        }
      }
    }
  }

  const Region* region_;
  ScaledSpacing spacing_;
  Random random_;
  PlaceTree tree_;
  std::vector<Place> directions_;
  std::vector<Place> places_;  ///< The boundary's first.
  Filling filling_;
};

/// About how many nodes the front will place: its density times a sampled `integral h^-d`.
double expected_node_count(const Region& region, const ScaledSpacing& spacing) {
  constexpr int kSamples = 20000;    // For a percent or so, if the region fills much of its box.
  constexpr double kDensity = 0.88;  // Nodes per h^d. Only a first guess rests on it.
  const Place sides = region.upper - region.lower;
  const double volume = sides.x() * sides.y() * (region.dimension == 3 ? sides.z() : 1);
  Random random(1);
  double sum = 0;
  for (int k = 0; k < kSamples; ++k) {
    Place x = region.lower;
    for (int axis = 0; axis < region.dimension; ++axis) {
      x[axis] += sides[axis] * random.uniform<double>();
    }
    if (region.contains(x)) sum += volume / integer_power(spacing(x), region.dimension);
  }
  require(sum > 0, "the domain is empty, or fills next to nothing of its bounding box");
  return kDensity * sum / kSamples;
}

void require_room_for_nodes(double count) {
  constexpr int kBytesPerNode = 200;  // Roughly, with its share of the search tree.
  require_memory(kBytesPerNode * count, fmt::format("a filling with about {:.1e} nodes", count),
                 "use a wider spacing");
}

}  // namespace

Filling fill_region(const Region& region, const std::function<double(const Place&)>& spacing,
                    std::optional<Index> count, std::uint64_t seed) {
  ScaledSpacing scaled{&spacing, region.dimension, count ? 0 : kLeastSpacing * region.resolution()};
  double found = expected_node_count(region, scaled);
  require_room_for_nodes(count ? static_cast<double>(*count) : found);
  if (!count) return NodeFront(region, scaled, seed).finish();

  require(*count >= 1, "a domain needs at least 1 node, not {}", *count);
  scaled.least = kLeastSpacing * region.resolution();
  // Nodes can be added but not removed, so aim just short. Those added squeeze into gaps: the
  // nearer the front must come, the more even the nodes, and the more attempts it takes.
  constexpr double kAim = 0.99, kEnough = 0.97;
  constexpr int kMostAttempts = 30;
  std::optional<NodeFront> best;
  for (int attempt = 0; attempt < kMostAttempts; ++attempt) {
    if (best && best->size() >= kEnough * *count) break;
    scaled.scale *= pow(found / (kAim * *count), 1.0 / region.dimension);
    NodeFront front(region, scaled, seed);
    found = std::max(static_cast<double>(front.size()), *count / 4.0);
    if (front.size() <= *count && (!best || front.size() > best->size())) best = std::move(front);
  }
  if (best) best->top_up(*count);
  require(best && best->size() == *count, "{} nodes are too few for this domain", *count);
  return best->finish();
}

}  // namespace radialis::detail
