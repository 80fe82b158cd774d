#include "radialis/certify/lebesgue.hpp"

#include <cmath>

#include "radialis/certify/detail/cell_arithmetic.hpp"
#include "radialis/certify/detail/radial_taylor.hpp"

namespace radialis::certify {
namespace {

using detail::FloatBall;

/// The remainders of the kernels do not cancel as the kernels do. So the larger the coefficients,
/// the higher the order that lets cells stay large.
int taylor_order(const LagrangeBasis& basis) {
  const ExactBox box = ExactBox::around(basis.nodes());
  const int n = basis.coefficients().rows();
  Ball sum;
  for (int i = 0; i < n; ++i) {
    for (int j = 0; j < n; ++j) sum += abs(basis.coefficients()(i, j));
  }
  const Ball values = basis.kernel().range(0, squared_distance(box.lower, box.upper));
  const double digits = log(1 + sum * abs(values).upper() / n).estimate() / std::log(10);
  // The terms of an order multiply with the dimension, so the highest order falls with it.
  const int highest = std::max(24 / dimension_of(basis.nodes()), 2);
  const int wanted = digits < highest ? 2 + static_cast<int>(digits * 3 / 4) : highest;
  return std::max(std::min(wanted, highest), basis.degree());
}

/// The Lagrange functions on a cell, as Taylor polynomials whose constant terms are widened by the
/// remainders. It refers to the basis.
template <detail::CellArithmetic Cells>
class LebesgueModel {
 public:
  using Number = typename Cells::Number;
  using Row = std::vector<Number>;

  LebesgueModel(const LagrangeBasis& basis, int order)
      : cells_(basis, order + 2),
        nodes_(basis.coefficients().rows()),
        functions_(basis.coefficients().columns()),
        dimension_(dimension_of(basis.nodes())),
        order_(order),
        kept_(static_cast<int>(polynomial_count(dimension_, order_))),
        taylor_(dimension_, order_ + 1) {}

  Number operator()(const Simplex& cell) const {
    const ExactBox box = ExactBox::around(cell);
    require(std::ssize(box.lower) == dimension_, "the domain has {} dimensions, the nodes {}",
            box.lower.size(), dimension_);
    const ExactPoint centre = box.centre();
    const Row reach = taylor_.monomials(offset(box.upper, centre));
    const Row models = cells_.combined(translates(box, centre, reach));

    // Functions of one sign on the cell are summed first, so that their curvatures cancel.
    std::vector<Row> rows{Row(kept_)};
    for (int i = 0; i < nodes_; ++i) {
      Row row(models.begin() + i * kept_, models.begin() + (i + 1) * kept_);
      Number range = row[0];
      range.widen(size_from(1, row, reach));
      if (!range.nonzero()) {
        rows.push_back(std::move(row));
        continue;
      }
      for (int k = 0; k < kept_; ++k) rows[0][k] += range.positive() ? row[k] : -row[k];
    }

    Number largest;
    for (const ExactPoint& vertex : cell) {
      const Row step = offset(vertex, centre);
      Number sum;
      for (const Row& row : rows) {
        Number linear = row[0];
        for (int a = 0; a < dimension_; ++a) linear.add_product(row[1 + a], step[a]);
        sum += abs(linear);
      }
      largest = max(largest, sum);
    }
    for (const Row& row : rows) largest.widen(size_from(1 + dimension_, row, reach));
    return largest;
  }

 private:
  static Row offset(const ExactPoint& x, const ExactPoint& origin) {
    Row u(x.size());
    for (std::size_t a = 0; a < x.size(); ++a) u[a] = Number(Ball(x[a] - origin[a]));
    return u;
  }

  /// A bound over the cell on the terms of a Taylor polynomial from number `first` on.
  static Number size_from(int first, const Row& row, const Row& reach) {
    Number sum;
    for (std::size_t k = first; k < row.size(); ++k) sum.add_product(abs(row[k]), reach[k]);
    return sum;
  }

  /// The Taylor polynomial of each kernel and monomial, one after another.
  [[nodiscard]] Row translates(const ExactBox& box, const ExactPoint& centre,
                               const Row& reach) const {
    const typename Cells::Cell cell(box, centre, cells_);
    Row rows(functions_ * kept_);
    for (int j = 0; j < nodes_; ++j) {
      Row row = translate(cells_.view(cell, j), reach);
      std::move(row.begin(), row.end(), rows.begin() + j * kept_);
    }
    const Row powers = taylor_.monomials(offset(centre, ExactPoint(dimension_)));
    for (int m = 0; m < functions_ - nodes_; ++m) {
      for (int k = 0; k <= m; ++k)
        rows[(nodes_ + m) * kept_ + k] = taylor_.of_monomial(k, m, powers);
    }
    return rows;
  }

