#pragma once

#include "radialis/approximation/data_fit_options.hpp"
#include "radialis/approximation/detail/sites.hpp"
#include "radialis/approximation/detail/values.hpp"
#include "radialis/approximation/leave_one_out.hpp"
#include "radialis/approximation/partition_interpolant.hpp"
#include "radialis/kernels/detail/kernel_in_double.hpp"

namespace radialis::detail {

/// The data and options of a fit in `double`, where its options are chosen and remedies are tried.
/// Stencils stand in for the patches of a partition of unity.
struct FitProblem {
  PointSet<double> nodes;
  Matrix<double> values;  ///< About 1 in size.
  DataFitOptions<double> options;
  /// What 1 stands for in each column, as two factors: their product may overflow.
  Matrix<double> units;
  /// If positive, a node is left out together with all others within this distance, in the units of
  /// the kernel.
  double clearance = 0;

  [[nodiscard]] double as_given(double value, Index column) const {
    return value * units(0, column) * units(1, column);
  }
  [[nodiscard]] PointSet<double> bent_nodes() const;
  [[nodiscard]] FitProblem subset(const std::vector<int>& rows) const;
  [[nodiscard]] FitProblem of_means(const Sites& sites) const;
};

/// The leave-one-out errors at up to `most` nodes and `also` those, without any warning. None if
/// the fit fails, rounding spoils it, or it can spare no node. From a large system for the fast
/// solver, a twentieth of the nodes is left out together.
std::optional<LeftOut<double>> try_leaving_out(const FitProblem& problem, Index most,
                                               std::span<const int> also = {});

template <Real T>
void require_fit_input(const PointSet<T>& nodes, const Matrix<T>& values,
                       const DataFitOptions<T>& options) {
  require<NotUnisolvent>(nodes.size() > 0, "there are no nodes to fit");
  require_values(values, nodes.size());
  require(options.lines.empty() || std::ssize(options.lines) == nodes.size(),
          "there are {} lines for {} nodes", options.lines.size(), nodes.size());
  require(options.value_names.empty() || std::ssize(options.value_names) == values.cols(),
          "there are {} names for {} columns of values", options.value_names.size(), values.cols());
  const T least = options.least.value_or(-infinity<T>());
  const T greatest = options.greatest.value_or(infinity<T>());
  require(least <= greatest, "values cannot be clamped to the range from {} to {}",
          to_double(least), to_double(greatest));
}

/// The nodes of a stencil or a patch; none for a global fit.
template <Real T>
std::optional<int> local_size(const PointSet<T>& nodes, const DataFitOptions<T>& options) {
  if (options.neighbours || !options.partition) return options.neighbours;
  const int degree = options.degree_or_default();
  // Constant axes are yet to be left out, so too few nodes are for the fit itself to refuse.
  return static_cast<int>(std::min<Index>(
      nodes.size(), patch_size(nodes.dimension(), degree, std::numeric_limits<int>::max())));
}

/// A latitude cannot be shifted.
template <Real T>
Centring centring_of(const PointSet<T>& nodes, const AxisOptions<T>& axes) {
  return axes.geographic ? Centring(Matrix<T>()) : Centring(nodes.coordinates());
}

/// `near_one` are the values in the `units`.
template <Real T>
FitProblem in_double(const PointSet<T>& nodes, const Matrix<T>& near_one,
                     const ValueUnits<T>& units, const DataFitOptions<T>& options) {
  const auto rounded = [](const std::optional<T>& x) {
    return x ? std::optional(to_double(*x)) : std::nullopt;
  };
  return {PointSet<double>(centring_of(nodes, options.axes).rounded(nodes.coordinates())),
          near_one.template cast<double>(),
          {.kernel = kernel_in_double(options.kernel),
           .degree = options.degree,
           .neighbours = local_size(nodes, options),
           .smoothing = to_double(options.smoothing),
           .axes = {options.axes.scales.template cast<double>(),
                    options.axes.periods.template cast<double>(), options.axes.names,
                    options.axes.geographic},
           .least = rounded(options.least),
           .greatest = rounded(options.greatest),
           .stencils = options.stencils,
           .sparse = options.sparse,
           .value_names = options.value_names,
           .lines = options.lines,
           .solver = options.solver,
           .tolerance = options.tolerance},
          units.factors(1).template cast<double>()};
}

}  // namespace radialis::detail
