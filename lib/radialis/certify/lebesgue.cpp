#include "radialis/certify/lebesgue.hpp"

#include <cmath>

#include "radialis/certify/detail/radial_taylor.hpp"

namespace radialis::certify {
namespace {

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

class LebesgueModel {
 public:
  explicit LebesgueModel(const LagrangeBasis& basis)
      : basis_(basis),
        dimension_(dimension_of(basis.nodes())),
        order_(taylor_order(basis)),
        kept_(static_cast<int>(polynomial_count(dimension_, order_))),
        taylor_(dimension_, order_ + 1) {}

  Ball operator()(const Simplex& cell, std::vector<int>& /*relevant*/) const {
    const ExactBox box = ExactBox::around(cell);
    require(std::ssize(box.lower) == dimension_, "the domain has {} dimensions, the nodes {}",
            box.lower.size(), dimension_);
    const ExactPoint centre = box.centre();
    const std::vector<Ball> reach = taylor_.monomials(offset(box.upper, centre));
    const BallMatrix models = basis_.coefficients() * translates(box, centre, reach);

    // Functions of one sign on the cell are summed first, so that their curvatures cancel.
    std::vector<std::vector<Ball>> rows{std::vector<Ball>(kept_)};
    for (int i = 0; i < models.rows(); ++i) {
      std::vector<Ball> row(&models(i, 0), &models(i, 0) + kept_);
      Ball range = row[0];
      range.widen(size_from(1, row, reach));
      if (!range.nonzero()) {
        rows.push_back(std::move(row));
        continue;
      }
      const Ball sign = range.positive() ? 1 : -1;
      for (int k = 0; k < kept_; ++k) rows[0][k].add_product(sign, row[k]);
    }

    Ball largest;
    for (const ExactPoint& vertex : cell) {
      const std::vector<Ball> step = offset(vertex, centre);
      Ball sum;
      for (const std::vector<Ball>& row : rows) {
        Ball linear = row[0];
        for (int a = 0; a < dimension_; ++a) linear.add_product(row[1 + a], step[a]);
        sum += abs(linear);
      }
      largest = max(largest, sum);
    }
    for (const std::vector<Ball>& row : rows) largest.widen(size_from(1 + dimension_, row, reach));
    return largest;
  }

 private:
  static std::vector<Ball> offset(const ExactPoint& x, const ExactPoint& origin) {
    std::vector<Ball> u(x.size());
    for (std::size_t a = 0; a < x.size(); ++a) u[a] = x[a] - origin[a];
    return u;
  }

  /// A bound over the cell on the terms of a Taylor polynomial from number `first` on.
  static Ball size_from(int first, const std::vector<Ball>& row, const std::vector<Ball>& reach) {
    Ball sum;
    for (std::size_t k = first; k < row.size(); ++k) sum.add_product(abs(row[k]), reach[k]);
    return sum;
  }

  /// The Taylor polynomial of each kernel and monomial, a row each. Its constant term is widened so
  /// that the row encloses the function on the whole box.
  [[nodiscard]] BallMatrix translates(const ExactBox& box, const ExactPoint& centre,
                                      const std::vector<Ball>& reach) const {
    const int n = basis_.coefficients().rows();
    BallMatrix rows(basis_.coefficients().columns(), kept_);
    for (int j = 0; j < n; ++j) {
      std::vector<Ball> row = translate(basis_.nodes()[j], box, centre, reach);
      std::move(row.begin(), row.end(), &rows(j, 0));
    }
    const std::vector<Ball> powers = taylor_.monomials({centre.begin(), centre.end()});
    for (int j = n; j < rows.rows(); ++j) {
      for (int k = 0; k <= j - n; ++k) rows(j, k) = taylor_.of_monomial(k, j - n, powers);
    }
    return rows;
  }

  [[nodiscard]] std::vector<Ball> translate(const ExactPoint& node, const ExactBox& box,
                                            const ExactPoint& centre,
                                            const std::vector<Ball>& reach) const {
    const Rational low = box.nearest_square(node);
    const Rational high = box.farthest_square(node);
    const std::optional<BallKernel::Expansion> formula = basis_.kernel().formula_on(low, high);
    if (!formula) return {basis_.kernel().range(low, high)};

    // Lagrange's remainder: the next coefficients, anywhere in the box.
    const std::vector<Ball> u = offset(centre, node);
    std::vector<Ball> anywhere = u;
    for (int a = 0; a < dimension_; ++a) anywhere[a].widen(reach[1 + a]);
    std::vector<Ball> g = (*formula)(hull(low, high), order_ + 2).coefficients();
    std::vector<Ball> powers = taylor_.monomials(anywhere);
    Ball remainder;
    for (int k = kept_; k < taylor_.size(); ++k) {
      remainder.add_product(abs(taylor_.of_radial(k, g, powers)), reach[k]);
    }
    if (!remainder.finite()) return {basis_.kernel().range(low, high)};

    g = (*formula)(squared_distance(centre, node), order_ + 1).coefficients();
    powers = taylor_.monomials(u);
    std::vector<Ball> row(kept_);
    for (int k = 0; k < kept_; ++k) row[k] = taylor_.of_radial(k, g, powers);
    // Near a point where the kernel is not smooth, its plain range is the narrower enclosure.
    if (!(size_from(1, row, reach) - remainder).positive()) {
      return {basis_.kernel().range(low, high)};
    }
    row[0].widen(remainder);
    return row;
  }

  LagrangeBasis basis_;
  int dimension_;
  int order_;
  int kept_;  ///< The number of terms up to `order_`.
  detail::RadialTaylor taylor_;
};

}  // namespace

CellMaximum lebesgue_on_cells(const LagrangeBasis& basis) {
  return LebesgueModel(basis);
}

Maximum lebesgue_constant(const LagrangeBasis& basis, const std::vector<Simplex>& domain,
                          const SearchLimits& limits) {
  return maximise(lebesgue_on_cells(basis), domain, limits);
}

}  // namespace radialis::certify
