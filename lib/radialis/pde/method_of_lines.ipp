#include "radialis/geometry/detail/gaps.hpp"
#include "radialis/numeric/detail/slopes.hpp"
#include "radialis/numeric/instantiate.hpp"
#include "radialis/pde/detail/damping.hpp"
#include "radialis/pde/detail/estimate.hpp"
#include "radialis/pde/detail/semi_discretisation.hpp"
#include "radialis/pde/detail/time_loop.hpp"
#include "radialis/pde/method_of_lines.hpp"

namespace radialis::detail {

template <Real T>
class LinesStepper final : public Stepper<T> {
 public:
  /// The vectors of the history: `u_t`, the extremes of `u` so far, and what the damping took.
  enum History { kRate, kLowest, kHighest, kDamped, kHistorySize };

  /// Explicit substeps are `caution` times shorter than they need to be. It refers to the problem.
  LinesStepper(const EvolutionProblem<T>& problem, const DomainNodes<T>& nodes,
               const StencilOptions<T>& space, int caution)
      : problem_(problem),
        space_(space),
        caution_(caution),
        system_(problem, nodes, space),
        points_(nodes.points().subset(system_.evolving())),
        damping_(LocalWeights<T>(Stencils<T>(
                     points_,
                     damping_stencils(points_.bounding_box(), nodes.intrinsic_dimension(),
                                      *space.degree, points_.size()),
                     nodes.metric())),
                 points_, nodes.intrinsic_dimension(), serial_map<T>) {}

  [[nodiscard]] StepperTraits<T> traits() const override {
    return {.identity =
                fmt::format("lines of order {} {} caution {}", problem_.order,
                            spelt_space(space_.kernel, space_.degree, space_.neighbours), caution_),
            .likely_cause = "the solution blows up, or the nodes do not resolve it",
            .growth_limit = infinity<T>(),
            .history = kHistorySize};
  }

  void take(const Step<T>& step, RunState<T>& state) override {
    Vector<T>& u = state.u.values;
    std::vector<Vector<T>>& history = state.history;
    if (step.number == 1) {
      history[kLowest] = history[kHighest] = u;
      if (problem_.initial_rate) history[kRate] = sample(problem_.initial_rate, state.u.nodes);
      require(isfinite(max_norm(history[kRate])), "an initial rate is infinite or NaN");
    }
    Vector<T> y = u(system_.evolving());
    Vector<T> v;
    if (problem_.order == 2) v = history[kRate](system_.evolving());
    T lost = history[kDamped][0];
    advance(y, v, lost, step);
    history[kDamped].setConstant(lost);
    u = system_.values(y, step.t);
    if (problem_.order == 2) history[kRate](system_.evolving()) = v;
    history[kLowest] = history[kLowest].cwiseMin(u);
    history[kHighest] = history[kHighest].cwiseMax(u);
    // No maximum principle is known.
    if (isfinite(max_norm(u))) step.allow_value(max_norm(u));
  }

 private:
  using Slopes = typename SemiDiscretisation<T>::Slopes;

