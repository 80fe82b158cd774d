#pragma once

#include "radialis/approximation/functionals.hpp"
#include "radialis/approximation/polynomial_basis.hpp"
#include "radialis/kernels/kernel.hpp"

namespace radialis {

/// `[lambda_i^x mu_j^y Phi(x - y)]` for the rows `lambda_i` and the columns `mu_j`.
template <Real T>
Matrix<T> kernel_matrix(const Kernel<T>& kernel, const std::type_identity_t<Functionals<T>>& rows,
                        const std::type_identity_t<Functionals<T>>& columns);

/// `[lambda_i p_k]`: a row per functional, a column per monomial.
template <Real T>
Matrix<T> polynomial_matrix(const PolynomialBasis& basis, const Functionals<T>& functionals);

/// The matrix `[A P; P^T 0]` of the textbooks, with monomials and without any scaling
/// (Iske 2003, equation 7; Hunt 2005, section 2.8). `GramSystem` solves an equivalent, better one.
template <Real T>
Matrix<T> gram_matrix(const Kernel<T>& kernel,
                      const std::type_identity_t<Functionals<T>>& functionals, int degree);

/// The same with these polynomials.
template <Real T>
Matrix<T> gram_matrix_with(const PolynomialBasis& basis, const Kernel<T>& kernel,
                           const std::type_identity_t<Functionals<T>>& functionals);

namespace detail {

/// Writes `kernel_matrix` into the top left corner of `out`. With `symmetric`, the rows and the
/// columns are the same list, and half of the work is saved.
template <Real T>
void fill_kernel_block(const Kernel<T>& kernel, const Functionals<T>& rows,
                       const Functionals<T>& columns, bool symmetric, Matrix<T>& out);

}  // namespace detail
}  // namespace radialis
