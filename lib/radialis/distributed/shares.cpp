#include "radialis/distributed/shares.hpp"

#include <algorithm>

#include "radialis/distributed/job.hpp"
#include "radialis/numeric/detail/hash.hpp"
#include "radialis/numeric/error.hpp"
#include "radialis/numeric/memory.hpp"

namespace radialis::distributed {
namespace {

/// A grid that is never stored. The last axis runs fastest.
class ImplicitGrid {
 public:
  ImplicitGrid(const Box<double>& box, const std::vector<int>& sides) : sides_(sides) {
    require(std::ssize(sides) == box.dimension() && box.upper.size() == box.lower.size(),
            "a grid in dimension {} needs as many sides, not {}", box.dimension(), sides.size());
    for (int axis = 0; axis < box.dimension(); ++axis) {
      require(sides[axis] >= 1, "a grid needs at least one point per side, not {}", sides[axis]);
      require(size_ <= (Index{1} << 53U) / sides[axis], "a grid can have at most 2^53 points");
      size_ *= sides[axis];
    }
    require(box.dimension() >= 1 && box.contains(box.lower),
            "a box needs a lower corner that lies below its upper one");
    require_memory(array_bytes<double>(box.dimension() + 8, share_of(size_).size()),
                   fmt::format("one rank's share of {} nodes", size_),
                   "use more machines or fewer nodes");
  }

  [[nodiscard]] Index size() const { return size_; }

  /// The position of point `i` along each axis.
  void locate(Index i, std::vector<Index>& steps) const {
    steps.resize(sides_.size());
    for (std::size_t axis = sides_.size(); axis-- > 0; i /= sides_[axis]) {
      steps[axis] = i % sides_[axis];
    }
  }

  /// The coordinate `steps` spacings along an axis, rounded as `grid_nodes` rounds it.
  [[nodiscard]] double coordinate(const Box<double>& box, int axis, double steps) const {
    const double t = sides_[axis] == 1 ? 0.5 : steps / (sides_[axis] - 1);
    return t == 1 ? box.upper[axis] : box.lower[axis] + t * (box.upper[axis] - box.lower[axis]);
  }

