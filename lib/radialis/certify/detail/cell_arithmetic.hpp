#pragma once

#include "radialis/certify/detail/arb_matrix.hpp"
#include "radialis/certify/detail/float_matrix.hpp"
#include "radialis/certify/detail/kernel_table.hpp"
#include "radialis/certify/lagrange_basis.hpp"

// What a Taylor model of the Lagrange functions on a box needs, in each kind of ball.
namespace radialis::certify::detail {

/// On a box, a kernel lies within `error` of `value + slope (s - s_0)`, for the squared distances
/// `s` of a point and `s_0` of the centre.
template <BallType Number>
struct KernelLine {
  Number value;
  Number slope;
  Number error;
};

/// In Arb, at any condition number.
class ExactCells {
 public:
  using Number = Ball;

  ExactCells(const LagrangeBasis& basis, int /*length*/) : basis_(basis) {}

  /// The box as one node sees it.
  struct View {
    std::vector<Ball> offset;    ///< Of the centre from the node.
    Rational low, middle, high;  ///< The squared distances of the box, and of its centre.
  };

  struct Cell {
    Cell(ExactBox exact, ExactPoint middle, const ExactCells& /*cells*/)
        : box(std::move(exact)), centre(std::move(middle)) {}
    ExactBox box;
    ExactPoint centre;
  };

  [[nodiscard]] View view(const Cell& cell, int node) const {
    const ExactPoint& x = basis_.nodes()[node];
    View seen{std::vector<Ball>(x.size()), cell.box.nearest_square(x),
              squared_distance(cell.centre, x), cell.box.farthest_square(x)};
    for (std::size_t a = 0; a < x.size(); ++a) seen.offset[a] = cell.centre[a] - x[a];
    return seen;
  }

  /// Whether the box is so large beside its distance that a line may beat a Taylor polynomial.
  static bool is_near(const View& seen) { return seen.high > 2 * seen.low; }

  [[nodiscard]] KernelLine<Ball> line(const View& seen) const {
    const Ball range = basis_.kernel().range(seen.low, seen.high);
    return {midpoint(range), 0, radius(range)};
  }

  /// The kernel's coefficients anywhere in the box, or at its centre. Some are not finite if it is
  /// not analytic on the box.
  [[nodiscard]] std::vector<Ball> expansion(const View& seen, bool anywhere, int length) const {
    const auto formula = basis_.kernel().formula_on(seen.low, seen.high);
    if (!formula) return std::vector<Ball>(length, Ball::unknown());
    return (*formula)(anywhere ? hull(seen.low, seen.high) : seen.middle, length).coefficients();
  }

  /// The coefficients of the Lagrange functions, times a matrix. Both that and the result are given
  /// row after row.
  [[nodiscard]] std::vector<Ball> combined(const std::vector<Ball>& rows) const {
    const BallMatrix& c = basis_.coefficients();
    const Index columns = std::ssize(rows) / c.columns();
    return (c *
            BallMatrix(c.columns(), columns, [&](int j, int k) { return rows[j * columns + k]; }))
        .entries();
  }

 private:
  const LagrangeBasis& basis_;
};

/// The same in `double`, whose rounding the coefficients of the Lagrange functions magnify.
class FloatCells {
 public:
  using Number = FloatBall;

  FloatCells(const LagrangeBasis& basis, int length)
      : origin_(basis.nodes()[0]),
        table_(basis.kernel(), length),
        coefficients_(basis.coefficients()) {
    nodes_.reserve(basis.nodes().size());
    for (const ExactPoint& x : basis.nodes()) nodes_.push_back(rounded(x));
  }

  struct View {
    std::vector<FloatBall> offset;
    FloatBall low, middle, high;
  };

  struct Cell {
    Cell(const ExactBox& box, const ExactPoint& middle, const FloatCells& cells)
        : centre(cells.rounded(middle)) {
      for (std::size_t a = 0; a < centre.size(); ++a) {
        reach.emplace_back(Ball(box.upper[a] - middle[a]));
      }
    }
    std::vector<FloatBall> centre, reach;
  };

  [[nodiscard]] View view(const Cell& cell, int node) const {
    View seen{cell.centre};
    for (std::size_t a = 0; a < seen.offset.size(); ++a) {
      const FloatBall u = seen.offset[a] = cell.centre[a] - nodes_[node][a];
      const FloatBall near = max(abs(u) - cell.reach[a], 0), far = abs(u) + cell.reach[a];
      seen.low.add_product(near, near);
      seen.middle.add_product(u, u);
      seen.high.add_product(far, far);
    }
    return seen;
  }

  static bool is_near(const View& seen) { return seen.high.mid > 2 * seen.low.mid; }

  [[nodiscard]] KernelLine<FloatBall> line(const View& seen) const {
    const auto [constant, slope, error] = table_.line(seen.low.lower(), seen.high.upper());
    return {FloatBall(constant, 0) + FloatBall(slope, 0) * seen.middle, {slope, 0}, {error, 0}};
  }

  [[nodiscard]] std::vector<FloatBall> expansion(const View& seen, bool anywhere,
                                                 int length) const {
    return anywhere ? table_.anywhere(seen.low.lower(), seen.high.upper(), length)
                    : table_.at(seen.middle, length);
  }

  [[nodiscard]] std::vector<FloatBall> combined(const std::vector<FloatBall>& rows) const {
    return coefficients_ * rows;
  }

 private:
  /// From a node, so that a set far from the origin keeps its digits.
  [[nodiscard]] std::vector<FloatBall> rounded(const ExactPoint& x) const {
    std::vector<FloatBall> u(x.size());
    for (std::size_t a = 0; a < x.size(); ++a) u[a] = FloatBall(Ball(x[a] - origin_[a]));
    return u;
  }

  ExactPoint origin_;
  KernelTable table_;
  FloatMatrix coefficients_;
  std::vector<std::vector<FloatBall>> nodes_;
};

template <class Cells>
concept CellArithmetic = std::same_as<Cells, ExactCells> || std::same_as<Cells, FloatCells>;

}  // namespace radialis::certify::detail
