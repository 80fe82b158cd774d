#include "radialis/certify/lagrange_basis.hpp"

#include "radialis/approximation/polynomial_basis.hpp"
#include "radialis/certify/closed_forms.hpp"

namespace radialis::certify {
namespace {

BallMatrix cardinal_coefficients(const BallKernel& kernel, const ExactNodes& nodes, int degree) {
  require_unisolvent(nodes, degree);
  const BallMatrix system = interpolation_matrix(kernel, nodes, degree);
  const std::optional<BallMatrix> solution = solve(
      system,
      BallMatrix(system.rows(), std::ssize(nodes), [](int i, int j) { return i == j ? 1 : 0; }));
  require<SingularMatrix>(solution.has_value(),
                          "the interpolation matrix is singular, or too nearly so for {} bits",
                          working_bits());
  return solution->transposed();
}

}  // namespace

RationalMatrix monomial_matrix(const ExactNodes& nodes, int degree) {
  const PolynomialBasis basis(dimension_of(nodes), degree);
  return RationalMatrix(std::ssize(nodes), basis.size(), [&](int i, int k) {
    Rational value = 1;
    for (int a = 0; a < basis.dimension(); ++a) {
      value *= raised(nodes[i][a], basis.exponents()[k][a]);
    }
    return value;
  });
}

BallMatrix kernel_block(const BallKernel& kernel, const ExactNodes& x, const ExactNodes& y) {
  return BallMatrix(std::ssize(x), std::ssize(y),
                    [&](int i, int j) { return kernel.of_square(squared_distance(x[i], y[j])); });
}

BallMatrix interpolation_matrix(const BallKernel& kernel, const ExactNodes& nodes, int degree) {
  return bordered(kernel_block(kernel, nodes, nodes), enclose(monomial_matrix(nodes, degree)));
}

void require_unisolvent(const ExactNodes& nodes, int degree) {
  require_enough_nodes(std::ssize(nodes), dimension_of(nodes), degree, "nodes");
  const RationalMatrix p = monomial_matrix(nodes, degree);
  require<NotUnisolvent>(rank(p) == p.columns(),
                         "the nodes are not unisolvent: a polynomial of degree {} vanishes on all "
                         "of them. Lower the degree, or add nodes",
                         degree);
}

LagrangeBasis::LagrangeBasis(BallKernel kernel, ExactNodes nodes, int degree)
    : kernel_(std::move(kernel)),
      nodes_(std::move(nodes)),
      degree_(degree),
      coefficients_(cardinal_coefficients(kernel_, nodes_, degree)) {}

std::vector<Ball> LagrangeBasis::operator()(const ExactPoint& x) const {
  std::vector<Ball> values = kernel_block(kernel_, {x}, nodes_).entries();
  const RationalMatrix monomials = monomial_matrix({x}, degree_);
  values.insert(values.end(), monomials.entries().begin(), monomials.entries().end());
  return (coefficients_ * BallMatrix::column(values)).entries();
}

Ball LagrangeBasis::lebesgue_function(const ExactPoint& x) const {
  Ball sum;
  for (const Ball& value : (*this)(x)) sum += abs(value);
  return sum;
}

Ball LagrangeBasis::squared_power(const ExactPoint& x) const {
  std::vector<Ball> weights = (*this)(x);
  weights.emplace_back(-1);
  ExactNodes points = nodes_;
  points.push_back(x);
  const BallMatrix c = BallMatrix::column(weights);
  return (c.transposed() * (kernel_block(kernel_, points, points) * c))(0, 0);
}

}  // namespace radialis::certify