 private:
  std::vector<int> sides_;
  Index size_ = 1;
};

/// The sides of a grid of about equal spacings that has `count` points or a few more.
std::vector<int> sides_for(const Box<double>& box, Index count) {
  const Point<double> extent = box.upper - box.lower;
  const double spacing = std::exp((extent.array().log().sum() - std::log(count)) / box.dimension());
  std::vector<int> sides(box.dimension());
  for (int axis = 0; axis < box.dimension(); ++axis) {
    const double side = extent[axis] / spacing;
    require(side < 2e9, "{} nodes are too many for one side of this box", count);
    sides[axis] = std::max(3, static_cast<int>(side));
  }
  while (true) {
    Index size = 1;
    int widest = 0;
    for (int axis = 0; axis < box.dimension(); ++axis) {
      size = std::min(size, count) * sides[axis];
      if (extent[axis] / sides[axis] > extent[widest] / sides[widest]) widest = axis;
    }
    if (size >= count) return sides;
    ++sides[widest];
  }
}

PointSet<double> points_of(const std::vector<double>& coordinates, int dimension) {
  return PointSet<double>(Matrix<double>(Eigen::Map<const Matrix<double>>(
      coordinates.data(), dimension, std::ssize(coordinates) / dimension)));
}

/// A shift of up to a quarter spacing either way, the same on any number of ranks.
double jitter_of(std::uint64_t seed, Index point, int axis) {
  using radialis::detail::mixed;
  const std::uint64_t bits = mixed(mixed(mixed(0, seed), point), axis);
  return static_cast<double>(bits >> 11U) * 0x1p-54 - 0.25;
}

/// Gives the boundary nodes of a box the normals and labels of their `faces`, two to an axis.
DomainShare labelled_share(PointSet<double> interior, PointSet<double> boundary,
                           const std::vector<int>& faces, const std::vector<std::string>& labels) {
  const int dimension = boundary.dimension();
  DomainShare share{std::move(interior), std::move(boundary),
                    Matrix<double>::Zero(dimension, std::ssize(faces))};
  for (Index k = 0; k < std::ssize(faces); ++k) {
    share.normals(faces[k] / 2, k) = faces[k] % 2 == 0 ? -1 : 1;
    share.labels.push_back(labels[faces[k] % labels.size()]);
  }
  return share;
}

}  // namespace

Range share_of(Index count) {
  require(count >= 0, "cannot share {} items", count);
  const Index ranks = rank_count();
  const auto start = [&](Index r) { return count / ranks * r + std::min(r, count % ranks); };
  return {start(rank()), start(rank() + 1)};
}

PointSet<double> share_of(const PointSet<double>& whole) {
  const Range range = share_of(whole.size());
  return whole.slice(range.begin, range.end);
}

DomainShare share_of(const DomainNodes<double>& whole) {
  const Range range = share_of(whole.size());
  const Index split = std::clamp(whole.interior_count(), range.begin, range.end);
  DomainShare share{whole.points().slice(range.begin, split),
                    whole.points().slice(split, range.end),
                    Matrix<double>(whole.dimension(), range.end - split),
                    {},
                    whole.periods(),
                    whole.is_on_sphere()};
  for (Index i = split; i < range.end; ++i) {
    share.normals.col(i - split) = whole.normal(i);
    share.labels.push_back(whole.label(i));
  }
  return share;
}

PointSet<double> grid_share(const Box<double>& box, const std::vector<int>& sides) {
  const ImplicitGrid grid(box, sides);
  const Range range = share_of(grid.size());
  Matrix<double> x(box.dimension(), range.size());
  std::vector<Index> steps;
  for (Index i = range.begin; i < range.end; ++i) {
    grid.locate(i, steps);
    for (int axis = 0; axis < box.dimension(); ++axis) {
      x(axis, i - range.begin) = grid.coordinate(box, axis, static_cast<double>(steps[axis]));
    }
  }
  return PointSet<double>(std::move(x));
}

DomainShare box_share(const Box<double>& box, Index count, const std::vector<std::string>& labels,
                      std::uint64_t seed) {
  const int dimension = box.dimension();
  require(dimension >= 1 && box.upper.size() == dimension && (box.upper - box.lower).allFinite() &&
              (box.upper - box.lower).minCoeff() > 0,
          "a box needs a lower corner that lies below its upper one");
  require(labels.size() == 1 || std::ssize(labels) == 2 * dimension,
          "a box in dimension {} takes 1 label or {}, not {}", dimension, 2 * dimension,
          labels.size());
  require(count >= 1, "cannot make {} nodes", count);
  const std::vector<int> sides = sides_for(box, count);
  const ImplicitGrid grid(box, sides);
  Index inner_count = 1;
  for (const int side : sides) inner_count *= side - 2;
  const Index excess = grid.size() - count;
  require(excess < inner_count, "{} nodes leave none inside a box in dimension {}: use more nodes",
          count, dimension);

  std::vector<double> interior;
  std::vector<double> boundary;
  std::vector<int> faces;
  std::vector<Index> steps;
  const Range range = share_of(grid.size());
  interior.reserve(range.size() * dimension);
  for (Index i = range.begin; i < range.end; ++i) {
    grid.locate(i, steps);
    int face = -1;
    Index inner = 0;
    for (int axis = 0; axis < dimension && face < 0; ++axis) {
      if (steps[axis] % (sides[axis] - 1) == 0) face = 2 * axis + (steps[axis] > 0 ? 1 : 0);
      inner = inner * (sides[axis] - 2) + steps[axis] - 1;
    }
    // This drops `excess` of the interior nodes, at even intervals.
    if (face < 0 && static_cast<__int128>(inner) * excess % inner_count < excess) continue;
    if (face >= 0) faces.push_back(face);
    for (int axis = 0; axis < dimension; ++axis) {
      const bool fixed = steps[axis] % (sides[axis] - 1) == 0;
      const double shift = fixed ? 0 : jitter_of(seed, i, axis);
      (face < 0 ? interior : boundary).push_back(grid.coordinate(box, axis, steps[axis] + shift));
    }
  }

  return labelled_share(points_of(interior, dimension), points_of(boundary, dimension), faces,
                        labels);
}

}  // namespace radialis::distributed
