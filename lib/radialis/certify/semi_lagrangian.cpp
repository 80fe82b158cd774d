#include "radialis/certify/semi_lagrangian.hpp"

#include <map>

#include "radialis/approximation/stencils.hpp"
#include "radialis/certify/closed_forms.hpp"
#include "radialis/certify/detail/global_step.hpp"
#include "radialis/certify/detail/rounded_step.hpp"
#include "radialis/certify/norm_bound.hpp"
#include "radialis/numeric/memory.hpp"

namespace radialis::certify {
namespace {

using detail::TracedScheme;

constexpr int kMostRunBits = 4096;
constexpr int kWordBits = 64;

/// The part of `progress` from `from` to `to`.
ProgressObserver part_of(const ProgressObserver& progress, double from, double to) {
  if (!progress) return {};
  return [=](double done) { progress(from + done * (to - from)); };
}

/// The step in floating point, or nothing if that fails: the proof will say what is wrong, if
/// anything but the rounding is.
std::optional<detail::RoundedStep> rounded_step(const SteadyScheme& scheme,
                                                const TracedScheme& traced) {
  const int d = dimension_of(scheme.nodes);
  Matrix<double> x(d, scheme.nodes.size()), y(d, traced.targets.size());
  for (int a = 0; a < d; ++a) {
    for (Index i = 0; i < x.cols(); ++i) x(a, i) = to_real<double>(scheme.nodes[i][a]);
    for (Index t = 0; t < y.cols(); ++t) y(a, t) = traced.targets[t].point[a].estimate();
  }
  HeldWarnings warnings;
  std::optional<StencilMatrix<double>> weights;
  try {
    weights = Stencils<double>(PointSet<double>(x), {parse_kernel<double>(scheme.kernel),
                                                     traced.degree, traced.neighbours})
                  .weights(PointSet<double>(y));
  } catch (const Error&) {
    weights.reset();
  }
  warnings.discard();
  if (!weights) return std::nullopt;
  detail::RoundedStep step;
  step.rows.resize(scheme.nodes.size());
  for (Index t = 0; t < y.cols(); ++t) {
    const auto row = weights->row(t);
    for (std::size_t k = 0; k < row.nodes.size(); ++k) {
      step.rows[traced.targets[t].node].push_back({row.nodes[k], row.weights[k]});
    }
  }
  return step;
}

/// The bits that the solves lose, from a few stencils.
double guess_loss(TracedScheme traced) {
  constexpr std::size_t kSamples = 8;
  std::vector<detail::Target> samples;
  for (std::size_t t = 0; t < traced.targets.size(); t += traced.targets.size() / kSamples + 1) {
    samples.push_back(traced.targets[t]);
  }
  traced.targets = std::move(samples);
  int loss = 0;
  for (const SteadyStep::Row& row : with_stencils(std::move(traced)).rows) {
    if (row.weights.empty()) continue;
    loss = std::max(loss, working_bits() + detail::exponent_of(detail::radius(row.weights[0])));
  }
  return loss;
}

/// How to enclose a run. Like all guesses here, it only saves time.
struct Plan {
  double bits = 0;       ///< Beyond the accuracy.
  bool by_norm = false;  ///< Whether a bound on the 2-norm pays.
};

Plan guess_plan(const SteadyScheme& scheme, int steps) {
  const ScopedBits bits(4 * kWordBits);
  TracedScheme traced(scheme);
  if (traced.targets.empty()) return {};
  const bool global = traced.neighbours == std::ssize(scheme.nodes);
  // Larger stencils grow as these do, but their condition numbers rise with their diameters.
  constexpr int kLargestTrial = 160;
  const int trial = std::max<int>(
      kLargestTrial,
      2 * static_cast<int>(polynomial_count(dimension_of(scheme.nodes), traced.degree)));
  const double excess = std::max(1.0, static_cast<double>(traced.neighbours) / trial);
  traced.neighbours = std::min(traced.neighbours, trial);
  Plan plan{static_cast<double>(steps)};
  if (const auto step = rounded_step(scheme, traced)) {
    plan.bits = step->guess_growth(steps);
    constexpr double kLooseness = 1.02;  // Of `bound_norm`.
    const double by_norm =
        steps * std::log2(std::max(kLooseness * step->guess_norm(), 1.0)) +
        std::log2((steps + 1) * std::sqrt(static_cast<double>(scheme.nodes.size())));
    if (!global && by_norm + kWordBits / 4.0 < plan.bits) plan = {by_norm, true};
  }
  if (!std::isfinite(plan.bits)) plan = {};
  plan.bits += (traced.degree + 1) * std::log2(excess);
  try {
    plan.bits += guess_loss(std::move(traced));
  } catch (const Error&) {
    return plan;  // A trial stencil may fail where the scheme's own does not.
  }
  return plan;
}

std::vector<Ball> run_at_working_bits(const SteadyScheme& scheme, std::vector<Ball> u, int steps,
                                      bool by_norm, const ProgressObserver& progress) {
  TracedScheme traced(scheme);
  if (traced.neighbours == std::ssize(scheme.nodes) && !traced.targets.empty()) {
    if (const auto step = detail::GlobalStep::of(traced)) {
      for (int done = 1; done <= steps; ++done) {
        u = (*step)(u);
        if (progress) progress(static_cast<double>(done) / steps);
      }
      return u;
    }
  }
  // A target's solve costs about as much as three steps for each of its neighbours.
  const double share = 3.0 * traced.neighbours / (3.0 * traced.neighbours + steps);
  const SteadyStep step = with_stencils(std::move(traced), part_of(progress, 0, share));
  return advance(step, std::move(u), steps, part_of(progress, share, 1),
                 by_norm ? bound_norm(step) : std::nullopt);
}

}  // namespace

std::function<Departure(const ExactPoint&)> rotation_departures(ExactPoint centre, Rational turns) {
  require(centre.size() == 2, "a rotation has a centre in the plane");
  return [centre = std::move(centre), turns = std::move(turns)](const ExactPoint& x) -> Departure {
    require(x.size() == 2, "a rotation moves points of the plane, not of dimension {}", x.size());
    if (x == centre) return Departure::exactly(x);
    detail::Fmpq half_turns;
    detail::to_flint(half_turns.get(), 2 * turns);
    Ball sine, cosine;
    arb_sin_cos_pi_fmpq(sine.get(), cosine.get(), half_turns.get(), working_bits());
    const auto turned = [&]<Rigorous T>(const T& c, const T& s) -> std::vector<T> {
      const T dx = x[0] - centre[0], dy = x[1] - centre[1];
      return {centre[0] + c * dx + s * dy, centre[1] - s * dx + c * dy};
    };
    const bool exact = arb_is_exact(sine.get()) != 0 && arb_is_exact(cosine.get()) != 0;
    return exact ? Departure::exactly(turned(cosine.lower(), sine.lower())) : turned(cosine, sine);
  };
}

SteadyStep semi_lagrangian_step(const SteadyScheme& scheme, const ProgressObserver& progress) {
  return with_stencils(TracedScheme(scheme), progress);
}

Finding compare_steps(const SteadyScheme& scheme, const SteadyStep& claimed,
                      const Rational& tolerance) {
  const SteadyStep exact = semi_lagrangian_step(scheme);
  require(claimed.rows.size() == exact.rows.size(), "the step has {} rows, but the scheme {} nodes",
          claimed.rows.size(), exact.rows.size());
  constexpr int kSource = -1;
  Ball largest;
  for (std::size_t i = 0; i < exact.rows.size(); ++i) {
    const SteadyStep::Row& ours = exact.rows[i];
    const SteadyStep::Row& theirs = claimed.rows[i];
    require(theirs.columns.size() == theirs.weights.size(), "row {} has {} columns but {} weights",
            i, theirs.columns.size(), theirs.weights.size());
    std::map<int, Ball> errors{{kSource, theirs.source - ours.source}};
    for (std::size_t k = 0; k < ours.columns.size(); ++k)
      errors[ours.columns[k]] -= ours.weights[k];
    for (std::size_t k = 0; k < theirs.columns.size(); ++k) {
      require(theirs.columns[k] >= 0, "row {} has the column {}", i, theirs.columns[k]);
      errors[theirs.columns[k]] += theirs.weights[k];
    }
    for (const auto& [j, error] : errors) {
      largest = max(largest, abs(error));
      if (!(abs(error) - tolerance).positive()) continue;
      return {Verdict::kRefuted, Method::kBall,
              fmt::format("in row {}, the {} is off by {}", i,
                          j == kSource ? "source" : fmt::format("weight of node {}", j),
                          error.text(4))};
    }
  }
  if (!(tolerance - largest).positive()) {
    return {Verdict::kUndecided, Method::kBall, "the largest error is " + largest.text(4)};
  }
  return {Verdict::kProved, Method::kBall,
          "no weight is off by as much as " + rational_text(tolerance)};
}

std::vector<Ball> enclose_run(const SteadyScheme& scheme,
                              const std::function<Ball(const ExactPoint&)>& initial, int steps,
                              int accuracy, const ProgressObserver& progress) {
  require(initial != nullptr, "a run needs initial values");
  require(steps >= 0, "the number of steps cannot be {}", steps);
  require(accuracy >= 0, "the accuracy cannot be {} bits", accuracy);
  const auto n = static_cast<double>(scheme.nodes.size());
  const double width = scheme.neighbours ? std::min<double>(*scheme.neighbours, n) : n;
  require_memory(n * width * sizeof(Ball), fmt::format("a step of {} by {} balls", n, width),
                 "use fewer neighbours or nodes");
  const Plan plan = guess_plan(scheme, steps);
  double needed = accuracy + plan.bits;
  while (needed <= kMostRunBits) {
    const ScopedBits bits(std::max(2, static_cast<int>(std::ceil(needed / kWordBits))) * kWordBits);
    std::vector<Ball> u(scheme.nodes.size());
    std::ranges::transform(scheme.nodes, u.begin(), initial);
    require(std::ranges::all_of(u, &Ball::finite), "the initial values must be finite");
    try {
      u = run_at_working_bits(scheme, std::move(u), steps, plan.by_norm, progress);
    } catch (const SingularMatrix&) {
      if (2 * working_bits() > kMostRunBits) throw;
      needed = 2 * working_bits();
      continue;
    }
    Ball widest;
    for (const Ball& value : u) widest = max(widest, detail::radius(value));
    const int lacking = widest.finite() ? detail::exponent_of(widest) + accuracy : working_bits();
    if (lacking <= 0) return u;
    needed = working_bits() + lacking + 8.0;
  }
  throw Undecided(fmt::format(
      "the enclosures of {} steps need about {:.0f} bits, and the limit is {}: take fewer steps",
      steps, needed, kMostRunBits));
}

}  // namespace radialis::certify
