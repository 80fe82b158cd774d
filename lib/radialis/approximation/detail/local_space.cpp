#include "radialis/approximation/detail/local_space.hpp"

#include "radialis/approximation/polynomial_basis.hpp"
#include "radialis/numeric/error.hpp"

namespace radialis::detail {
namespace {

/// By default a stencil has `per_polynomial m + extra` nodes for `m` polynomials, and no fewer than
/// `least`. With `shrinks`, it makes do with all the nodes if there are fewer.
struct SizeRule {
  int per_polynomial;
  int extra = 0;
  int least = 0;
  bool shrinks = false;
};

// Two nodes per polynomial is the usual rule for RBF-FD. Adaptive nodes are uneven and a fit must
// be overdetermined, so those take three. `least` keeps the stencils of low degrees from lying to
// one side of their target.
SizeRule size_rule(StencilUse use, int dimension) {
  switch (use) {
    case StencilUse::kInterpolation:
      return {0, StencilOptions<double>().neighbours};
    case StencilUse::kAdvectionDiffusion:
      return {2};
    // In the plane, with 40 nodes and a damping on 30, noise grows fivefold in seven turns of a
    // rotation. With 50 for both it decays.
    case StencilUse::kTransport:
    case StencilUse::kDamping:
      return {2, dimension == 1 ? 5 : 10 * dimension, 0, true};
    case StencilUse::kAdaptiveAdvection:
      return {3, 0, 3 * (dimension + 2)};
    case StencilUse::kConservationLaw:
      return {2, 0, 2 * (dimension + 2)};
    case StencilUse::kErrorIndicator:
      return {4};
    case StencilUse::kCollocation:  // The extra nodes serve the one-sided stencils of a boundary.
      return {2, 4, 0, true};
    case StencilUse::kPenalty:  // So that it adds no entry to a row of collocation.
      return {2, 0, 0, true};
    case StencilUse::kLeastSquares:
      return {3, 0, 4 * dimension, true};
    case StencilUse::kLeastSquaresCollocation:
      // In space the true second derivatives are too rough to collocate on smaller supports.
      return {3, 0, dimension == 3 ? 50 : 4 * dimension, true};
    case StencilUse::kPartition:  // A patch is used up to its rim, so it needs more than a stencil.
      return {4, 0, dimension * (12 + 3 * dimension), true};
  }
  throw InvalidInput("unknown use of a stencil");
}

Index default_size(StencilUse use, int dimension, int degree, std::optional<Index> nodes) {
  const SizeRule rule = size_rule(use, dimension);
  const Index ample = std::max<Index>(
      rule.per_polynomial * polynomial_count(dimension, degree) + rule.extra, rule.least);
  return rule.shrinks && nodes ? std::min(ample, *nodes) : ample;
}

}  // namespace

int stencil_size(StencilUse use, std::optional<int> neighbours, int dimension, int degree,
                 std::optional<Index> nodes) {
  if (nodes) require_enough_nodes(*nodes, dimension, degree, "nodes");
  const Index size = neighbours ? *neighbours : default_size(use, dimension, degree, nodes);
  require_enough_nodes(size, dimension, degree, "neighbours");
  require(size <= nodes.value_or(size),
          "stencils of {} neighbours need as many nodes, but there are only {}", size,
          nodes.value_or(size));
  return static_cast<int>(size);
}

int proxy_neighbours(int dimension, int degree, Index nodes) {
  constexpr Index kLeast = 50;
  return static_cast<int>(
      std::min(nodes, std::max(kLeast, 3 * polynomial_count(dimension, degree))));
}

int other_degree(int dimension, int degree, Index nodes, int raise) {
  for (int other = degree + raise; other > degree; --other) {
    if (2 * polynomial_count(dimension, other) <= nodes) return other;
  }
  return degree - 1;
}

}  // namespace radialis::detail