  [[nodiscard]] Row translate(const typename Cells::View& seen, const Row& reach) const {
    // Lagrange's remainder: the next coefficients, anywhere in the box.
    Row anywhere = seen.offset;
    for (int a = 0; a < dimension_; ++a) anywhere[a].widen(reach[1 + a]);
    Row g = cells_.expansion(seen, true, order_ + 2);
    Row powers = taylor_.monomials(anywhere);
    Number remainder;
    for (int k = kept_; k < taylor_.size(); ++k) {
      remainder.add_product(abs(taylor_.of_radial(k, g, powers)), reach[k]);
    }

    powers = taylor_.monomials(seen.offset);
    Row row(kept_);
    const auto expand = [&](const Row& near) {
      for (int k = 0; k < kept_; ++k) row[k] = taylor_.of_radial(k, near, powers);
    };
    if (remainder.finite()) expand(cells_.expansion(seen, false, order_ + 1));
    // Near a point where the kernel is not smooth, a line in the squared distance may be closer.
    // That distance is a quadratic, so the line has an exact Taylor polynomial.
    if (Cells::is_near(seen) || !(size_from(1, row, reach) - remainder).positive()) {
      auto [value, slope, error] = cells_.line(seen);
      if (!(error - remainder).positive()) {
        g = {std::move(value), std::move(slope)};
        g.resize(order_ + 1);
        expand(g);
        remainder = std::move(error);
      }
    }
    row[0].widen(remainder);
    return row;
  }

  Cells cells_;
  int nodes_;
  int functions_;  ///< The kernels and the monomials.
  int dimension_;
  int order_;
  int kept_;  ///< The number of terms up to `order_`.
  detail::RadialTaylor<Number> taylor_;
};

/// Encloses in `double`, and again in Arb if rounding is what keeps the result wider than is
/// needed.
class CellEnclosure {
 public:
  /// A relative radius of `enough` needs no second look.
  CellEnclosure(LagrangeBasis basis, double enough)
      : basis_(std::move(basis)),
        order_(taylor_order(basis_)),
        exact_(basis_, order_),
        rounded_(basis_, order_),
        enough_(enough) {
    // On a cell that is one point, rounding is all that is left.
    const ExactBox box = ExactBox::around(basis_.nodes());
    for (const ExactPoint& x : {box.lower, box.centre(), box.upper}) {
      const FloatBall value = rounded_({x});
      noise_ = value.finite() ? std::max(noise_, value.rad) : INFINITY;
    }
  }

  Ball operator()(const Simplex& cell) const {
    // Beyond this, even the signs of the Lagrange functions drown.
    constexpr double kMostNoise = 0x1p-7;
    if (noise_ > kMostNoise) return exact_(cell);
    const FloatBall value = rounded_(cell);
    if (!value.finite()) return exact_(cell);
    // The noise varies from place to place, so where it may matter it is measured again.
    const bool serves = value.rad <= enough_ * value.mid ||
                        value.rad > std::max(1024 * noise_, value.mid / 256) ||
                        value.rad > 4 * rounded_({cell[0]}).rad;
    return serves ? value.ball() : exact_(cell);
  }

 private:
  LagrangeBasis basis_;
  int order_;
  LebesgueModel<detail::ExactCells> exact_;
  LebesgueModel<detail::FloatCells> rounded_;
  double enough_;
  double noise_ = 0;
};

CellMaximum on_cells(const LagrangeBasis& basis, double enough) {
  return [enclosure = std::make_shared<const CellEnclosure>(basis, enough)](
             const Simplex& cell, std::vector<int>& /*relevant*/) { return (*enclosure)(cell); };
}

}  // namespace

CellMaximum lebesgue_on_cells(const LagrangeBasis& basis) {
  return on_cells(basis, 0);
}

Maximum lebesgue_constant(const LagrangeBasis& basis, const std::vector<Simplex>& domain,
                          const SearchLimits& limits) {
  return maximise(on_cells(basis, limits.tolerance / 4), domain, limits);
}

}  // namespace radialis::certify
