#pragma once

#include "radialis/approximation/data_fit_options.hpp"

namespace radialis {

/// The options of a `DataFit` that are left to the data.
struct FitUnknowns {
  bool scale = false;  ///< The kernel's.
  bool smoothing = false;
  bool axis_scales = false;
};

template <Real T>
struct FitChoice {
  DataFitOptions<T> options;
  /// The root mean square of the leave-one-out errors, for each column of values. Where readings
  /// repeat, they are those of the sites' means.
  Vector<T> errors;
};

/// The `options`, with the `unknowns` set to what has the least leave-one-out error, each column of
/// `values` counting relative to its range. It searches in `double` and keeps four digits, so every
/// precision gets the same fit. The search is local: it may miss a better choice.
///
/// The errors are those of up to 2,000 nodes. Beyond 1,000 nodes a global fit's axis scales come
/// from local stencils, and its smoothing costs about eight factorisations.
template <Real T>
FitChoice<T> choose_fit(const PointSet<T>& nodes, const std::type_identity_t<Matrix<T>>& values,
                        DataFitOptions<T> options, const FitUnknowns& unknowns);

}  // namespace radialis
