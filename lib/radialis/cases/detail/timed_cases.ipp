// Poses and solves the cases in time.

#include "radialis/approximation/nodal_quadrature.hpp"
#include "radialis/approximation/polynomial_basis.hpp"
#include "radialis/cases/detail/case_job.hpp"
#include "radialis/cases/detail/case_methods.hpp"
#include "radialis/cases/detail/case_samples.hpp"
#include "radialis/cases/detail/classic_schemes.hpp"
#include "radialis/cases/detail/fast_data.hpp"
#include "radialis/geometry/layout.hpp"
#include "radialis/numeric/instantiate.hpp"
#include "radialis/pde/method_of_lines.hpp"

namespace radialis::detail {

template <Real T>
class TimedCase {
 public:
  TimedCase(CaseJob<T>& job, const CaseControls<T>& controls)
      : job_(job),
        data_(job.data),
        controls_(controls),
        steps_(*job.run.steps),
        end_(constant_value<T>(*data_.end_time)),
        dt_(end_ / steps_),
        checkpoints_{controls.checkpoints.path, controls.checkpoints.every, data_.identity()},
        initial_(job.function(*data_.initial, data_.initial->formula)),
        start_(start_on(job.nodes.points())),
        is_classic_(job.run.method != kStableScheme && job.run.method != kLinesScheme) {}

  CaseSolution<T> solve() {
    warn_of_fast_data(job_, dt_);
    if (controls_.observer) controls_.observer(0, 0, start_);
    CaseSolution<T> solution =
        is_classic_
            ? solve_by_classic_scheme<T>(job_, start_, {dt_, end_, 0, observer(), checkpoints_})
        : job_.run.method == kLinesScheme ? by_lines()
                                          : by_stable_scheme();
    solution.steps = steps_;
    solution.mass_change = mass_change(solution);
    return solution;
  }

 private:
  [[nodiscard]] NodalField<T> start_on(const PointSet<T>& points) const {
    return {points, FormulaField<T>(data_.variables, *data_.initial).on(points, 0).row(0)};
  }

  /// The second solve takes about as long as the first.
  void report_progress(const T& t, int solve) const {
    const int solves = data_.estimate && !is_classic_ ? 2 : 1;
    if (controls_.progress) controls_.progress((solve + to_double<T>(t / end_)) / solves);
  }

  [[nodiscard]] FieldObserver<T> observer() {
    return [this](int step, const T& t, const NodalField<T>& u) {
      report_progress(t, 0);
      if (step == 1 && data_.adapt) adapted_start_ = start_on(u.nodes);
      const Index frames = std::min(controls_.frames, steps_);
      const auto frame = [&](int n) { return static_cast<int>(n * frames / steps_); };
      if (!controls_.observer || frame(step) == frame(step - 1)) return;
      controls_.observer(frame(step), t, job_.solvers ? job_.solvers->whole(u) : u);
    };
  }

  [[nodiscard]] FieldObserver<T> estimate_observer() const {
    return [this](int /*step*/, const T& t, const NodalField<T>& /*u*/) { report_progress(t, 1); };
  }

  CaseSolution<T> from(const TransportSolution<T>& u) const {
    CaseSolution<T> solution{.u = {u.nodes(), u.values},
                             .degree = *u.stencils.options().degree,
                             .estimate = u.estimate,
                             .minimum = u.minimum,
                             .maximum = u.maximum};
    job_.probe(solution, [&](const PointSet<T>& points) { return u.evaluate(points); });
    return solution;
  }

  CaseSolution<T> by_stable_scheme() {
    const TransportForm& form = *data_.equation.transport;
    const StatedFormula& origin = data_.equation.residual;
    TransportProblem<T> problem{
        .domain = job_.domain, .initial = initial_, .boundary = job_.timed_conditions()};
    if (form.moves()) problem.flow = job_.flow();
    if (form.diffuses()) {
      problem.diffusivity =
          [k = job_.field(origin, form.diffusivity)](const Point<T>& x) -> Matrix<T> {
        return Eigen::Map<const Matrix<T>>(k.all(x, 0).data(), x.size(), x.size());
      };
    }
    if (form.source.depends_on("u")) {
      problem.source = [f = job_.watched(origin, form.source, {"u"})](const Point<T>& x, const T& t,
                                                                      const T& u) {
        return f.unchecked(x, t, {&u, 1}).result(0);
      };
    } else if (form.source != 0) {
      problem.source = job_.forcing();
    }
    const TransportOptions<T> options{
        .kernel = job_.kernel(),
        .degree = job_.run.degree,
        .neighbours = job_.run.neighbours,
        .limiter = data_.limiter ? Limiter::kStencil : Limiter::kNone,
        .conserve = data_.conserve,
        .adaptation = data_.adapt ? std::optional(NodeAdaptation<T>()) : std::nullopt,
        .estimate = data_.estimate,
        .observer = observer(),
        .checkpoints = checkpoints_,
        .estimate_observer = estimate_observer()};
    if (job_.solvers) return job_.solvers->transport(problem, job_.nodes, dt_, end_, options);
    return from(radialis::solve(problem, job_.nodes, dt_, end_, options));
  }

