#pragma once

#include <vector>

#include "radialis/geometry/point_set.hpp"
#include "radialis/numeric/differential_operator.hpp"

namespace radialis {

template <Real T>
class VariableOperator;

template <class Source, class T>
concept CoefficientSource = std::convertible_to<Source, T> ||
    (std::is_invocable_r_v<T, Source, const Point<T>&>);

/// A constant or a function of position. Times an operator, it gives a `VariableOperator`.
template <Real T>
class Coefficient {
 public:
  template <CoefficientSource<T> Source>
  Coefficient(Source source) {  // NOLINT(google-explicit-constructor)
    if constexpr (std::convertible_to<Source, T>) {
      function_ = [value = T(source)](const Point<T>& /*x*/) { return value; };
    } else {
      function_ = std::move(source);
    }
  }

  T operator()(const Point<T>& x) const { return function_(x); }

  friend VariableOperator<T> operator*(const Coefficient& a, const DifferentialOperator<T>& op) {
    return a * VariableOperator<T>(op);
  }

 private:
  Function<T> function_;
};

/// `L = sum_k a_k(x) L_k`, where each `L_k` has constant coefficients. Operators add and scale:
///
///     using Op = DifferentialOperator<double>;
///     const Coefficient<double> a = [](const Point<double>& x) { return 1 + x[0]; };
///     const auto diffusion = -(a * Op::laplacian(2) + Op::along(0));  // -div(a grad u)
template <Real T>
class VariableOperator {
 public:
  /// The zero operator.
  VariableOperator() = default;
  VariableOperator(DifferentialOperator<T> op)  // NOLINT(google-explicit-constructor)
      : parts_{std::move(op)}, coefficients_{Coefficient<T>(1)} {}

  /// The `L_k`.
  [[nodiscard]] const std::vector<DifferentialOperator<T>>& parts() const { return parts_; }
  /// The `a_k`.
  [[nodiscard]] const std::vector<Coefficient<T>>& coefficients() const { return coefficients_; }

  /// `L` with its coefficients frozen at `x`.
  [[nodiscard]] DifferentialOperator<T> at(const Point<T>& x) const {
    DifferentialOperator<T> sum;
    for (std::size_t k = 0; k < parts_.size(); ++k) sum = sum + parts_[k] * coefficients_[k](x);
    return sum;
  }

  friend VariableOperator operator+(VariableOperator left, const VariableOperator& right) {
    for (const auto& part : right.parts_) left.parts_.push_back(part);
    for (const auto& a : right.coefficients_) left.coefficients_.push_back(a);
    return left;
  }
  friend VariableOperator operator-(VariableOperator op) {
    for (auto& part : op.parts_) part = -part;
    return op;
  }
  friend VariableOperator operator-(const VariableOperator& left, const VariableOperator& right) {
    return left + -right;
  }
  friend VariableOperator operator*(const Coefficient<T>& a, VariableOperator op) {
    for (Coefficient<T>& b : op.coefficients_) {
      b = [a, b](const Point<T>& x) -> T { return a(x) * b(x); };
    }
    return op;
  }

 private:
  std::vector<DifferentialOperator<T>> parts_;
  std::vector<Coefficient<T>> coefficients_;
};

}  // namespace radialis
