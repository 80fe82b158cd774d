#include "radialis/certify/detail/global_step.hpp"

#include "radialis/certify/detail/float_matrix.hpp"
#include "radialis/numeric/memory.hpp"
#include "radialis/numeric/threads.hpp"

namespace radialis::certify::detail {
namespace {

constexpr Index kTargetsPerBlock = 512;  // Enough for BLAS, and little memory beside the matrix.
constexpr Index kTargetsPerTask = 16;

}  // namespace

GlobalStep::GlobalStep(const TracedScheme& scheme)
    : scheme_(scheme), global_(scheme.kernel, scheme.nodes, scheme.degree) {}

std::optional<GlobalStep> GlobalStep::of(const TracedScheme& scheme) {
  const auto n = static_cast<double>(scheme.nodes.size());
  require_memory(ball_bytes(n * n) + (working_bits() / 8.0 + 6 * sizeof(double)) * n * n,
                 fmt::format("a global step on {} nodes, at {} bits,", n, working_bits()),
                 "use local stencils, or fewer nodes or steps");
  GlobalStep step(scheme);
  const RegularSystem& system = step.global_.system();
  if (!system.rounded()) return std::nullopt;
  const FloatMatrix& m = system.rounded()->matrix;
  const Index targets = std::ssize(scheme.targets);
  for (Index first = 0; first < targets; first += kTargetsPerBlock) {
    BallMatrix basis(std::min(kTargetsPerBlock, targets - first), step.global_.size());
    parallel_for(basis.rows(), kTargetsPerTask, [&](Index begin, Index end) {
      for (auto i = static_cast<int>(begin); i < end; ++i) {
        step.global_.basis(scheme.targets[first + i].point, &basis(i, 0));
      }
    });
    const FloatMatrix sides(basis.transposed());
    Matrix<double> weights = system.rounded()->factors.solve_unchecked(sides.middle());
    const double error =
        (FloatBall(system.inverse_norm()) * FloatBall(m.residual_norm(weights, &sides), 0)).size();
    if (!(error < 0.125)) return std::nullopt;
    step.blocks_.push_back({first, std::move(basis), std::move(weights), error});
  }
  return step;
}

std::vector<Ball> GlobalStep::operator()(const std::vector<Ball>& u) const {
  const int size = global_.size();
  BallMatrix data(1, size);
  std::vector<Ball> radii(size);
  for (int j = 0; j < std::ssize(u); ++j) {
    data(0, j) = midpoint(u[j]);
    radii[j] = radius(u[j]);
  }
  const BallMatrix coefficients = global_.system().solve(data);
  // In units of the largest, since they may lie below the range of `double`.
  const Ball largest = largest_modulus(radii.data(), size);
  Vector<double> shares = Vector<double>::Zero(size);
  for (int j = 0; j < size && largest.positive(); ++j) {
    shares[j] = FloatBall(radii[j] / largest).size();
  }

  std::vector<Ball> next = advance(scheme_.step, u, 1);
  for (const Block& block : blocks_) {
    const Vector<double> spread = weighted_column_sums(block.weights, shares);
    parallel_for(block.basis.rows(), kTargetsPerTask, [&](Index begin, Index end) {
      for (auto i = static_cast<int>(begin); i < end; ++i) {
        Ball& value = next[scheme_.targets[block.first + i].node];
        value += dot(&block.basis(i, 0), &coefficients(0, 0), size);
        value.widen(largest * FloatBall(spread[i], block.error).ball());
      }
    });
  }
  return next;
}

}  // namespace radialis::certify::detail