  CaseSolution<T> by_lines() {
    const CaseEquation& equation = data_.equation;
    auto form = job_.operator_form();
    if (equation.time_order == 2) form.variables.emplace_back("u_t");
    const auto rate = [f = job_.watched(equation.residual, form.rate, form.variables)](
                          const Point<T>& x, const T& t, const Vector<T>& d) {
      return f.unchecked(x, t, {d.data(), d.data() + d.size()}).result(0);
    };
    EvolutionProblem<T> problem{equation.time_order, form.operators, rate, initial_};
    problem.slopes = job_.gradient(equation.residual, form.rate, form.variables, form.variables);
    if (data_.initial_rate) {
      problem.initial_rate = job_.function(*data_.initial_rate, data_.initial_rate->formula);
    }
    if (equation.space_order > 0) problem.boundary = job_.timed_conditions();
    if (equation.transport && equation.space_order == 1) {
      const CaseSamples<T> samples(job_.nodes, end_);
      for (const BoundarySample<T>& part : samples.boundary) {
        const auto leaves = [&](const T& t) { return entering(data_, samples, part, t).empty(); };
        if (std::ranges::all_of(samples.times, leaves)) problem.boundary.erase(part.label);
      }
    }
    EvolutionOptions<T> options{.kernel = job_.kernel(),
                                .neighbours = job_.run.neighbours,
                                .estimate = data_.estimate,
                                .observer = observer(),
                                .checkpoints = checkpoints_,
                                .estimate_observer = estimate_observer()};
    options.degree = job_.run.degree.value_or(options.degree);
    return from(radialis::solve(problem, job_.nodes, dt_, end_, options));
  }

  [[nodiscard]] std::optional<T> mass_change(const CaseSolution<T>& solution) const {
    const int d = data_.shape.intrinsic_dimension();
    // Beyond the plane, a high degree would cost more than the run.
    int degree = d <= 2 ? kQuadratureDegree : d <= 4 ? 2 : 0;
    if (data_.conserve)
      degree = std::min(solution.degree, kQuadratureDegree);  // As the scheme has it.
    while (!data_.conserve && degree > 0 && 3 * polynomial_count(d, degree) > start_.nodes.size()) {
      --degree;
    }
    const auto weights = [&](const PointSet<T>& points) {
      return quadrature_weights(
          job_.domain, data_.adapt ? classify_nodes(job_.domain, points) : job_.nodes, degree);
    };
    if (data_.adapt && !adapted_start_) return std::nullopt;
    const NodalField<T>& start = data_.adapt ? *adapted_start_ : start_;
    try {
      const Vector<T> first = weights(start.nodes);
      const Vector<T> last = data_.adapt ? weights(solution.u.nodes) : first;
      const T size = first.dot(start.values.cwiseAbs());
      if (size <= 0) return std::nullopt;
      return (last.dot(solution.u.values) - first.dot(start.values)) / size;
    } catch (const NotUnisolvent&) {  // As on a strip that is a few nodes wide.
      return std::nullopt;
    }
  }

  CaseJob<T>& job_;
  const CaseData& data_;
  const CaseControls<T>& controls_;
  int steps_;
  T end_;
  T dt_;
  Checkpoints checkpoints_;
  Function<T> initial_;
  NodalField<T> start_;
  /// On the nodes of the first step, if they adapt and this process took it.
  std::optional<NodalField<T>> adapted_start_;
  bool is_classic_;
};

template <Real T>
CaseSolution<T> solve_case_in_time(CaseJob<T>& job, const CaseControls<T>& controls) {
  return TimedCase<T>(job, controls).solve();
}

RADIALIS_INSTANTIATE_FUNCTION(solve_case_in_time)

}  // namespace radialis::detail