  void advance(Vector<T>& y, Vector<T>& v, T& lost, const Step<T>& step) {
    // The explicit rule is stable in the left half of a disc of radius 2.6.
    const T reach = T(5) / (2 * caution_);
    // An implicit step costs about as much as so many explicit ones.
    constexpr int kStiff = 24;
    constexpr int kMostSubsteps = 1'000'000;
    T left = step.dt;
    Slopes slopes = system_.slopes(y, v, step.t - left);
    for (int taken = 0; left > 0; ++taken) {
      const T t = step.t - left;
      const T needed = std::max<T>(1, ceil(left * slopes.spectral_radius / reach));
      require<NumericalFailure>(
          taken < kMostSubsteps && (needed <= kMostSubsteps || slopes.is_stiff),
          "at t = {:g} a step would take over a million substeps: the solution blows up, or the "
          "step is far too long",
          to_double(t));
      const bool stiff = slopes.is_stiff && needed > kStiff * caution_;
      const T dt = stiff ? left : T(left / needed);
      // The coefficients may grow with time, so their values at the end must allow the substep too.
      Slopes later = system_.slopes(y, v, t + dt);
      if (!stiff && 4 * dt * later.spectral_radius > 5 * reach) {
        slopes = std::move(later);
        continue;
      }
      if (stiff) {
        implicit_step(y, t, dt, later, step.backend);
      } else {
        explicit_step(y, v, t, dt);
      }
      slopes = std::move(later);
      const T diffusion = dt * std::max<T>(slopes.least_diffusivity, 0);
      damping_.set_step(dt * slopes.speeds, diffusion);
      if (problem_.order == 1) {
        y = damping_(y, lost, diffusion, step.backend);
      } else if (slopes.spectral_radius > 0) {
        // The waves that it takes have about a third of the highest frequency.
        const T period = 3 / slopes.spectral_radius;
        v = damping_(period * v, lost, 0, step.backend) / period;
      }
      left -= dt;
    }
  }

  void explicit_step(Vector<T>& y, Vector<T>& v, const T& t, const T& dt) const {
    Vector<T> dy = Vector<T>::Zero(y.size());
    Vector<T> dv = Vector<T>::Zero(v.size());
    Vector<T> next_y = y;
    Vector<T> next_v = v;
    for (const auto& [halves, sixths] : {std::pair{0, 1}, {1, 2}, {1, 2}, {2, 1}}) {
      const T span = halves * dt / 2;
      const Vector<T> stage_v = v + span * dv;
      Vector<T> f = system_.rates(y + span * dy, stage_v, t + span);
      if (problem_.order == 2) {
        dy = stage_v;
        dv = std::move(f);
      } else {
        dy = std::move(f);
      }
      next_y += (sixths * dt / 6) * dy;
      next_v += (sixths * dt / 6) * dv;
    }
    y = std::move(next_y);
    v = std::move(next_v);
  }

  /// The singly diagonally implicit rule of Hairer and Wanner (1996, table IV.6.5).
  void implicit_step(Vector<T>& y, const T& t, const T& dt, const Slopes& slopes,
                     const Backend& backend) {
    using Fraction = std::pair<int, int>;
    static const std::vector<std::vector<Fraction>> below_diagonal{
        {},
        {{1, 2}},
        {{17, 50}, {-1, 25}},
        {{371, 1360}, {-137, 2720}, {15, 544}},
        {{25, 24}, {-49, 48}, {125, 16}, {-85, 12}}};
    const T diagonal = dt / 4;
    const Vector<T> start = y;
    std::vector<Vector<T>> rates;
    prepare_solver(slopes, diagonal, backend);
    for (const std::vector<Fraction>& row : below_diagonal) {
      Vector<T> known = start;
      T time = t + diagonal;
      for (std::size_t k = 0; k < row.size(); ++k) {
        const T span = dt * row[k].first / row[k].second;
        known += span * rates[k];
        time += span;
      }
      if (!rates.empty()) y = known + diagonal * rates.back();
      solve_stage(y, known, diagonal, time, backend);
      rates.emplace_back((y - known) / diagonal);
    }
  }

  /// For `I - weight dF/dy`, unless the one that it has is near enough.
  void prepare_solver(const Slopes& slopes, const T& weight, const Backend& backend) {
    const Matrix<T> scaled = weight * slopes.of_arguments;
    if (solver_ &&
        (20 * row_sizes<T>(scaled - factored_).array() <= row_sizes(scaled).array()).all()) {
      return;
    }
    factored_ = scaled;
    solver_ = implicit_solver<T>(system_.jacobian(slopes, -weight), Vector<T>::Ones(points_.size()),
                                 0, serial_solver<T>, backend);
  }

