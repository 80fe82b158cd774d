#pragma once

#include <optional>

#include "radialis/kernels/detail/summation_loops.hpp"
#include "radialis/kernels/kernel_derivative.hpp"

namespace radialis::detail {

/// Sums `c_j (L Phi)(x_i - y_j)` term by term, for a radial kernel in up to three dimensions:
/// across lanes if it has a `RadialForm`. Errors are those of `KernelDerivative`.
class DirectSum {
 public:
  DirectSum(const Kernel<double>& kernel, const DifferentialOperator<double>& op, int dimension);

  /// Adds sources to the sums at some targets, a block at a time.
  class Accumulator {
   public:
    Accumulator(const DirectSum& sum, const double* targets, std::span<double> sums)
        : sum_(sum), targets_(targets), sums_(sums) {}

    void add(const double* sources, std::span<const double> weights);
    /// The sums are complete after this.
    void flush();

   private:
    const DirectSum& sum_;
    const double* targets_;
    std::span<double> sums_;
    SourceBlock block_;
  };

  /// On all threads.
  [[nodiscard]] Vector<double> operator()(const PointSet<double>& sources,
                                          const Vector<double>& weights,
                                          const PointSet<double>& targets) const;

  /// The terms of weight 1, with a column per target. Rows of zeros pad it, as a `SourceBlock` is.
  [[nodiscard]] Matrix<double> entries(const Matrix<double>& sources, const double* targets,
                                       Index count) const;

  /// `(L Phi)(x)` at each of the `points`.
  [[nodiscard]] Vector<double> values(const PointSet<double>& points) const;

  /// The sum of the moduli of the terms of `L Phi`, at a distance `r > 0`. It bounds the function,
  /// and is the scale of its rounding even where they cancel.
  [[nodiscard]] double size_at(double r) const;

  [[nodiscard]] const Kernel<double>& kernel() const { return kernel_; }
  [[nodiscard]] int dimension() const { return dimension_; }
  [[nodiscard]] const DifferentialOperator<double>& op() const { return op_; }
  /// About the cycles that a term takes on a processor with AVX-512. It is the same on all, so that
  /// they divide their work alike.
  [[nodiscard]] double cycles() const { return cycles_; }

 private:
  /// The terms of weight 1.
  [[nodiscard]] Vector<double> in_scalars(const SourceBlock& sources, const double* target) const;

  int dimension_;
  Kernel<double> kernel_;
  DifferentialOperator<double> op_;
  std::vector<RadialTerm<double>> terms_;
  KernelDerivative<double> scalar_;
  std::optional<PairFunction> lanes_;
  double cycles_;
};

}  // namespace radialis::detail
