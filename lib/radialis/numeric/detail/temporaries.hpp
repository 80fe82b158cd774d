#pragma once

#include "radialis/numeric/matrix.hpp"

// An expression of Eigen refers to its operands. A function that returns `cos(t) * swirl(x)` would
// so return a reference to a temporary that is gone. These overloads compute such results at once.

namespace radialis::detail {

/// Whether `Result` is an expression that refers to a matrix, which may not outlive it.
template <class Result>
inline constexpr bool kRefersToMatrix = false;

template <class Operand>
inline constexpr bool kHoldsMatrix = kRefersToMatrix<Operand>;
template <class T, int Rows, int Columns, int Options, int MostRows, int MostColumns>
inline constexpr bool
    kHoldsMatrix<Eigen::Matrix<T, Rows, Columns, Options, MostRows, MostColumns>> = true;
template <class T, int Rows, int Columns, int Options, int MostRows, int MostColumns>
inline constexpr bool kHoldsMatrix<Eigen::Array<T, Rows, Columns, Options, MostRows, MostColumns>> =
    true;

template <class Result>
requires std::derived_from<Result, Eigen::EigenBase<Result>> &&
    (!std::derived_from<
        Result, Eigen::PlainObjectBase<Result>>)inline constexpr bool kRefersToMatrix<Result> = [] {
      if constexpr (requires(const Result& r) { r.lhs(); }) {
        using Left = std::remove_cvref_t<decltype(std::declval<const Result&>().lhs())>;
        using Right = std::remove_cvref_t<decltype(std::declval<const Result&>().rhs())>;
        return kHoldsMatrix<Left> || kHoldsMatrix<Right>;
      } else if constexpr (requires(const Result& r) { r.nestedExpression(); }) {
        return kHoldsMatrix<
            std::remove_cvref_t<decltype(std::declval<const Result&>().nestedExpression())>>;
      } else {
        return false;
      }
    }();

template <class Factor, class T>
concept FactorFor = std::same_as<Factor, T> || std::is_arithmetic_v<Factor>;

template <class Other, class T>
concept ColumnOf = std::same_as<typename Other::Scalar, T> &&(Other::ColsAtCompileTime == 1);

}  // namespace radialis::detail

// They stand in Eigen's namespace, where argument-dependent lookup finds them.
namespace Eigen {  // NOLINT(readability-identifier-naming)

template <radialis::Real T>
radialis::Vector<T> operator-(radialis::Vector<T>&& a) {
  return -a;
}

template <radialis::Real T, radialis::detail::FactorFor<T> Factor>
radialis::Vector<T> operator*(const Factor& factor, radialis::Vector<T>&& a) {
  return std::move(a *= T(factor));
}

template <radialis::Real T, radialis::detail::FactorFor<T> Factor>
radialis::Vector<T> operator*(radialis::Vector<T>&& a, const Factor& factor) {
  return std::move(a *= T(factor));
}

template <radialis::Real T, radialis::detail::FactorFor<T> Factor>
radialis::Vector<T> operator/(radialis::Vector<T>&& a, const Factor& divisor) {
  return std::move(a /= T(divisor));
}

template <radialis::Real T, radialis::detail::ColumnOf<T> Other>
radialis::Vector<T> operator+(radialis::Vector<T>&& a, const MatrixBase<Other>& b) {
  return a + b;
}

template <radialis::Real T, radialis::detail::ColumnOf<T> Other>
radialis::Vector<T> operator+(const MatrixBase<Other>& a, radialis::Vector<T>&& b) {
  return a + b;
}

template <radialis::Real T>
radialis::Vector<T> operator+(radialis::Vector<T>&& a, radialis::Vector<T>&& b) {
  return std::move(a += b);
}

template <radialis::Real T, radialis::detail::ColumnOf<T> Other>
radialis::Vector<T> operator-(radialis::Vector<T>&& a, const MatrixBase<Other>& b) {
  return a - b;
}

template <radialis::Real T, radialis::detail::ColumnOf<T> Other>
radialis::Vector<T> operator-(const MatrixBase<Other>& a, radialis::Vector<T>&& b) {
  return a - b;
}

template <radialis::Real T>
radialis::Vector<T> operator-(radialis::Vector<T>&& a, radialis::Vector<T>&& b) {
  return std::move(a -= b);
}

}  // namespace Eigen
