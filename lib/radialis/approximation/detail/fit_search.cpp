#include "radialis/approximation/detail/fit_search.hpp"
#include "radialis/approximation/detail/twins.hpp"

#include "radialis/approximation/detail/predictor.hpp"
#include "radialis/approximation/gram_matrix.hpp"
#include "radialis/approximation/scale_choice.hpp"
#include "radialis/numeric/decimal.hpp"

namespace radialis::detail {
namespace {

/// Each of two copies would predict the other exactly, and so speak against any smoothing.
FitProblem without_copies(const FitProblem& problem) {
  const PointSet<double> x = problem.bent_nodes();
  std::vector<int> rows = some_rows(x.size(), x.size());
  const std::vector<bool> copies =
      find_copies({NeighbourSearch(x), x, rows}, x, problem.values, rows, false);
  std::erase_if(rows, [&](int row) { return copies[row]; });
  return problem.subset(rows);
}

double rounded_to_four(double x) {
  return parse_real<double>(four_digits(x));
}

class FitSearch {
 public:
  /// With `of_means`, the smoothing must also serve readings that all but coincide.
  FitSearch(const FitProblem& problem, const FitUnknowns& unknowns, bool of_means = false)
      : problem_(unknowns.smoothing || unknowns.axis_scales ||
                         problem.options.axes.wraps().size() > 0
                     ? without_copies(problem)
                     : problem),
        unknowns_(unknowns),
        needs_smoothing_(of_means || problem_.nodes.size() < problem.nodes.size()),
        ranges_(problem.values.colwise().maxCoeff() - problem.values.colwise().minCoeff()) {
    ranges_ = (ranges_.array() > 0).select(ranges_, 1);
    const DataFitOptions<double>& given = problem.options;
    if (given.neighbours && *given.neighbours <= problem.nodes.size()) {
      options().neighbours = std::min<Index>(*given.neighbours, size());
    }
    if (unknowns.scale && !given.sparse) {
      options().sparse = given.kernel.properties().compact &&
                         given.solver == GlobalSolver::kAutomatic &&
                         problem.nodes.size() >= kLeastSparseNodes;
    }
  }

  FoundFit run() {
    if (unknowns_.smoothing) look_for_twins();
    if (unknowns_.axis_scales) choose_axis_scales();
    if (unknowns_.scale && unknowns_.smoothing) {
      // Without smoothing, noise would drive the scale down to where no smoothing helps.
      options().smoothing = 0.01;
      constexpr int kRounds = 3;
      for (int round = 1; round <= kRounds; ++round) {
        choose_kernel_scale();
        round < kRounds ? as_proxy([&] { scan_smoothing(); }) : choose_smoothing();
      }
    } else if (unknowns_.scale) {
      choose_kernel_scale();
    } else if (unknowns_.smoothing) {
      choose_smoothing();
    }
    return {options(), relative_scale_, errors_};
  }

 private:
  /// A dense system of this size is tried in well under a tenth of a second.
  static constexpr Index kMostCheapNodes = 1000;
  static constexpr Index kMostTestedNodes = 2000;

  DataFitOptions<double>& options() { return problem_.options; }
  [[nodiscard]] Index size() const { return problem_.nodes.size(); }
  [[nodiscard]] bool costly() const {
    return !problem_.options.neighbours && size() > kMostCheapNodes;
  }
  [[nodiscard]] AxisMap<double> axes() const {
    return {problem_.nodes, problem_.options.axes, problem_.options.degree_or_default()};
  }

  /// A sample would miss the few nodes that need the smoothing most.
  void look_for_twins() {
    const std::vector<Twins> all = find_twins(problem_);
    constexpr std::size_t kMostTested = 4;
    for (const Twins& twins : std::span(all).first(std::min(all.size(), kMostTested))) {
      if (twins.swing < 10) break;
      needs_smoothing_ = true;
      around_twins_.insert(around_twins_.end(), twins.around.begin(), twins.around.end());
    }
  }

  /// Runs a `search` on local stencils if the global system is costly.
  void as_proxy(const std::function<void()>& search) {
    const std::optional<int> given = options().neighbours;
    if (costly()) {
      options().neighbours =
          proxy_neighbours(problem_.nodes.dimension(), options().degree_or_default(), size());
    }
    search();
    options().neighbours = given;
  }

