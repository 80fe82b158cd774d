#pragma once

#include <concepts>
#include <functional>
#include <initializer_list>
#include <optional>
#include <vector>

#include "radialis/certify/ball.hpp"
#include "radialis/numeric/error.hpp"

namespace radialis::certify {

/// A number type that accounts for every rounding error.
template <class T>
concept Rigorous = std::same_as<T, Rational> || std::same_as<T, Ball>;

/// A dense matrix of rationals or of balls.
template <Rigorous T>
class Dense {
 public:
  /// The zero matrix.
  Dense(Index rows, Index columns)
      : rows_(static_cast<int>(rows)), columns_(static_cast<int>(columns)) {
    require(rows >= 0 && columns >= 0, "a matrix cannot be {} by {}", rows, columns);
    entries_.resize(rows * columns);
  }

  /// The matrix `[entry(i, j)]`.
  Dense(Index rows, Index columns, const std::function<T(int, int)>& entry) : Dense(rows, columns) {
    for (int i = 0; i < rows_; ++i) {
      for (int j = 0; j < columns_; ++j) (*this)(i, j) = entry(i, j);
    }
  }

  /// The matrix with these rows.
  Dense(std::initializer_list<std::initializer_list<T>> rows)
      : rows_(static_cast<int>(rows.size())),
        columns_(rows_ == 0 ? 0 : static_cast<int>(rows.begin()->size())) {
    for (const auto& row : rows) {
      require(std::ssize(row) == columns_, "the rows of a matrix must have the same length");
      entries_.insert(entries_.end(), row.begin(), row.end());
    }
  }

  static Dense identity(Index n) {
    return Dense(n, n, [](int i, int j) { return T(i == j ? 1 : 0); });
  }

  static Dense column(const std::vector<T>& entries) {
    return Dense(std::ssize(entries), 1, [&](int i, int) { return entries[i]; });
  }

  [[nodiscard]] int rows() const { return rows_; }
  [[nodiscard]] int columns() const { return columns_; }
  /// Row after row.
  [[nodiscard]] const std::vector<T>& entries() const { return entries_; }
  T& operator()(int i, int j) { return entries_[Index{i} * columns_ + j]; }
  const T& operator()(int i, int j) const { return entries_[Index{i} * columns_ + j]; }

  [[nodiscard]] Dense transposed() const {
    return Dense(columns_, rows_, [&](int i, int j) { return (*this)(j, i); });
  }

  bool operator==(const Dense&) const requires std::same_as<T, Rational>
  = default;

 private:
  int rows_;
  int columns_;
  std::vector<T> entries_;
};

using RationalMatrix = Dense<Rational>;
using BallMatrix = Dense<Ball>;

BallMatrix enclose(const RationalMatrix& a);

RationalMatrix operator*(const RationalMatrix& a, const RationalMatrix& b);
BallMatrix operator*(const BallMatrix& a, const BallMatrix& b);

Rational determinant(const RationalMatrix& a);
int rank(const RationalMatrix& a);

/// The `X` with `A X = B`, or nothing if `A` is singular.
std::optional<RationalMatrix> solve(const RationalMatrix& a, const RationalMatrix& b);

/// An enclosure of `A^-1 B`, which proves that every matrix in `a` is regular. Nothing if one is
/// singular, or if the working precision cannot rule that out.
std::optional<BallMatrix> solve(const BallMatrix& a, const BallMatrix& b);

/// `[A P; P^T 0]`.
template <Rigorous T>
Dense<T> bordered(const Dense<T>& a, const Dense<T>& p) {
  const int n = a.rows();
  require(a.columns() == n && p.rows() == n, "a border needs as many rows as its square matrix");
  return Dense<T>(n + p.columns(), n + p.columns(), [&](int i, int j) {
    if (i < n) return j < n ? a(i, j) : p(i, j - n);
    return j < n ? p(j, i - n) : T(0);
  });
}

}  // namespace radialis::certify
