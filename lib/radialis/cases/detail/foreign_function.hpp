#pragma once

#include <functional>
#include <memory>
#include <mutex>
#include <vector>

#include "radialis/numeric/matrix.hpp"

namespace radialis::detail {

/// A function in `double` that no formula can express.
class ForeignFunction : public std::enable_shared_from_this<ForeignFunction> {
 public:
  /// From a row per point and a column per operand.
  using Values = std::function<Vector<double>(const Matrix<double>&)>;

  /// An operand varies over its entry of `extents`, or if that is 0, over `1 + |operand|`. `noise`
  /// is the relative error of a value.
  ForeignFunction(Values values, std::vector<double> extents, double noise = epsilon<double>());

  [[nodiscard]] Vector<double> operator()(const Matrix<double>& operands) const;

  /// With respect to operand `k`, by central differences of order 4. The step is 1/4096 of the
  /// extent. It shrinks where a value is not finite and, for an unknown extent, for as long as the
  /// differences over one and two steps come closer. While the result lives, each call returns it
  /// again, so that equal formulas stay equal.
  [[nodiscard]] std::shared_ptr<const ForeignFunction> derivative(std::size_t k) const;

 private:
  [[nodiscard]] Vector<double> differences(const Matrix<double>& operands, Index k) const;

  Values values_;
  std::vector<double> extents_;
  double noise_;
  mutable std::mutex mutex_;
  mutable std::vector<std::weak_ptr<const ForeignFunction>> derivatives_;
};

}  // namespace radialis::detail