  /// Whether the options as they stand beat the best so far by a share of `margin`, and by more
  /// than rounding could. If so they become the best.
  bool improves(double margin) {
    const auto left = try_leaving_out(problem_, costly() ? kMostTestedNodes / 4 : kMostTestedNodes,
                                      around_twins_);
    if (!left) return false;
    const Vector<double> errors = left->errors.colwise().norm() / sqrt(left->errors.rows());
    const double score = errors.cwiseQuotient(ranges_).norm();
    constexpr double kRounding = 1e-12;
    if (!(score * (1 + margin) + kRounding < best_)) return false;
    best_ = score;
    errors_ = errors;
    return true;
  }

  /// Keeps this value of one of the options if it `improves`.
  template <std::copyable Value>
  bool try_value(Value& option, Value value, double margin) {
    std::swap(option, value);
    if (improves(margin)) return true;
    option = value;
    return false;
  }

  void start_anew() { best_ = infinity<double>(); }

  /// Where no trial has worked, throws what the fit itself would.
  void require_found(std::string_view what) const {
    if (isfinite(best_)) return;
    const Predictor<double> predictor(problem_.nodes, problem_.values, problem_.options);
    require<NotUnisolvent>(!predictor.leave_out(1, false).rows.empty(),
                           "no {} can be chosen: with one of the {} nodes left out, the others do "
                           "not determine a polynomial of degree {}. Add nodes or lower the degree",
                           what, size(), problem_.options.degree_or_default());
    throw SingularMatrix(fmt::format(
        "no {} can be chosen, as every system tried is ill-conditioned in double: give it, or take "
        "a smaller scale of the kernel",
        what));
  }

  /// By how much the kernel changes over a distance `r`.
  [[nodiscard]] double variation(double r, int dimension) const {
    const Kernel<double>& kernel = problem_.options.kernel;
    if (const auto power = kernel.function().polyharmonic_power())
      return pow(r / kernel.scale(), *power);
    Matrix<double> x = Matrix<double>::Zero(dimension, 2);
    x(0, 1) = r;
    const Matrix<double> a = kernel_matrix<double>(kernel, PointSet(x), PointSet(x));
    return std::max(abs(a(0, 1) - a(0, 0)), epsilon<double>() * abs(a(0, 0)));
  }

  /// From where smoothing does nothing, to where only the polynomial is left of a system.
  [[nodiscard]] std::pair<double, double> smoothing_range() const {
    const PointSet<double> flat = axes().flat(problem_.nodes);
    const int d = flat.dimension();
    const double extent = extent_of(flat) > 0 ? extent_of(flat) : 1;
    const auto all = static_cast<double>(size());
    const double some = problem_.options.neighbours.value_or(size());
    return {(needs_smoothing_ ? 1e-4 : 1e-6) * variation(extent / pow(all, 1.0 / d), d),
            10 * some * variation(extent * pow(some / all, 1.0 / d), d)};
  }

  /// Steps up or down by each of the `factors` in turn, for as long as that helps.
  void refine_smoothing(std::initializer_list<double> factors) {
    const auto [least, greatest] = smoothing_range();
    double& smoothing = options().smoothing;
    for (const double factor : factors) {
      for (const double step : {factor, 1 / factor}) {
        const double before = smoothing;
        while (smoothing * step >= least && smoothing * step <= greatest &&
               try_value(smoothing, rounded_to_four(smoothing * step), 1e-4)) {
        }
        if (smoothing != before) break;
      }
    }
  }

  void scan_smoothing() {
    start_anew();
    const auto [least, greatest] = smoothing_range();
    if (!needs_smoothing_) try_value(options().smoothing, 0.0, 0);
    for (int decade = 0; least > 0 && least * pow(10, decade) <= greatest && isfinite(greatest);
         ++decade) {
      try_value(options().smoothing, rounded_to_four(least * pow(10, decade)), 1e-4);
    }
    refine_smoothing({3.16, 1.78, 1.33});
  }

  void choose_smoothing() {
    as_proxy([&] { scan_smoothing(); });
    if (costly() && !options().sparse.value_or(false)) {
      // Stencils cannot tell how far a wider average would help, or how the whole is conditioned.
      start_anew();
      const auto [least, greatest] = smoothing_range();
      while (!improves(0) && options().smoothing < greatest && least > 0) {
        options().smoothing = rounded_to_four(std::max(least, 100 * options().smoothing));
      }
      refine_smoothing({4, 2});
    }
    require_found("smoothing");
  }

