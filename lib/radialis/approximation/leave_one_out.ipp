#include "radialis/approximation/detail/unisolvence.hpp"
#include "radialis/approximation/detail/values.hpp"
#include "radialis/approximation/gram_matrix.hpp"
#include "radialis/approximation/leave_one_out.hpp"
#include "radialis/numeric/blocks.hpp"
#include "radialis/numeric/instantiate.hpp"
#include "radialis/numeric/qr.hpp"

namespace radialis {
namespace detail {

template <Real T>
LeftOut<T> rippa_errors(const GramSystem<T>& system, const Matrix<T>& values,
                        std::span<const int> rows) {
  const Matrix<T> c = system.kernel_coefficients(values);
  Matrix<T> errors(std::ssize(rows), values.cols());
  Vector<T> variances(errors.rows());
  for_each_block(errors.rows(), block_length<T>(system.size()), [&](Index begin, Index end) {
    Matrix<T> units = Matrix<T>::Zero(system.size(), end - begin);
    for (Index k = begin; k < end; ++k) units(rows[k], k - begin) = 1;
    const Matrix<T> inverse = system.kernel_coefficients(units);
    for (Index k = begin; k < end; ++k) {
      errors.row(k) = c.row(rows[k]) / inverse(rows[k], k - begin);
      variances[k] = 1 / inverse(rows[k], k - begin);
    }
  });
  require<SingularMatrix>(isfinite(max_norm(errors)),
                          "the system becomes singular when a node is left out");
  return {{rows.begin(), rows.end()}, std::move(errors), std::move(variances)};
}

template <Real T>
std::vector<int> dispensable_rows(const Functionals<T>& data, const Kernel<T>& kernel,
                                  const PolynomialBasis& basis) {
  std::vector<int> rows;
  if (data.size() <= basis.size()) return rows;
  const Qr<T> monomials(
      polynomial_matrix(basis, Frame<T>(data, kernel, basis.degree()).functionals));
  if (!is_unisolvent(monomials)) return rows;
  // A row of leverage 1 is the only one on which some polynomial does not vanish.
  const Matrix<T> q = monomials.range();
  // The rounding of Q, with a wide margin: a row that close to 1 has no usable error either.
  const T rounding = 100 * epsilon<T>() * monomials.condition();
  for (int i = 0; i < data.size(); ++i) {
    if (q.cols() == 0 || 1 - q.row(i).squaredNorm() > rounding) rows.push_back(i);
  }
  return rows;
}

RADIALIS_INSTANTIATE_FUNCTION(rippa_errors)
RADIALIS_INSTANTIATE_FUNCTION(dispensable_rows)

}  // namespace detail

template <Real T>
Matrix<T> leave_one_out_errors(const std::type_identity_t<Functionals<T>>& data,
                               const std::type_identity_t<Matrix<T>>& values,
                               const InterpolantOptions<T>& options) {
  detail::require_values(values, data.size());
  const GramSystem<T> system = global_system(data, options);
  const std::vector<int> rows = detail::dispensable_rows(
      data, options.kernel, PolynomialBasis(data.dimension(), system.degree()));
  Index needed = 0;
  while (needed < std::ssize(rows) && rows[needed] == needed) ++needed;
  require<NotUnisolvent>(needed == data.size(),
                         "without node {} the others are not unisolvent for degree {}, so it has "
                         "no leave-one-out error. Add nodes or lower the degree",
                         needed, system.degree());
  return detail::rippa_errors(system, values, rows).errors;
}

RADIALIS_INSTANTIATE_FUNCTION(leave_one_out_errors)

}  // namespace radialis
