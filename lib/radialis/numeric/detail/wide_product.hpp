#pragma once

#include "radialis/numeric/detail/multiword_conversion.hpp"
#include "radialis/numeric/matrix.hpp"

namespace radialis::detail {

template <Wide T>
using Block = Eigen::Ref<Matrix<T>>;
template <Wide T>
using ConstBlock = Eigen::Ref<const Matrix<T>>;

/// `c -= a b` on all threads, without multiword numbers. In `Mpfr` large blocks are multiplied
/// as residues.
template <Wide T>
void subtract_block_product(Block<T> c, const ConstBlock<T>& a, const ConstBlock<T>& b);

/// `a b`, or `a^T b` if `transposed`, on all threads. Each entry errs by no more than the bound for
/// the arithmetic of `T`: a few roundings of that entry of `|a| |b|`.
template <Wide T>
Matrix<T> wide_product(const Matrix<T>& a, bool transposed, const Matrix<T>& b);

}  // namespace radialis::detail
