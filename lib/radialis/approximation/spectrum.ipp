#include "radialis/approximation/detail/frame.hpp"
#include "radialis/approximation/detail/unisolvence.hpp"
#include "radialis/approximation/gram_matrix.hpp"
#include "radialis/approximation/spectrum.hpp"
#include "radialis/numeric/condition.hpp"
#include "radialis/numeric/error.hpp"
#include "radialis/numeric/instantiate.hpp"
#include "radialis/numeric/qr.hpp"
#include "radialis/numeric/symmetric_eigen.hpp"

namespace radialis {

template <Real T>
Vector<T> kernel_spectrum(const Kernel<T>& kernel, const std::type_identity_t<Functionals<T>>& data,
                          std::optional<int> degree) {
  const int chosen = degree.value_or(kernel.least_degree());
  const PolynomialBasis basis = detail::basis_for(data.size(), data.dimension(), chosen);
  if (chosen < 0) return symmetric_eigenvalues(kernel_matrix(kernel, data, data));
  const detail::Frame<T> frame(data, kernel, chosen);
  const Functionals<T> local = frame.map(data);
  const Qr<T> monomials(polynomial_matrix(basis, local));
  detail::require_unisolvent(monomials, basis);
  const Matrix<T> z = monomials.complement();
  const Matrix<T> a = kernel_matrix(frame.kernel, local, local);
  return symmetric_eigenvalues(transposed_product(z, transposed_product(a, z))) /
         frame.finite_kernel_factor();
}

template <Real T>
T spectral_condition(const Vector<T>& eigenvalues) {
  require(eigenvalues.size() > 0, "a condition number needs at least one eigenvalue");
  const T least = eigenvalues.cwiseAbs().minCoeff();
  T condition = least > 0 ? T(max_norm(eigenvalues) / least) : infinity<T>();
  warn_if_ill_conditioned(condition, fmt::format("the matrix of order {}", eigenvalues.size()));
  return condition;
}

RADIALIS_INSTANTIATE_FUNCTION(kernel_spectrum)
RADIALIS_INSTANTIATE_FUNCTION(spectral_condition)

}  // namespace radialis
