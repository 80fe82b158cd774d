#include "radialis/approximation/gram_matrix.hpp"
#include "radialis/approximation/polynomial_fit.hpp"
#include "radialis/numeric/error.hpp"
#include "radialis/numeric/instantiate.hpp"
#include "radialis/numeric/qr.hpp"

namespace radialis {

template <Real T>
PolynomialFit<T>::PolynomialFit(const PointSet<T>& nodes, const Vector<T>& values, int degree)
    : basis_(nodes.dimension(), degree) {
  require(degree >= 0, "a least-squares fit needs a degree of at least 0, not {}", degree);
  require_enough_nodes(nodes.size(), nodes.dimension(), degree, "nodes");
  require(values.size() == nodes.size(), "there are {} values for {} nodes", values.size(),
          nodes.size());
  require(isfinite(max_norm(values)), "the data hold an infinite or NaN value");
  const Box<T> box = nodes.bounding_box();
  centre_ = (box.lower + box.upper) / T(2);
  length_ = max_norm(box.upper - centre_);
  if (length_ == 0) length_ = 1;
  const Qr<T> qr(monomials(nodes, DifferentialOperator<T>::identity()));
  require<NotUnisolvent>(square(qr.condition()) * epsilon<T>() < 1,
                         "the nodes do not determine a polynomial of degree {} in this precision: "
                         "add nodes or lower the degree",
                         degree);
  coefficients_ = qr.least_squares(values);
}

template <Real T>
Matrix<T> PolynomialFit<T>::monomials(const PointSet<T>& points,
                                      const DifferentialOperator<T>& op) const {
  return polynomial_matrix(basis_, Functionals<T>(points, op).in_frame(centre_, length_));
}

template <Real T>
Vector<T> PolynomialFit<T>::evaluate(const PointSet<T>& points,
                                     const DifferentialOperator<T>& op) const {
  return product(monomials(points, op), coefficients_);
}

RADIALIS_INSTANTIATE_CLASS(PolynomialFit)

}  // namespace radialis
