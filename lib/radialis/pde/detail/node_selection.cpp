#include "radialis/pde/detail/node_selection.hpp"

#include <algorithm>
#include <numeric>

#include "radialis/geometry/delaunay.hpp"
#include "radialis/geometry/neighbours.hpp"
#include "radialis/geometry/nodes.hpp"

namespace radialis::detail {
namespace {

// Lengths as fractions of the local spacing. Nodes count as crowded only well within the distances
// at which they are inserted, or passes would undo each other.
constexpr double kCrowdedDistance = 0.7;
constexpr double kFaceClearance = 0.75;
constexpr double kCrowdedFaceGap = 0.3;
/// A Voronoi point lies 0.58 spacings from the nodes of a triangular lattice, and 0.71 in a square.
constexpr double kVoronoiDistance = 0.6;
/// Grading ends when no spacing falls below this share of itself: a percent moves no node.
constexpr double kSettled = 0.99;

/// The spacing that the indicator asks for at each node.
class SpacingField {
 public:
  SpacingField(const IndicatedNodes& state, const SpacingLimits& limits)
      : state_(state), limits_(limits), first_(state.nodes.size() + 1, 0) {
    for (Index i = 0; i < state.nodes.size(); ++i) {
      for (const int j : state.neighbours[i]) {
        distances_.push_back((state.nodes[i] - state.nodes[j]).norm());
      }
      first_[i + 1] = std::ssize(distances_);
    }
  }

  /// From node `i` to each of its neighbours.
  [[nodiscard]] std::span<const double> distances(Index i) const {
    return std::span(distances_).subspan(first_[i], first_[i + 1] - first_[i]);
  }

  /// The spacing at which the indicator would equal `threshold`, times `factor`, within the limits.
  [[nodiscard]] Vector<double> to_meet(double threshold, double factor) const {
    Vector<double> spacing = Vector<double>::Constant(state_.nodes.size(), limits_.most);
    for (Index i = 0; i < spacing.size(); ++i) {
      if (state_.eta[i] == 0) continue;
      const auto nearest = distances(i).first(state_.nodes.dimension() + 1);
      const double present =
          kVoronoiDistance * std::reduce(nearest.begin(), nearest.end()) / nearest.size();
      const double wanted = present * sqrt(threshold / state_.eta[i]);
      spacing[i] = std::min(factor * std::max(wanted, limits_.least), limits_.most);
    }
    grade(spacing);
    return spacing;
  }

 private:
  /// Lowers the spacing until it is Lipschitz along the edges between neighbours.
  void grade(Vector<double>& spacing) const {
    for (bool changed = true; changed;) {
      changed = false;
      const auto lower = [&](Index i, double bound) {
        changed = changed || bound < kSettled * spacing[i];
        spacing[i] = std::min(spacing[i], bound);
      };
      for (Index i = 0; i < spacing.size(); ++i) {
        const double* distance = distances(i).data();
        for (const int j : state_.neighbours[i]) {
          const double rise = limits_.grading * *distance++;
          lower(i, spacing[j] + rise);
          lower(j, spacing[i] + rise);
        }
      }
    }
  }

  const IndicatedNodes& state_;
  SpacingLimits limits_;
  std::vector<Index> first_;
  std::vector<double> distances_;
};

/// The nodes that are not crowded by a face, nor by a node of higher rank that stays. Nodes on more
/// faces rank higher, and then those that need a finer spacing.
std::vector<int> thin_out(const IndicatedNodes& state, const SpacingField& field,
                          const Vector<double>& spacing) {
  const int count = static_cast<int>(state.nodes.size());
  std::vector<int> free_axes(count, 0);
  std::vector<double> face_gap(count, infinity<double>());
  for (int i = 0; i < count; ++i) {
    for (Index a = 0; a < state.sides.size(); ++a) {
      const double gap = std::min(state.nodes[i][a], state.sides[a] - state.nodes[i][a]);
      if (gap == 0) continue;
      ++free_axes[i];
      face_gap[i] = std::min(face_gap[i], gap);
    }
  }
  std::vector<int> order(count);
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [&](int i) { return std::tuple(free_axes[i], spacing[i], i); });
  std::vector<bool> stays(count, false);
  std::vector<int> kept;
  for (const int i : order) {
    bool crowded = face_gap[i] < kCrowdedFaceGap * spacing[i];
    const auto distances = field.distances(i);
    for (std::size_t k = 0; k < distances.size() && free_axes[i] > 0; ++k) {
      const int j = state.neighbours[i][k];
      crowded = crowded ||
                (stays[j] && distances[k] < kCrowdedDistance * std::min(spacing[i], spacing[j]));
    }
    stays[i] = !crowded;
    if (!crowded) kept.push_back(i);
  }
  std::ranges::sort(kept);
  return kept;
}

/// The distance from a point to the nearest of some nodes.
class NodeDistance {
 public:
  explicit NodeDistance(PointSet<double> nodes) : nodes_(std::move(nodes)), search_(nodes_) {}

  double operator()(const Point<double>& x) const {
    return (nodes_[search_.nearest(PointSet<double>::single(x), 1)(0, 0)] - x).norm();
  }

