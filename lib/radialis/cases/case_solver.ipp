#include "radialis/approximation/detail/local_space.hpp"
#include "radialis/cases/case_geometry.hpp"
#include "radialis/cases/detail/case_job.hpp"
#include "radialis/cases/detail/case_methods.hpp"
#include "radialis/cases/detail/jumps.hpp"
#include "radialis/numeric/instantiate.hpp"

namespace radialis::detail {

template <Real T>
CaseSolution<T> solve_job(CaseJob<T>& job, const CaseControls<T>& controls) {
  try {
    return job.run.steps ? solve_case_in_time(job, controls) : solve_steady_case(job);
  } catch (const NumericalFailure& failure) {
    Message message = failure.message();
    if (!job.run.steps && !job.data.is_linear())
      message.append(". The key initial gives the guess");
    for (const FormulaField<T>& field : job.on_watch) {
      if (!field.last_fault().empty()) message.append("\n" + field.last_fault());
    }
    if (message.parts().size() == failure.message().parts().size()) throw;
    throw NumericalFailure(message);
  }
}

/// Repeats the run on more nodes, and with more steps, until the estimate meets the tolerance.
template <Real T>
CaseSolution<T> refined_evenly(CaseJob<T>& job, CaseControls<T> controls, const T& tolerance) {
  constexpr Index kMostNodes = 200'000;
  constexpr int kMostRounds = 8;
  const std::filesystem::path checkpoint = controls.checkpoints.path;
  T previous = infinity<T>();
  for (int round = 1;; ++round) {
    // Only the last round's warnings are about the result.
    HeldWarnings warnings;
    CaseSolution<T> solution = solve_job(job, controls);
    const T estimate = *solution.estimate;
    if (estimate <= tolerance) return solution;
    // Every method is of second order at least, and most are of fourth.
    const double factor =
        std::clamp(1.1 * std::cbrt(to_double<T>(estimate / tolerance)), 1.25, 2.0);
    const auto count =
        static_cast<Index>(job.nodes.size() * std::pow(factor, job.nodes.intrinsic_dimension()));
    const bool stalls = round > 2 && !(10 * estimate < 9 * previous);
    if (stalls || count > kMostNodes || round == kMostRounds) {
      warn(fmt::format("the estimate {:.2g}, on {} nodes, misses the tolerance {:.2g}, and {}",
                       to_double(estimate), solution.u.nodes.size(), to_double(tolerance),
                       stalls ? "finer nodes no longer help"
                              : "the refinement ends here: start from more nodes and steps"));
      return solution;
    }
    warnings.discard();
    previous = estimate;
    job.run.nodes = count;
    if (job.run.steps)
      job.run.steps = static_cast<int>(std::min(1e9, ceil(*job.run.steps * factor)));
    job.nodes = nodes_of(job.data, job.domain, job.run);
    job.on_watch.clear();
    if (!checkpoint.empty()) {
      controls.checkpoints.path = checkpoint.string() + fmt::format(".round-{}", round + 1);
    }
  }
}

/// Sets the errors. `expected` is at the nodes.
template <Real T>
void compare(CaseSolution<T>& solution, Vector<T> expected, bool up_to_constant) {
  Vector<T> errors = solution.u.values - expected;
  if (const T offset = errors.mean();
      up_to_constant && abs(offset) > 10 * max_norm((errors.array() - offset).matrix())) {
    warn(
        fmt::format("the exact solution has another mean, so the errors are those after adding "
                    "{:.3g} to it. To choose the mean, give the key mean",
                    to_double(offset)));
    expected.array() += offset;
    errors.array() -= offset;
  }
  solution.error = max_norm(errors);
  // Scaled, so that the squares neither overflow nor underflow.
  if (const T size = max_norm(expected); size > 0) {
    solution.l2_error = sqrt((errors / size).squaredNorm() / (expected / size).squaredNorm());
  }
  solution.expected = std::move(expected);
}

template <Real T>
CaseSolution<T> solve_case(const CaseData& data, const CaseRun& run,
                           const CaseControls<T>& controls, const CaseSolvers<T>* solvers) {
  require(run.steps.has_value() == data.end_time.has_value() && run.steps.value_or(1) >= 1,
          "a run in time needs a positive number of steps, and no other run has steps");
  require_method(data, run.method);
  const Domain<T> domain = domain_of<T>(data);
  CaseJob<T> job{data, run, domain, nodes_of(data, domain, run), solvers};
  const T end_time = data.end_time ? constant_value<T>(*data.end_time) : T(0);
  const auto expected = [&](const PointSet<T>& points) -> Vector<T> {
    return FormulaField<T>(data.variables, *data.expected).on(points, end_time).row(0);
  };
  if (data.expected) expected(job.nodes.points());  // Its faults should come before the work.

  const T tolerance = data.tolerance ? constant_value<T>(*data.tolerance) : T(0);
  CaseSolution<T> solution = data.tolerance && !data.grades_nodes()
                                 ? refined_evenly(job, controls, tolerance)
                                 : solve_job(job, controls);
  for (const TakenDerivative& taken : data.derivatives) {
    warn_if_steep<T>(taken, data.variables, domain, job.nodes, end_time / 3);
  }
  solution.misses_tolerance = data.tolerance && !(*solution.estimate <= tolerance);
  if (!solution.probes) {
    job.probe(solution, [&](const PointSet<T>& points) {
      StencilOptions<T> space =
          LocalSpace<T>{StencilUse::kTransport, {}, std::max(solution.degree, 2)}.stencils(
              domain.intrinsic_dimension(), job.nodes.size());
      space.warn_of_growth = false;
      return Stencils<T>(job.nodes.points(), space, job.nodes.metric()).weights(points) *
             solution.u.values;
    });
  }
  if (data.expected) {
    compare(solution, expected(solution.u.nodes), data.has_free_constant() && !data.mean);
  }
  return solution;
}

RADIALIS_INSTANTIATE_FUNCTION(solve_case)

}  // namespace radialis::detail
