#include "distributed/cases.hpp"

#include <sys/resource.h>

#include <chrono>

#include "harness/progress.hpp"
#include "radialis/distributed/boundary_value.hpp"
#include "radialis/distributed/local_scheme.hpp"
#include "radialis/distributed/semi_lagrangian.hpp"
#include "radialis/distributed/vtk.hpp"

namespace radialis {
namespace {

/// A Gaussian that makes half a turn about the middle of the cube by `t = 1`, and diffuses.
ScalarField<double> turning_gaussian(double diffusivity) {
  return [diffusivity](const Point<double>& x, const double& t) {
    constexpr double kVariance = 0.01;
    const double variance = kVariance + 2 * diffusivity * t;
    double distance = square(x[0] - 0.5 - 0.2 * cos(pi<double>() * t)) +
                      square(x[1] - 0.5 - 0.2 * sin(pi<double>() * t));
    for (Index axis = 2; axis < x.size(); ++axis) distance += square(x[axis] - 0.5);
    return std::pow(kVariance / variance, x.size() / 2.0) * exp(-distance / (2 * variance));
  };
}

/// An eigenfunction of the Laplacian, of eigenvalue `-16 d`, that vanishes on no face.
double skew_wave(const Point<double>& x) {
  double value = 1;
  for (const double coordinate : x) value *= sin(4 * coordinate + 1);
  return value;
}

/// Its derivative along `normal`.
double skew_wave_flux(const Point<double>& x, const Point<double>& normal) {
  double flux = 0;
  for (Index axis = 0; axis < x.size(); ++axis) {
    double term = 4 * normal[axis];
    for (Index k = 0; k < x.size(); ++k) term *= k == axis ? cos(4 * x[k] + 1) : sin(4 * x[k] + 1);
    flux += term;
  }
  return flux;
}

distributed::DomainShare cube_share(const DistributedCase& run) {
  std::vector<std::string> labels(2 * run.dimension, "value");
  std::fill_n(labels.rbegin(), run.neumann_faces, "flux");
  return distributed::box_share(Box<double>::cube(run.dimension), run.nodes, labels);
}

struct SolvedCase {
  distributed::Nodes nodes;
  distributed::Solution solution;
  Function<double> exact;
};

SolvedCase solve_poisson_case(const DistributedCase& run) {
  BoundaryValueProblem<double> problem{
      .op = -DifferentialOperator<double>::laplacian(run.dimension),
      .source = [](const Point<double>& x) { return 16 * x.size() * skew_wave(x); },
      .boundary = {{"value", dirichlet<double>(&skew_wave)}}};
  if (run.neumann_faces > 0) problem.boundary["flux"] = neumann<double>(&skew_wave_flux);
  const auto solution =
      distributed::solve(problem, cube_share(run),
                         {.degree = run.degree, .neighbours = run.neighbours, .estimate = false});
  return {solution.nodes, static_cast<const distributed::Solution&>(solution), skew_wave};
}

SolvedCase solve_turning_case(const DistributedCase& run,
                              const distributed::Checkpoints& checkpoints) {
  const double diffusivity = run.problem == DistributedCase::kDiffusion ? 1e-3 : 0;
  const ScalarField<double> u = turning_gaussian(diffusivity);
  const Function<double> initial = [u](const Point<double>& x) { return u(x, 0); };
  const Flow<double> flow = rotation<double>(point({0.5, 0.5}), pi<double>());
  const double dt = 1.0 / run.steps;

  const distributed::Nodes nodes(cube_share(run));
  std::optional<Progress> progress;
  if (distributed::rank() == 0) progress.emplace(DistributedCase::kNames[run.problem], run.steps);
  const StepObserver<double> observer = [&, shown = 0](int step, auto&&...) mutable {
    if (progress) progress->advance(step - std::exchange(shown, step));
  };
  distributed::Solution solution =
      diffusivity == 0 ? distributed::SemiLagrangian(nodes, {.flow = flow, .inflow = u},
                                                     {.kernel = polyharmonic<double>(3),
                                                      .degree = run.degree,
                                                      .neighbours = run.neighbours})
                             .solve(initial, dt, 1, 0, observer, checkpoints)
                       : distributed::LocalScheme(
                             nodes, {.flow = flow, .diffusivity = diffusivity, .boundary = u},
                             {.degree = run.degree, .neighbours = run.neighbours})
                             .solve(initial, dt, 1, 0, observer, checkpoints);
  return {nodes, std::move(solution), [u](const Point<double>& x) { return u(x, 1); }};
}

double peak_resident_megabytes() {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return static_cast<double>(usage.ru_maxrss) * 1024 / 1e6;
}

}  // namespace

DistributedOutcome run_distributed_case(const DistributedCase& run,
                                        const distributed::Checkpoints& checkpoints,
                                        const std::filesystem::path& vtk) {
  using distributed::max_over_ranks;
  const auto start = std::chrono::steady_clock::now();
  const SolvedCase solved = run.problem == DistributedCase::kPoisson
                                ? solve_poisson_case(run)
                                : solve_turning_case(run, checkpoints);
  const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
  const distributed::Solution& solution = solved.solution;
  const Vector<double> error = solution.values - sample(solved.exact, solved.nodes.own());
  if (!vtk.empty()) {
    const Vector<double> owner = Vector<double>::Constant(error.size(), distributed::rank());
    distributed::write_pvtu(vtk, solved.nodes,
                            {{"u", solution.values}, {"error", error}, {"rank", owner}});
  }
  return {.error = max_over_ranks(max_norm(error)),
          .own_nodes = static_cast<Index>(max_over_ranks(error.size())),
          .halo = static_cast<Index>(max_over_ranks(solution.halo)),
          .halo_growths = solution.halo_growths,
          .iterations = solution.iterations,
          .resumed_steps = solution.resumed_steps,
          .seconds = max_over_ranks(elapsed.count()),
          .peak_megabytes = max_over_ranks(peak_resident_megabytes())};
}

}  // namespace radialis
