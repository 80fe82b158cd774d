#pragma once

#include <optional>

#include "radialis/approximation/stencils.hpp"

namespace radialis::detail {

/// What a local space is for, which decides its default size.
enum class StencilUse {
  kInterpolation,
  kAdvectionDiffusion,
  kTransport,
  kDamping,
  kPenalty,
  kAdaptiveAdvection,
  kConservationLaw,
  kErrorIndicator,
  kCollocation,
  kLeastSquares,
  kLeastSquaresCollocation,
  kPartition,
};

/// `neighbours`, or else the default for this use. Throws `InvalidInput` unless that many suit the
/// degree, and the number of `nodes` if it is known.
int stencil_size(StencilUse use, std::optional<int> neighbours, int dimension, int degree,
                 std::optional<Index> nodes = std::nullopt);

/// The degree for an estimate of the error: up to `raise` more than `degree` if so many `nodes`
/// have room for it, and otherwise one less.
int other_degree(int dimension, int degree, Index nodes, int raise);

/// The size of stencils that predict much as a global system on so many `nodes` does.
int proxy_neighbours(int dimension, int degree, Index nodes);

/// Where a stencil that is not unisolvent stops growing. A solve on a thousand nodes takes a
/// fraction of a second; one that needs more is no longer local.
constexpr Index largest_grown_size(Index size) {
  return std::max<Index>(4 * size, 1000);
}

/// Any of the public structs of options that name a kernel, a degree and a number of neighbours.
template <class Options>
concept NamesLocalSpace = requires(const Options& options) {
  options.kernel;
  options.degree;
  options.neighbours;
};

/// A kernel and the polynomials of a degree, on the nodes near a point. What is left out takes its
/// default.
template <Real T>
struct LocalSpace {
  template <NamesLocalSpace Options>
  static LocalSpace of(const Options& options, StencilUse purpose) {
    return {purpose, options.kernel, options.degree, options.neighbours};
  }

  /// The space with its defaults filled in, and checked as by `stencil_size`.
  [[nodiscard]] StencilOptions<T> stencils(int dimension,
                                           std::optional<Index> nodes = std::nullopt) const {
    const Kernel<T> phi = kernel_or_default();
    const int p = degree.value_or(phi.least_degree());
    return {phi, p, stencil_size(use, neighbours, dimension, p, nodes)};
  }

  /// Collocation takes `r^5`, the lowest odd power with the four derivatives that Hermite data of
  /// second order need. Otherwise the power is the highest odd one up to `degree + 1`.
  [[nodiscard]] Kernel<T> kernel_or_default() const {
    if (kernel) return *kernel;
    return polyharmonic<T>(use == StencilUse::kCollocation ? 5 : degree.value_or(2) / 2 * 2 + 1);
  }

  StencilUse use;
  std::optional<Kernel<T>> kernel;
  std::optional<int> degree;
  std::optional<int> neighbours;
};

}  // namespace radialis::detail