  /// `y = known + weight F(y)`, by Newton's method from `y`.
  void solve_stage(Vector<T>& y, const Vector<T>& known, const T& weight, const T& t,
                   const Backend& backend) {
    const int most_iterations = 4 * precision_digits<T>();
    T previous = infinity<T>();
    for (int iteration = 0; iteration < most_iterations; ++iteration) {
      const Vector<T> change = solver_(known + weight * system_.rates(y, {}, t) - y, {}).x;
      y += change;
      const T size = max_norm(change);
      if (size <= pow(epsilon<T>(), T(2) / 3) * max_norm(y)) return;
      if (4 * size > previous) {
        if (size <= sqrt(epsilon<T>()) * max_norm(y)) return;  // Rounding prevails.
        solver_ = nullptr;
        prepare_solver(system_.slopes(y, {}, t), weight, backend);
      }
      previous = size;
    }
    throw NumericalFailure(fmt::format(
        "Newton's method did not converge at t = {:g}: take shorter steps", to_double(t)));
  }

  const EvolutionProblem<T>& problem_;
  StencilOptions<T> space_;
  int caution_;
  SemiDiscretisation<T> system_;
  PointSet<T> points_;
  Damping<T> damping_;
  SystemSolver<T> solver_;
  /// The weight times the slopes that the solver was made for.
  Matrix<T> factored_;
};

/// Its estimate is what the damping took.
template <Real T>
TransportSolution<T> run_lines(const EvolutionProblem<T>& problem, const DomainNodes<T>& nodes,
                               const T& dt, const T& end_time, const EvolutionOptions<T>& options,
                               int caution) {
  StencilOptions<T> space = LocalSpace<T>::of(options, StencilUse::kTransport)
                                .stencils(nodes.intrinsic_dimension(), nodes.size());
  space.kernel = LocalSpace<T>::of(options, StencilUse::kCollocation).kernel_or_default();
  space.warn_of_growth = options.neighbours.has_value();
  using Lines = LinesStepper<T>;
  Lines stepper(problem, nodes, space, caution);
  RunResult<T> result =
      run_steps<T>(stepper, {nodes.points(), sample_initial(problem.initial, nodes.points())},
                   {dt, end_time, options.start_time, options.observer, options.checkpoints});
  const bool stepped = end_time > options.start_time;
  const Vector<T>& u = result.u.values;
  return {Stencils<T>(nodes.points(), space, nodes.metric()), u,
          (stepped ? result.history[Lines::kLowest] : u).minCoeff(),
          (stepped ? result.history[Lines::kHighest] : u).maxCoeff(),
          result.history[Lines::kDamped][0]};
}

template <Real T>
TransportSolution<T> solve_by_lines(const EvolutionProblem<T>& problem, const DomainNodes<T>& nodes,
                                    const T& dt, const T& end_time,
                                    const EvolutionOptions<T>& options) {
  TransportSolution<T> solution = run_lines(problem, nodes, dt, end_time, options, 1);
  warn_of_bridged_gap(nodes, solution.stencils.options().neighbours);
  const T lost = *std::exchange(solution.estimate, std::nullopt);
  if (!options.estimate) return solution;
  const int steps = steps_between(options.start_time, end_time, dt);
  const T shorter =
      steps > 0 ? T((end_time - options.start_time) / coprime_steps(2 * steps, steps)) : dt;
  EvolutionOptions<T> second{
      .degree = other_degree(nodes.intrinsic_dimension(), options.degree, nodes.size(), 2),
      .start_time = options.start_time,
      .observer = options.estimate_observer,
      .checkpoints = second_checkpoints(options.checkpoints, steps)};
  solution.estimate = estimate_or_infinity<T>([&]() -> T {
    const Vector<T> other = run_lines<T>(problem, nodes, shorter, end_time, second, 2).values;
    return std::max<T>(kEstimateMargin * max_norm(other - solution.values), lost);
  });
  warn_if_doubtful(*solution.estimate, solution.minimum, solution.maximum,
                   "the solution has a jump, or is not resolved. Use more nodes or shorter steps");
  return solution;
}

RADIALIS_INSTANTIATE_FUNCTION(solve_by_lines)

}  // namespace radialis::detail
