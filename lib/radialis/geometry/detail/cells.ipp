#include <numeric>

#include "radialis/geometry/detail/cells.hpp"
#include "radialis/geometry/nodes.hpp"
#include "radialis/numeric/instantiate.hpp"
#include "radialis/numeric/random.hpp"

namespace radialis::detail {

template <Real T>
std::vector<int> sides_for(const Box<T>& box, const T& spacing) {
  require(spacing > 0 && isfinite(spacing), "the spacing must be positive and finite, not {}",
          to_double(spacing));
  std::vector<int> sides;
  for (int axis = 0; axis < box.dimension(); ++axis) {
    const double side = std::round(to_double<T>((box.upper[axis] - box.lower[axis]) / spacing));
    require(side < std::numeric_limits<int>::max(), "the spacing {} is too small for the box",
            to_double(spacing));
    sides.push_back(std::max(1, static_cast<int>(side)));
  }
  return sides;
}

template <Real T>
Cells<T>::Cells(Box<T> box, Point<T> periods, const T& spacing)
    : Cells(box, std::move(periods), sides_for(box, spacing)) {}

template <Real T>
Cells<T>::Cells(Box<T> box, Point<T> periods, std::vector<int> sides)
    : box_(std::move(box)),
      periods_(std::move(periods)),
      sides_(std::move(sides)),
      widths_(box_.upper - box_.lower) {
  for (int axis = 0; axis < box_.dimension(); ++axis) widths_[axis] /= sides_[axis];
}

template <Real T>
Cells<T> Cells<T>::of_at_most(Index count, Box<T> box, Point<T> periods) {
  require(count <= std::numeric_limits<int>::max(), "{} nodes are too many for a box", count);
  // In `double`, so that every precision has the same cells.
  const Vector<double> lengths = Point<T>(box.upper - box.lower).template cast<double>();
  Vector<double> sides = Vector<double>::Ones(box.dimension());
  const auto fits = [&] {
    double faces = 0;
    for (Index axis = 0; axis < sides.size(); ++axis) {
      if (periods[axis] == 0) faces += 2 * (sides.prod() / sides[axis]);
    }
    return sides.prod() + faces <= static_cast<double>(count);
  };
  require(fits(), "{} nodes are too few for this domain", count);
  Index widest = 0;
  while (fits()) {
    lengths.cwiseQuotient(sides).maxCoeff(&widest);
    ++sides[widest];
  }
  --sides[widest];
  return {std::move(box), std::move(periods), std::vector<int>(sides.begin(), sides.end())};
}

template <Real T>
Box<T> Cells<T>::core() const {
  Box<T> inner{box_.lower + widths_ / T(2), box_.upper - widths_ / T(2)};
  inner.upper = inner.upper.cwiseMax(inner.lower);  // Rounding may swap those of a single cell.
  return inner;
}

template <Real T>
PointSet<T> Cells<T>::centres() const {
  return grid_nodes(core(), sides_);
}

template <Real T>
PointSet<T> Cells<T>::jittered_centres(std::uint64_t seed) const {
  Matrix<T> x = centres().coordinates();
  Random random(seed);
  for (Index k = 0; k < x.size(); ++k) {
    x(k) += widths_[k % x.rows()] * (2 * random.uniform<T>() - 1) / 4;
  }
  return PointSet<T>(std::move(x));
}

template <Real T>
PointSet<T> Cells<T>::face_centres() const {
  return on_faces(core());
}

template <Real T>
PointSet<T> Cells<T>::face_nodes() const {
  Box<T> within = core();
  for (int axis = 0; axis < box_.dimension(); ++axis) {
    if (periods_[axis] > 0 || sides_[axis] == 1) continue;
    within.lower[axis] -= widths_[axis] / 4;
    within.upper[axis] += widths_[axis] / 4;
  }
  return on_faces(within);
}

template <Real T>
PointSet<T> Cells<T>::on_faces(const Box<T>& within) const {
  PointSet<T> all(Matrix<T>(box_.dimension(), 0));
  for (int face = 0; face < 2 * box_.dimension(); ++face) {
    const int axis = face / 2;
    if (periods_[axis] > 0) continue;
    std::vector<int> sides = sides_;
    sides[axis] = 1;
    Box<T> flat = within;
    flat.lower[axis] = flat.upper[axis] = (face % 2 == 0 ? box_.lower : box_.upper)[axis];
    all = all.joined(grid_nodes(flat, sides));
  }
  return all;
}

template <Real T>
PointSet<T> Cells<T>::some_corners(Index count, std::uint64_t seed) const {
  std::vector<int> sides = sides_;
  Box<T> inner = core();
  for (int axis = 0; axis < box_.dimension(); ++axis) {
    if (sides[axis] == 1) continue;
    --sides[axis];
    inner.lower[axis] += widths_[axis] / 2;
    inner.upper[axis] = std::max<T>(inner.lower[axis], inner.upper[axis] - widths_[axis] / 2);
  }
  const PointSet<T> corners = grid_nodes(inner, sides);
  // Coarse cells in many dimensions have few inner corners.
  if (count > corners.size()) return random_nodes(clear_of_faces(), count, seed + 1);
  std::vector<int> order(corners.size());
  std::iota(order.begin(), order.end(), 0);
  Random random(seed);
  for (Index k = 0; k < count; ++k) {
    std::swap(order[k], order[k + random.below(corners.size() - k)]);
  }
  return corners.subset(std::span(order).first(count));
}

template <Real T>
Box<T> Cells<T>::clear_of_faces() const {
  Box<T> inner = box_;
  for (int axis = 0; axis < box_.dimension(); ++axis) {
    if (periods_[axis] > 0) continue;
    inner.lower[axis] += widths_[axis] / 4;
    inner.upper[axis] -= widths_[axis] / 4;
  }
  return inner;
}

template <Real T>
DomainNodes<T> with_faces(const Domain<T>& domain, const PointSet<T>& interior,
                          const PointSet<T>& faces) {
  Matrix<T> normals(faces.dimension(), faces.size());
  std::vector<std::string> labels;
  for (Index i = 0; i < faces.size(); ++i) {
    BoundaryPoint<T> place = domain.boundary_at(faces[i]);
    normals.col(i) = place.normal;
    labels.push_back(std::move(place.label));
  }
  return {interior, faces, std::move(normals), std::move(labels), domain.periods()};
}

template <Real T>
DomainNodes<T> with_boundary(const Domain<T>& domain, const PointSet<T>& interior,
                             const DomainNodes<T>& others) {
  const Index first = others.interior_count();
  Matrix<T> normals(others.dimension(), others.size() - first);
  std::vector<std::string> labels;
  for (Index i = first; i < others.size(); ++i) {
    normals.col(i - first) = others.normal(i);
    labels.push_back(others.label(i));
  }
  return {interior, others.boundary(), std::move(normals), std::move(labels), domain.periods()};
}

template <Real T>
T estimated_volume(const Domain<T>& domain) {
  if (domain.is_sphere()) return 4 * pi<T>();
  const Box<T>& box = domain.bounding_box();
  T volume = (box.upper - box.lower).prod();
  if (domain.is_box()) return volume;
  constexpr int kSamples = 4096;
  const PointSet<T> samples = halton_nodes(box, kSamples);
  int inside = 0;
  for (Index i = 0; i < kSamples; ++i) inside += domain.contains(samples[i]) ? 1 : 0;
  return volume * std::max(inside, 1) / kSamples;
}

template <Real T>
DomainNodes<T> graded_interval(const Domain<T>& domain, const Function<T>& spacing) {
  const T& lower = domain.bounding_box().lower[0];
  const T& upper = domain.bounding_box().upper[0];
  // Marks a quarter of a spacing apart, among which the nodes are then placed evenly.
  constexpr int kMarks = 4;
  constexpr std::size_t kMostMarks = std::size_t{1} << 26;
  std::vector<T> marks{lower};
  while (marks.back() < upper) {
    const T h = spacing(Point<T>::Constant(1, marks.back()));
    require(h > domain.resolution() && isfinite(h) && marks.size() < kMostMarks,
            "the spacing {} at {} is not finite, or too small", to_double(h),
            to_double(marks.back()));
    marks.push_back(marks.back() + h / kMarks);
  }
  const std::size_t last = marks.size() - 1;
  const T length = T(last) - (marks[last] - upper) / (marks[last] - marks[last - 1]);
  const int gaps = std::max(2, static_cast<int>(std::lround(to_double(length) / kMarks)));
  const bool wraps = domain.periods()[0] > 0;
  Matrix<T> x(1, wraps ? gaps : gaps - 1);
  for (Index i = 0; i < x.size(); ++i) {
    const T along = length * (2 * i + (wraps ? 1 : 2)) / (2 * gaps);
    const auto k = static_cast<std::size_t>(to_double(along));
    x(i) = marks[k] + (along - T(k)) * (marks[k + 1] - marks[k]);
  }
  return with_faces(domain, PointSet<T>(std::move(x)),
                    Cells<T>(domain.bounding_box(), domain.periods(), upper - lower).face_nodes());
}

RADIALIS_INSTANTIATE_FUNCTION(graded_interval)
RADIALIS_INSTANTIATE_CLASS(Cells)
RADIALIS_INSTANTIATE_FUNCTION(with_faces)
RADIALIS_INSTANTIATE_FUNCTION(with_boundary)
RADIALIS_INSTANTIATE_FUNCTION(estimated_volume)

}  // namespace radialis::detail