  void choose_kernel_scale() {
    const AxisMap<double> map = axes();
    const PointSet<double> flat = map.flat(problem_.nodes);
    ScaleOptions<double> search{options().kernel, options().degree, options().smoothing,
                                options().neighbours};
    search.solver = options().solver;
    search.tolerance = options().tolerance;
    constexpr int kMostSupportNodes = 200;  // A wider support is more accurate, but less sparse.
    if (*options().sparse && !options().neighbours) search.support_nodes = kMostSupportNodes;
    // On circles the monomials of degree 2 are dependent, and a stencil is all but flat.
    const bool bent = map.geographic() || (map.periodic() && !options().neighbours);
    if (bent) search.degree = std::min(options().degree_or_default(), 1);
    const auto best = choose_scale(bent ? map.bent(flat) : flat, problem_.values, search).best;
    relative_scale_ = rounded_to_four(best.scale / extent_of(flat));
    options().kernel = options().kernel.with_scale(relative_scale_ * extent_of(flat));
    errors_ = best.errors;
  }

  /// Multiplies one axis's scale by `factor` beside the others, and keeps their product.
  bool stretch(const std::vector<int>& axes, int axis, double factor) {
    Vector<double> scales = options().axes.scales;
    scales[axis] *= factor;
    for (const int each : axes) {
      scales[each] =
          rounded_to_four(scales[each] / pow(factor, 1.0 / static_cast<double>(axes.size())));
    }
    return try_value(options().axes.scales, std::move(scales), 0.005);
  }

  void descend_on_axes(bool with_smoothing) {
    const Vector<double> ranges = axis_ranges(problem_.nodes, options().axes.periods);
    options().axes.scales = ranges.unaryExpr(&rounded_to_four);
    const std::vector<int> varying =
        AxisMap<double>(problem_.nodes, {.periods = options().axes.periods}, 1).kept();
    start_anew();
    with_smoothing ? scan_smoothing() : static_cast<void>(improves(0));
    // The axes may well have one unit already.
    const double mean = exp(ranges(varying).array().log().mean());
    try_value<Vector<double>>(options().axes.scales,
                              Vector<double>::Constant(ranges.size(), rounded_to_four(mean)), 0);
    const Vector<double> plain = options().axes.scales;
    const double plain_score = best_;
    const Vector<double> plain_errors = errors_;
    constexpr int kMostSteps = 3;  // An axis that does not matter would shrink without end.
    // In the plane, to stretch one axis is to shrink the other.
    const std::span<const int> free = std::span(varying).subspan(varying.size() <= 2 ? 1 : 0);
    for (const double factor : {4.0, 2.0, sqrt(2.0), pow(2.0, 0.25)}) {
      for (const int axis : free) {
        int steps = 0;
        while (steps < kMostSteps && stretch(varying, axis, factor)) ++steps;
        if (steps > 0) continue;
        while (steps < kMostSteps && stretch(varying, axis, 1 / factor)) ++steps;
      }
      if (with_smoothing) refine_smoothing({3.16});
    }
    // A gain within the scatter of the errors is as likely chance, and would fit the scales to it.
    const double scatter = 2 / sqrt(static_cast<double>(std::min(size(), kMostTestedNodes)));
    if (best_ * (1 + scatter) < plain_score) return;
    options().axes.scales = plain;
    errors_ = plain_errors;
  }

  /// Where the kernel's scale is open as well, a spline that has none stands in for it.
  void choose_axis_scales() {
    const DataFitOptions<double> given = options();
    if (unknowns_.scale) {
      options().kernel = thin_plate<double>();
      options().degree = std::max(1, given.degree_or_default());
      options().sparse = false;
      if (given.neighbours) {
        options().neighbours =
            proxy_neighbours(problem_.nodes.dimension(), *options().degree, size());
      }
    }
    as_proxy([&] {
      descend_on_axes(unknowns_.smoothing || (unknowns_.scale && given.smoothing > 0));
      require_found("scale of the axes");
    });
    const Vector<double> scales = options().axes.scales;
    options() = given;
    options().axes.scales = scales;
  }

  FitProblem problem_;  ///< With the best options so far.
  FitUnknowns unknowns_;
  bool needs_smoothing_;
  std::vector<int> around_twins_;
  Vector<double> ranges_;
  double best_ = infinity<double>();
  double relative_scale_ = 0;
  Vector<double> errors_;
};

}  // namespace

FoundFit search_fit(const FitProblem& problem, const FitUnknowns& unknowns) {
  const bool smooths = unknowns.smoothing || problem.options.smoothing > 0;
  const std::optional<Sites> sites = smooths ? Sites::among(problem.bent_nodes()) : std::nullopt;
  if (!sites) return FitSearch(problem, unknowns).run();
  FoundFit found = FitSearch(problem.of_means(*sites), unknowns, true).run();
  found.options.smoothing = unknowns.smoothing
                                ? rounded_to_four(found.options.smoothing * sites->readings_each())
                                : problem.options.smoothing;
  found.options.neighbours = problem.options.neighbours;
  return found;
}

}  // namespace radialis::detail
