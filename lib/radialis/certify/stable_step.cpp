#include "radialis/approximation/detail/local_space.hpp"
#include "radialis/certify/detail/nearest_nodes.hpp"
#include "radialis/certify/detail/stencil_rows.hpp"
#include "radialis/certify/lagrange_basis.hpp"
#include "radialis/certify/stability.hpp"

// `detail::Damping` of the solvers, written a second time for balls. That class gives the reasons
// for the constants, and a test holds the two together.
namespace radialis::certify {
namespace {

/// The least-squares polynomials around the nodes.
struct Fits {
  /// Row `i` gives the residual at node `i`, and has length 1.
  BallMatrix residuals;
  std::vector<Ball> inverse_spacings;
};

Fits fit_polynomials(const ExactNodes& nodes, int degree) {
  const int n = static_cast<int>(nodes.size());
  const int d = dimension_of(nodes);
  const int size = radialis::detail::stencil_size(radialis::detail::StencilUse::kDamping,
                                                  std::nullopt, d, degree, n);
  const detail::NearestNodes nearest(nodes);
  Fits fits{BallMatrix(n, n), std::vector<Ball>(n)};
  for (int i = 0; i < n; ++i) {
    const std::vector<int> stencil = nearest({nodes[i].begin(), nodes[i].end()}, size);
    ExactNodes offsets(size, ExactPoint(d));
    for (int k = 0; k < size; ++k) {
      for (int a = 0; a < d; ++a) offsets[k][a] = nodes[stencil[k]][a] - nodes[i][a];
    }
    const BallMatrix p = enclose(monomial_matrix(offsets, degree));
    const auto inverse =
        solve(p.transposed() * p,
              BallMatrix(p.columns(), 1 + d, [](int m, int a) { return m == a ? 1 : 0; }));
    if (!inverse) require_unisolvent(offsets, degree);
    require<SingularMatrix>(inverse.has_value(), "the fit at node {} needs more than {} bits", i,
                            working_bits());
    // The weights of the fit's value at the node, and of its slopes.
    BallMatrix weights = p * *inverse;
    Ball length, slopes;
    for (int k = 0; k < size; ++k) {
      weights(k, 0) = (stencil[k] == i ? 1 : 0) - weights(k, 0);
      for (int a = 0; a <= d; ++a)
        (a == 0 ? length : slopes).add_product(weights(k, a), weights(k, a));
    }
    require<Undecided>(length.positive(),
                       "the fit at node {} may pass through it, and then gives no damping", i);
    fits.inverse_spacings[i] = 3 * sqrt(slopes / d);
    for (int k = 0; k < size; ++k) fits.residuals(i, stencil[k]) = weights(k, 0) / sqrt(length);
  }
  return fits;
}

/// `I - B^T C B`.
BallMatrix damping_matrix(const Fits& fits, const BallMatrix& distances) {
  const BallMatrix& b = fits.residuals;
  const int n = b.rows();
  const BallMatrix moduli(n, n, [&](int i, int j) { return abs(b(i, j)); });
  const BallMatrix ones(n, 1, [](int, int) { return 1; });
  const BallMatrix overlaps = moduli * (moduli.transposed() * ones);
  const BallMatrix sums = moduli * ones;
  const BallMatrix nearby = moduli * distances;
  BallMatrix weighted(n, n);
  for (int i = 0; i < n; ++i) {
    const Ball way = max(distances(i, 0), nearby(i, 0) / max(sums(i, 0), 1));
    const Ball strength = min(2 * way * fits.inverse_spacings[i], 8 / (5 * overlaps(i, 0)));
    for (int j = 0; j < n; ++j) weighted(i, j) = -strength * b(i, j);
  }
  BallMatrix damping = b.transposed() * weighted;
  for (int i = 0; i < n; ++i) damping(i, i) += 1;
  return damping;
}

}  // namespace

SteadyStep stable_step(const SteadyScheme& scheme) {
  const ExactNodes& nodes = scheme.nodes;
  require(std::ssize(nodes) <= kMaxStabilityUnknowns,
          "the stable step can be enclosed on at most {} nodes, not {}", kMaxStabilityUnknowns,
          nodes.size());
  detail::TracedScheme traced(scheme);
  require(traced.degree >= 1, "the stable scheme needs a degree of at least 1, not {}",
          traced.degree);
  const Fits fits = fit_polynomials(nodes, traced.degree);
  const BallMatrix distances(std::ssize(nodes), 1, [&](int i, int) {
    return sqrt(detail::squared_distance_of({nodes[i].begin(), nodes[i].end()},
                                            scheme.departure(nodes[i]).point));
  });
  const SteadyStep plain = with_stencils(std::move(traced));
  SteadyStep step = SteadyStep::of_matrix(plain.matrix() * damping_matrix(fits, distances));
  for (std::size_t i = 0; i < nodes.size(); ++i) step.rows[i].source = plain.rows[i].source;
  return step;
}

}  // namespace radialis::certify
