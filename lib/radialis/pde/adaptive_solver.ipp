#include "radialis/approximation/polynomial_basis.hpp"
#include "radialis/geometry/detail/grading.hpp"
#include "radialis/numeric/instantiate.hpp"
#include "radialis/pde/adaptive_solver.hpp"
#include "radialis/pde/detail/estimate.hpp"
#include "radialis/pde/detail/steady_system.hpp"

namespace radialis {
namespace detail {

/// The spacings that spread the local `errors` evenly and lessen them, in all, by the factor
/// `gain`. In a smooth solution they fall like `h^(p+1)`.
template <Real T>
Vector<T> finer_spacings(const DomainNodes<T>& nodes, const Vector<T>& errors, const T& gain,
                         int degree) {
  // A node's error is the sum of the local ones, weighted by a Green's function that varies little.
  const int d = nodes.dimension();
  const T power = T(1) / (degree + 1);
  const auto factor = [&](Index i, const T& level) -> T {
    // Where the solution is singular its errors say little about much finer nodes.
    return errors[i] > 0 ? std::clamp<T>(pow(level / errors[i], power), T(1) / 4, 1) : T(1);
  };
  const auto total = [&](const T& level) {
    T sum = 0;
    for (Index i = 0; i < errors.size(); ++i) {
      sum += errors[i] * integer_power<T>(factor(i, level), std::max(1, degree + 1 - d));
    }
    return sum;
  };
  T level = errors.maxCoeff();
  const T goal = errors.sum() / gain;
  while (total(level) > goal && level > epsilon<T>() * errors.maxCoeff()) level /= 2;
  Vector<T> spacings = local_spacings(nodes, nodes.points());
  for (Index i = 0; i < errors.size(); ++i) spacings[i] *= factor(i, level);
  return spacings;
}

}  // namespace detail

template <Real T>
AdaptedSolution<T> solve_to_tolerance(const BoundaryValueProblem<T>& problem,
                                      const Domain<T>& domain,
                                      const std::type_identity_t<T>& tolerance,
                                      const AdaptiveSolveOptions<T>& options) {
  require(tolerance > 0, "the tolerance must be positive, not {}", to_double(tolerance));
  require(!domain.is_sphere(), "nodes cannot adapt on the sphere: solve on more and more of them");
  CollocationOptions<T> method = options.collocation;
  require(is_local(method.method), "adaptive nodes need a local method, not {}",
          method_name(method.method));
  method.estimate = true;
  const Index first = options.first_nodes.value_or(std::min<Index>(
      30 * polynomial_count(domain.dimension(), method.degree), options.most_nodes));
  DomainNodes<T> nodes = domain.fill_count(first, {}, options.seed);
  const T coarsest = detail::local_spacings(nodes, nodes.interior()).mean();

  struct Round {
    DomainNodes<T> nodes;
    detail::SteadySystem<T> system;
    T estimate;
  };
  std::optional<Round> best;
  std::string obstacle;
  int rounds = 0;
  // The estimate may rise while a layer comes into view.
  constexpr int kPatience = 5;
  for (int idle = 0; obstacle.empty();) {
    ++rounds;
    const Vector<T> data = problem.data(nodes);
    const detail::SteadySystem<T> system(problem, nodes, method);
    const Vector<T> u = system.method()->solve(data).values;
    const T estimate = detail::kEstimateMargin * max_norm(system.errors(u, data));
    idle = !best || 5 * estimate < 4 * best->estimate ? 0 : idle + 1;
    if (!best || estimate < best->estimate) best = Round{nodes, system, estimate};
    if (estimate <= tolerance) break;

    const T gain = std::clamp<T>(2 * estimate / tolerance, 2, 4);
    const Vector<T> spacings =
        detail::finer_spacings(nodes, system.local_errors(u, data), gain, method.degree);
    const detail::Grading<T> field(domain, nodes.points(), spacings, coarsest);
    if (idle == kPatience || estimate < 1000 * epsilon<T>() * max_norm(u)) {
      obstacle = "finer nodes no longer help: the solution may jump, or rounding may prevail";
    } else if (spacings.minCoeff() < 100 * domain.resolution()) {
      obstacle = "the nodes cannot lie closer: the solution may jump, or be unbounded";
    } else if (field.count_on(nodes) > options.most_nodes) {
      obstacle = fmt::format("it would take over {} nodes: raise `most_nodes`, or the degree",
                             options.most_nodes);
    } else {
      nodes = field.fill(options.seed);
    }
  }
  if (!obstacle.empty()) {
    warn(fmt::format("the estimate {:.2g}, on {} nodes, misses the tolerance {:.2g}, and {}",
                     to_double(best->estimate), best->nodes.size(), to_double(tolerance),
                     obstacle));
  }
  return {best->nodes, {best->system, problem.data(best->nodes)}, rounds};
}

RADIALIS_INSTANTIATE_FUNCTION(solve_to_tolerance)

}  // namespace radialis