 private:
  PointSet<double> nodes_;
  NeighbourSearch search_;
};

/// The centre of an empty ball.
struct NodeHole {
  Point<double> centre;
  double radius;
  double spacing;
};

/// The Voronoi points that are farther from the nodes than the spacing allows, the worst first. One
/// beyond or near a face moves onto it.
std::vector<NodeHole> find_holes(const PointSet<double>& nodes, const Vector<double>& spacing,
                                 const Point<double>& sides) {
  const VoronoiVertices<double> vertices = voronoi_vertices(nodes);
  std::vector<int> on_faces;
  for (int i = 0; i < nodes.size(); ++i) {
    if ((nodes[i].array() == 0 || nodes[i].array() == sides.array()).any()) on_faces.push_back(i);
  }
  const NodeDistance to_nodes(nodes);
  const NodeDistance to_face_nodes(nodes.subset(on_faces));
  std::vector<NodeHole> holes;
  for (Index k = 0; k < vertices.points.size(); ++k) {
    double allowed = 0;
    for (const int i : vertices.nodes[k]) allowed += spacing[i] / vertices.nodes[k].size();
    if (vertices.radii[k] <= kFaceClearance * allowed) continue;
    NodeHole hole{vertices.points[k], vertices.radii[k], allowed};
    bool on_face = false;
    for (Index a = 0; a < sides.size(); ++a) {
      double& x = hole.centre[a];
      if (2 * std::min(x, sides[a] - x) >= std::min(hole.radius, 2 * allowed)) continue;
      x = 2 * x < sides[a] ? 0 : sides[a];
      on_face = true;
    }
    if (on_face) {
      // An inner node beside a face does not stand in for one on it, unless they would collide.
      const double clearance = to_nodes(hole.centre);
      if (clearance < kCrowdedFaceGap * allowed) continue;
      hole.radius = std::max(clearance, kFaceClearance * to_face_nodes(hole.centre));
      hole.spacing *= kFaceClearance;
    }
    if (hole.radius > hole.spacing) holes.push_back(std::move(hole));
  }
  std::ranges::stable_sort(holes, {}, [](const NodeHole& h) { return h.spacing / h.radius; });
  return holes;
}

/// Fills the holes in turn while there is room, passing over those that an earlier one has closed.
void fill_holes(const std::vector<NodeHole>& holes, Index room, NodeSelection& selection) {
  if (holes.empty()) return;
  Matrix<double> centres(holes[0].centre.size(), std::ssize(holes));
  for (Index k = 0; k < centres.cols(); ++k) centres.col(k) = holes[k].centre;
  const NeighbourSearch search{PointSet<double>(std::move(centres))};
  std::vector<bool> closed(holes.size(), false);
  for (std::size_t k = 0; k < holes.size(); ++k) {
    if (closed[k]) continue;
    const NodeHole& hole = holes[k];
    if (std::ssize(selection.inserted) >= room) {
      selection.shortfall = hole.radius / hole.spacing;
      return;
    }
    selection.inserted.push_back(hole.centre);
    const double reach = std::max(hole.spacing, kCrowdedDistance * hole.radius);
    for (const int other : search.within(hole.centre, reach)) closed[other] = true;
  }
}

/// The corners of the domain that are not nodes yet.
std::vector<Point<double>> missing_corners(const IndicatedNodes& state) {
  const int d = state.nodes.dimension();
  const auto corners = grid_nodes<double>({Point<double>::Zero(d), state.sides}, std::vector(d, 2));
  std::vector<Point<double>> missing;
  for (Index k = 0; k < corners.size(); ++k) {
    Index i = 0;
    while (i < state.nodes.size() && state.nodes[i] != corners[k]) ++i;
    if (i == state.nodes.size()) missing.emplace_back(corners[k]);
  }
  return missing;
}

}  // namespace

NodeSelection select_as_printed(const IndicatedNodes& state) {
  NodeSelection selection;
  for (int i = 0; i < state.nodes.size(); ++i) {
    if (state.eta[i] >= state.coarsen_below) selection.kept.push_back(i);
  }
  const Box<double> domain{Point<double>::Zero(state.sides.size()), state.sides};
  const VoronoiVertices<double> vertices = voronoi_vertices(state.nodes);
  const auto to_refine = [&](int i) { return state.eta[i] > state.refine_above; };
  for (Index k = 0; k < vertices.points.size(); ++k) {
    if (std::ranges::any_of(vertices.nodes[k], to_refine) && domain.contains(vertices.points[k])) {
      selection.inserted.emplace_back(vertices.points[k]);
    }
  }
  return selection;
}

NodeSelection select_with_safeguards(const IndicatedNodes& state, const SpacingLimits& limits,
                                     double shortfall) {
  const SpacingField field(state, limits);
  NodeSelection selection{thin_out(state, field, field.to_meet(state.coarsen_below, shortfall)),
                          missing_corners(state)};
  // With the corners among them, the nodes' Delaunay cells cover the domain.
  const PointSet<double> nodes =
      state.nodes.subset(selection.kept).joined({state.nodes.dimension(), selection.inserted});
  const Vector<double> wanted = field.to_meet(state.refine_above, 1);
  Vector<double> spacing = Vector<double>::Constant(nodes.size(), limits.most);
  for (Index k = 0; k < std::ssize(selection.kept); ++k) spacing[k] = wanted[selection.kept[k]];
  fill_holes(find_holes(nodes, spacing, state.sides), limits.max_nodes - std::ssize(selection.kept),
             selection);
  return selection;
}

}  // namespace radialis::detail
