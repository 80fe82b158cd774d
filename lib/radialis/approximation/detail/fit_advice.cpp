#include "radialis/approximation/detail/fit_advice.hpp"

#include "radialis/approximation/detail/fit_search.hpp"
#include "radialis/approximation/detail/predictor.hpp"

namespace radialis::detail {
namespace {

/// One column, on few enough nodes about the `focus` for many trials to be quick.
FitProblem trial_problem(const FitProblem& problem, Index column,
                         const std::optional<Point<double>>& focus) {
  constexpr int kMostNodes = 20'000;
  constexpr Index kMostFactored = 600;
  FitProblem some{problem.nodes, problem.values.col(column), problem.options,
                  problem.units.col(column), problem.clearance};
  if (some.nodes.size() > kMostNodes) {
    const AxisMap<double> axes(some.nodes, {axis_ranges(some.nodes)}, -1);
    const auto centre = PointSet<double>::single(focus.value_or(some.nodes[some.nodes.size() / 2]));
    const NeighbourTable near =
        NeighbourSearch(axes.flat(some.nodes)).nearest(axes.flat(centre), kMostNodes);
    some = some.subset({near.data(), near.data() + kMostNodes});
  }
  DataFitOptions<double>& options = some.options;
  if (!options.neighbours && (some.nodes.size() > kMostFactored || some.clearance > 0)) {
    options.neighbours = proxy_neighbours(
        some.nodes.dimension(), std::max(1, options.degree_or_default()), some.nodes.size());
  }
  options.solver = GlobalSolver::kDense;
  options.sparse = false;
  return some;
}

}  // namespace

Extents::Extents(const FitProblem& problem) {
  if (problem.options.axes.geographic) return;  // They have one unit.
  const AxisMap<double> axes(problem.nodes, problem.options.axes, 1);
  const Box<double> box = axes.flat(problem.nodes).bounding_box();
  const Vector<double> spans = box.upper - box.lower;
  Index least = 0;
  Index greatest = 0;
  if (spans.minCoeff(&least) > 0) ratio = spans.maxCoeff(&greatest) / spans[least];
  text = fmt::format("the axes have unequal extents ({} spans {:.3g} and {} {:.3g})",
                     axes.name(axes.kept()[greatest]), spans[greatest],
                     axes.name(axes.kept()[least]), spans[least]);
}

FitAdviser::FitAdviser(const FitProblem& problem, Index column, std::optional<Point<double>> focus)
    : problem_(trial_problem(problem, column, focus)),
      focus_(std::move(focus)),
      global_(!problem.options.neighbours),
      least_(problem.values.col(column).minCoeff()),
      greatest_(problem.values.col(column).maxCoeff()),
      error_(error_of(problem_, false)) {}

double FitAdviser::error_of(const FitProblem& trial, bool at_focus) const {
  constexpr Index kRows = 1000;
  const auto left = try_leaving_out(trial, kRows);
  if (!left) return infinity<double>();
  if (at_focus) {
    const double result = Predictor<double>(trial.nodes, trial.values, trial.options)
                              .evaluate(PointSet<double>::single(*focus_))(0, 0);
    const double margin = std::max((greatest_ - least_) / 2, 1e-9);
    if (result < least_ - margin || result > greatest_ + margin) return infinity<double>();
  }
  constexpr double kRounding = 1e-12;  // Of values about 1: no gain below it is real.
  return std::max(kRounding, left->errors.norm() / sqrt(left->errors.rows()));
}

std::optional<Advice> FitAdviser::tried(const Trial& plan) const {
  auto [cause, remedy, change, then] = plan;
  FitProblem trial = problem_;
  change(trial.options);
  // A scale or a smoothing that suited the old kernel and units means nothing in the new.
  const bool retune = then == Then::kRetune || then == Then::kScaleAxes;
  const FitUnknowns unknowns{
      .scale = retune && !trial.options.kernel.function().polyharmonic_power(),
      .smoothing = then == Then::kSmooth || (retune && trial.options.smoothing > 0),
      .axis_scales = then == Then::kScaleAxes};
  if (retune && unknowns.smoothing)
    remedy = Message(remedy, " and ", Remedy{Setting::kSmoothing, "auto"});
  if (unknowns.scale) remedy = Message(remedy, " with the kernel's scale left to be chosen");
  HeldWarnings warnings;
  double error = infinity<double>();
  try {
    if (unknowns.scale || unknowns.smoothing || unknowns.axis_scales) {
      trial.options =
          search_fit({trial.nodes, trial.values, trial.options, trial.units}, unknowns).options;
    }
    // The balls keep their share of the survey, in whatever units.
    if (trial.clearance > 0)
      trial.clearance *= extent_of(trial.bent_nodes()) / extent_of(problem_.bent_nodes());
    error = error_of(trial, focus_.has_value());
  } catch (const Error&) {
    error = infinity<double>();  // A remedy that fails is simply not advised.
  }
  warnings.discard();
  if (!isfinite(error)) return std::nullopt;
  return Advice{std::move(cause), std::move(remedy), error, error_ / error};
}

FitAdviser::Trial FitAdviser::ranges_trial() const {
  return {Extents(problem_).text, Message(Remedy{Setting::kAxisScales, "range"}),
          [this](auto& options) {
            options.axes.scales = axis_ranges(problem_.nodes, options.axes.periods);
          },
          Then::kRetune};
}

std::vector<FitAdviser::Trial> FitAdviser::remedies() const {
  const DataFitOptions<double>& given = problem_.options;
  const int degree = given.degree_or_default();
  const auto nothing = [](auto& /*options*/) {};
  std::vector<Trial> all;
  if (Extents(problem_).ratio > 2) all.push_back(ranges_trial());
  if (!global_ && given.stencils == StencilChoice::kNearest) {
    all.push_back({"the nearest nodes do not surround the point",
                   Message(Remedy{Setting::kStencils, "surrounding"}),
                   [](auto& options) { options.stencils = StencilChoice::kSurrounding; }});
  }
  if (degree < 0) {
    all.push_back({"without a constant the fit sinks to 0 between the nodes",
                   Message(Remedy{Setting::kDegree, "0"}),
                   [](auto& options) { options.degree = 0; }});
  }
  all.push_back(
      {"the data are noisy", Message(Remedy{Setting::kSmoothing, "auto"}), nothing, Then::kSmooth});
  const std::optional<double> power = given.kernel.function().polyharmonic_power();
  if (!power) {
    all.push_back({"the kernel's scale does not suit the data",
                   Message(Remedy{Setting::kKernel, given.kernel.properties().name}), nothing,
                   Then::kRetune});
  }
  if (power != 2.0 || degree != 1) {
    Message remedy(Remedy{Setting::kKernel, "thin-plate"});
    if (given.degree.value_or(1) != 1)
      remedy = Message(remedy, " and ", Remedy{Setting::kDegree, "1"});
    const auto to_spline = [](auto& options) {
      options.kernel = thin_plate<double>();
      options.degree = 1;
    };
    all.push_back(
        {"the kernel or the degree does not suit the data", remedy, to_spline, Then::kRetune});
  }
  constexpr Index kMostSmall = 60;
  if (!global_ && *given.neighbours < std::min(kMostSmall, problem_.nodes.size())) {
    const auto more =
        static_cast<int>(std::min(Index{3} * *given.neighbours, problem_.nodes.size()));
    all.push_back({"the stencils are too small",
                   Message(Remedy{Setting::kNeighbours, std::to_string(more)}),
                   [more](auto& options) { options.neighbours = more; }});
  }
  constexpr int kMostSearchedAxes = 6;  // The search would take longer than the user can expect.
  if (problem_.nodes.dimension() > 1 && problem_.nodes.dimension() <= kMostSearchedAxes &&
      !given.axes.geographic) {
    all.push_back({"the values change much faster along one axis than along another",
                   Message(Remedy{Setting::kAxisScales, "auto"}), nothing, Then::kScaleAxes});
  }
  return all;
}

std::optional<Advice> FitAdviser::best(double least_gain) const {
  std::optional<Advice> best;
  for (const Trial& trial : remedies()) {
    double needed = best ? 1.25 * best->gain : least_gain;
    // Tuned on the very errors that judge them, the axes gain a little on any data.
    if (trial.then == Then::kScaleAxes) needed = 2 * std::max(1.0, best ? best->gain : 1);
    std::optional<Advice> advice = tried(trial);
    if (!advice || advice->gain < needed) continue;
    best = std::move(advice);
    // It is cured. A remedy that did better still would name no cause, but change the method.
    if (best->gain > 3 && best->error < (greatest_ - least_) / 10) break;
  }
  return best;
}

}  // namespace radialis::detail
