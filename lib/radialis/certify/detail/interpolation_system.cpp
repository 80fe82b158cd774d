#include "radialis/certify/detail/interpolation_system.hpp"

#include <unordered_map>

#include "radialis/certify/closed_forms.hpp"
#include "radialis/certify/detail/nearest_nodes.hpp"
#include "radialis/certify/lagrange_basis.hpp"
#include "radialis/numeric/threads.hpp"

namespace radialis::certify::detail {

InterpolationSystem::InterpolationSystem(BallKernel kernel, ExactNodes nodes, int degree,
                                         const Rational& smoothing,
                                         const ProgressObserver& progress)
    : kernel_(std::move(kernel)),
      nodes_(std::move(nodes)),
      polynomials_(dimension_of(nodes_), degree) {
  require_enough_nodes(std::ssize(nodes_), dimension_of(nodes_), degree, "nodes");
  places_.reserve(nodes_.size());
  for (const ExactPoint& x : nodes_) places_.emplace_back(x.begin(), x.end());
  const ExactBox box = ExactBox::around(nodes_);
  for (std::size_t a = 0; a < box.lower.size(); ++a) {
    const Rational side = box.upper[a] - box.lower[a];
    centre_.emplace_back(box.lower[a] + side / 2);
    shrink_.emplace_back(side > 0 ? 2 / side : 1);
  }
  try {
    system_.emplace(matrix(smoothing), progress);
  } catch (const SingularMatrix&) {
    require_unisolvent(nodes_, degree);
    throw;
  }
}

BallMatrix InterpolationSystem::matrix(const Rational& smoothing) {
  const int n = static_cast<int>(nodes_.size());
  const ExactBox box = ExactBox::around(nodes_);
  const Ball largest = kernel_.range(0, squared_distance(box.lower, box.upper)) + smoothing;
  const Ball size = largest_modulus(&largest, 1);
  if (size.positive()) exponent_ = -exponent_of(size);
  const auto entry = [&](const Rational& s) {
    return scaled_by_two(kernel_.of_square(s), exponent_);
  };

  BallMatrix m(n + polynomials_.size(), n + polynomials_.size());
  const std::optional<Lattice> lattice = Lattice::exactly(nodes_);
  constexpr Index kRowsPerTask = 256;
  parallel_for(n, kRowsPerTask, [&](Index begin, Index end) {
    std::unordered_map<std::int64_t, Ball> known;  // A grid has few distinct distances.
    for (auto i = static_cast<int>(begin); i < end; ++i) {
      for (int j = 0; j < i; ++j) {
        if (lattice) {
          const std::int64_t square = Lattice::squared_distance((*lattice)[i], (*lattice)[j]);
          const auto [place, is_new] = known.try_emplace(square);
          if (is_new) place->second = entry(square * lattice->unit() * lattice->unit());
          m(i, j) = place->second;
        } else {
          m(i, j) = entry(squared_distance(nodes_[i], nodes_[j]));
        }
        m(j, i) = m(i, j);
      }
      m(i, i) = entry(0) + scaled_by_two(smoothing, exponent_);
      monomials(places_[i], {}, &m(i, 0) + n);
      for (int j = n; j < m.rows(); ++j) m(j, i) = m(i, j);
    }
  });
  return m;
}

void InterpolationSystem::monomials(const std::vector<Ball>& y, const MultiIndex& alpha,
                                    Ball* values) const {
  // Entry k of an axis is the derivative of its power k.
  std::vector<std::vector<Ball>> powers(y.size(), std::vector<Ball>(polynomials_.degree() + 1));
  for (std::size_t a = 0; a < y.size(); ++a) {
    const int order = a < alpha.size() ? alpha[a] : 0;
    const Ball t = (y[a] - centre_[a]) * shrink_[a];
    Ball power = 1;
    for (int k = 0; k < order; ++k) power *= shrink_[a];
    for (int k = order; k <= polynomials_.degree(); ++k, power *= t) {
      powers[a][k] = order == 0 ? power : power * (factorial(k) / factorial(k - order));
    }
  }
  for (const MultiIndex& beta : polynomials_.exponents()) {
    *values = 1;
    for (std::size_t a = 0; a < y.size(); ++a) *values *= powers[a][beta[a]];
    ++values;
  }
}

void InterpolationSystem::basis(const std::vector<Ball>& y, Ball* values) const {
  for (const std::vector<Ball>& x : places_) {
    *values++ = scaled_by_two(kernel_.over(squared_distance_of(x, y)), exponent_);
  }
  monomials(y, {}, values);
}

std::vector<Ball> InterpolationSystem::derivatives(const ExactPoint& y,
                                                   const std::vector<MultiIndex>& partials,
                                                   const RadialTaylor<>& taylor) const {
  const std::vector<Ball> place(y.begin(), y.end());
  std::vector<Ball> values(size()), polynomial(polynomials_.size()), factors;
  int order = 0;
  for (const MultiIndex& alpha : partials) {
    order = std::max(order, total_degree(alpha));
    Ball& factor = factors.emplace_back(scaled_by_two(1, exponent_));
    for (const int k : alpha) factor *= factorial(k);
    monomials(place, alpha, polynomial.data());
    for (std::size_t k = 0; k < polynomial.size(); ++k) values[nodes_.size() + k] += polynomial[k];
  }
  std::vector<Ball> offset(y.size());
  for (std::size_t j = 0; j < nodes_.size(); ++j) {
    for (std::size_t a = 0; a < y.size(); ++a) offset[a] = y[a] - nodes_[j][a];
    const std::vector<Ball> g = kernel_.coefficients(squared_distance(y, nodes_[j]), order);
    const std::vector<Ball> powers = taylor.monomials(offset);
    for (std::size_t k = 0; k < partials.size(); ++k) {
      values[j].add_product(factors[k], taylor.of_radial(taylor.index_of(partials[k]), g, powers));
    }
  }
  return values;
}

}  // namespace radialis::certify::detail
