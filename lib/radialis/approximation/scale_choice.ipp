#include <map>
#include <numeric>

#include "radialis/approximation/detail/global_solve.hpp"
#include "radialis/approximation/detail/values.hpp"
#include "radialis/approximation/leave_one_out.hpp"
#include "radialis/approximation/scale_choice.hpp"
#include "radialis/geometry/neighbours.hpp"
#include "radialis/geometry/spacing.hpp"
#include "radialis/numeric/condition.hpp"
#include "radialis/numeric/instantiate.hpp"
#include "radialis/numeric/random.hpp"
#include "radialis/numeric/threads.hpp"

namespace radialis {
namespace detail {

/// Nodes that are interpolated together, and the rows among them whose errors count.
template <Real T>
struct ScalePatch {
  PointSet<T> nodes;
  Matrix<T> values;
  std::vector<int> tested;
};

/// The search behind `choose_scale`. Candidate `j` is the scale `spacing 2^(j/4)`.
template <Real T>
class ScaleSearch {
 public:
  ScaleSearch(const PointSet<T>& nodes, const Matrix<T>& values, const ScaleOptions<T>& options)
      : nodes_(nodes),
        values_(values),
        options_(options),
        degree_(options.degree.value_or(options.kernel.least_degree())),
        search_(nodes),
        limit_(std::min<T>(options.max_condition,
                           integer_power(T(10), -kDoubtfulDigits) / epsilon<T>())) {
    choose_patches();
    measure_lengths();
  }

  ScaleChoice<T> run() {
    // Octaves first; the condition number grows with the scale, so the first failure ends them.
    for (int j = kLowest; admissible(j);) j += kPerOctave;
    for (const int step : {kPerOctave / 2, 1}) {
      const int middle = best();
      admissible(middle - step);
      admissible(middle + step);
    }
    int chosen = best();
    if (!options_.neighbours && !options_.support_nodes && nodes_.size() > kWhole) {
      chosen = takes_fast_solver<T>(polynomials(), nodes_, global_options(chosen))
                   ? retreat_for_fast_solver(chosen)
                   : retreat_on_whole_system(chosen);
    }
    ScaleChoice<T> choice{trials_.at(chosen), {}};
    for (const auto& entry : trials_) choice.trials.push_back(entry.second);
    if (!(choice.best.condition <= limit_)) complain(choice.best);
    return choice;
  }

 private:
  static constexpr int kPerOctave = 4;
  static constexpr int kLowest = -kPerOctave;  ///< Half the spacing.
  /// The largest scale, in diameters of the nodes. The kernel is all but flat by then.
  static constexpr int kMostDiameters = 20;
  // Each candidate costs a dense solve per patch. Larger or more patches would sample the error
  // better, at a cost that is cubic in their size and linear in their number.
  static constexpr Index kWhole = 500;  ///< Up to this many nodes are one patch.
  static constexpr int kPatch = 300;
  static constexpr int kPatches = 6;
  static constexpr int kStencils = 400;  ///< Each tests only one node, so it takes many.
  /// Enough for a mean distance, which only places the ladder of candidates.
  static constexpr int kSpacingSamples = 2000;

  [[nodiscard]] PolynomialBasis polynomials() const { return {nodes_.dimension(), degree_}; }

  /// All nodes if they are at most `count`; otherwise that many, at random, after the `first`.
  [[nodiscard]] PointSet<T> some_nodes(Index count, Index first) const {
    if (nodes_.size() <= count) return nodes_;
    std::vector<int> chosen{static_cast<int>(first)};
    Random random(1);
    while (std::ssize(chosen) < count) chosen.push_back(random.below(nodes_.size()));
    return nodes_.subset(chosen);
  }

  void add_patch(std::span<const int> members, int tested) {
    ScalePatch<T> patch{nodes_.subset(members), Matrix<T>(members.size(), values_.cols()), {}};
    for (Index i = 0; i < std::ssize(members); ++i) patch.values.row(i) = values_.row(members[i]);
    patch.tested = dispensable_rows<T>(patch.nodes, options_.kernel, polynomials());
    std::erase_if(patch.tested, [&](int row) { return row >= tested; });
    if (!patch.tested.empty()) patches_.push_back(std::move(patch));
  }

  void choose_patches() {
    const auto n = static_cast<int>(nodes_.size());
    if (!options_.neighbours && n <= kWhole) {
      std::vector<int> all(n);
      std::iota(all.begin(), all.end(), 0);
      add_patch(all, n);
    } else {
      // A stencil and its centre give that centre's local error. A large patch's rim is left
      // untested, having no nodes beyond it. The closest pair is where conditioning is worst.
      const bool local = options_.neighbours.has_value();
      const PointSet<T> centres =
          some_nodes(local ? kStencils : kPatches, closest_pair(nodes_).first);
      int size = std::min(n, local ? *options_.neighbours + 1 : kPatch);
      for (const int most = std::min(n, std::max(size, kPatch)); patches_.empty() && size <= most;
           size *= 2) {
        const NeighbourTable table = search_.nearest(centres, size);
        for (Index k = 0; k < table.cols(); ++k) {
          add_patch(std::span(&table(0, k), size), local ? 1 : size / 2);
        }
      }
    }
    require<NotUnisolvent>(!patches_.empty(),
                           "no scale can be chosen: with one of the {} nodes left out, the others "
                           "do not determine a polynomial of degree {}. Give the scale, add nodes "
                           "or lower the degree",
                           n, degree_);
  }

  /// The mean distance from some of the nodes to their `k`-th nearest other node.
  [[nodiscard]] T mean_distance(int k) const {
    const PointSet<T> centres = some_nodes(kSpacingSamples, 0);
    k = static_cast<int>(std::min<Index>(k, nodes_.size() - 1));
    const NeighbourTable table = search_.nearest(centres, k + 1);
    T sum = 0;
    for (Index i = 0; i < centres.size(); ++i) {
      sum += sqrt((centres[i] - nodes_[table(k, i)]).squaredNorm());
    }
    return sum / centres.size();
  }

  void measure_lengths() {
    const Box<T> box = nodes_.bounding_box();
    largest_ = kMostDiameters * sqrt((box.upper - box.lower).squaredNorm());
    require(largest_ > 0, "no scale can be chosen, as all nodes lie at one point");
    // The second neighbour, so that nodes which come in close pairs do not set it.
    spacing_ = mean_distance(2);
    if (spacing_ == 0) spacing_ = largest_ / (kMostDiameters * nodes_.size());
    if (options_.support_nodes && *options_.support_nodes < nodes_.size()) {
      largest_ = std::max(spacing_, mean_distance(*options_.support_nodes));
    }
  }

  [[nodiscard]] T scale(int j) const { return spacing_ * pow(T(2), T(j) / kPerOctave); }

  [[nodiscard]] GramSystem<T> system_on(const PointSet<T>& nodes, int j) const {
    return {nodes, options_.kernel.with_scale(scale(j)), degree_, options_.smoothing};
  }

  [[nodiscard]] InterpolantOptions<T> global_options(int j) const {
    return {options_.kernel.with_scale(scale(j)), degree_, options_.smoothing, options_.solver,
            options_.tolerance};
  }

  [[nodiscard]] ScaleTrial<T> measure(int j) const {
    Matrix<T> squares(values_.cols(), patches_.size());
    Vector<T> conditions(patches_.size());
    try {
      parallel_for(std::ssize(patches_), 1, [&](Index k, Index /*end*/) {
        const GramSystem<T> system = system_on(patches_[k].nodes, j);
        conditions[k] = system.condition();
        const Matrix<T> errors =
            rippa_errors(system, patches_[k].values, patches_[k].tested).errors;
        for (Index c = 0; c < errors.cols(); ++c) squares(c, k) = errors.col(c).squaredNorm();
      });
    } catch (const SingularMatrix&) {
      return {scale(j), Vector<T>::Constant(values_.cols(), infinity<T>()), infinity<T>()};
    }
    Index count = 0;
    for (const ScalePatch<T>& patch : patches_) count += std::ssize(patch.tested);
    Vector<T> errors(values_.cols());
    for (Index c = 0; c < errors.size(); ++c) errors[c] = sqrt(squares.row(c).sum() / count);
    return {scale(j), std::move(errors), max_norm(conditions)};
  }

  /// Tries candidate `j`, if it is in range, and says whether it may be chosen.
  bool admissible(int j) {
    if (j < kLowest || scale(j) > largest_) return false;
    if (!trials_.contains(j)) trials_.emplace(j, measure(j));
    return trials_.at(j).condition <= limit_;
  }

  /// The root mean square of the columns' errors, each relative to its range.
  [[nodiscard]] T score(const ScaleTrial<T>& trial) const {
    T sum = 0;
    for (Index c = 0; c < values_.cols(); ++c) {
      const T range = values_.col(c).maxCoeff() - values_.col(c).minCoeff();
      const T size = range > 0 ? range : T(abs(values_(0, c)));
      if (size > 0) sum += square<T>(trial.errors[c] / size);
    }
    return sqrt(sum / values_.cols());
  }

  /// Whether a larger scale's score beats the `least` so far by more than rounding could. Otherwise
  /// the choice would depend on the units.
  [[nodiscard]] bool clearly_below(const T& value, const T& least) const {
    // A gain of under a thousandth is not worth a worse condition number.
    const T least_gain = value / 1000;
    // Scores near zero are noise, of at most `limit_ epsilon`. All of that bound would hide real
    // gains, so only a small part of it counts.
    const T noise = limit_ * epsilon<T>() / 10000;
    return value + least_gain + noise < least;
  }

  [[nodiscard]] int best() const {
    int chosen = kLowest;
    T least = infinity<T>();
    for (const auto& [j, trial] : trials_) {
      if (!(trial.condition <= limit_)) continue;
      const T value = score(trial);
      if (clearly_below(value, least)) {
        chosen = j;
        least = value;
      }
    }
    return chosen;
  }

  /// The first candidate from `j` down, by half octaves, that suits the system on all nodes.
  int retreat_on_whole_system(int j) {
    for (;; j = std::max(kLowest, j - kPerOctave / 2)) {
      admissible(j);
      T& condition = trials_.at(j).condition;
      try {
        condition = std::max(condition, system_on(nodes_, j).condition());
      } catch (const SingularMatrix&) {
        condition = infinity<T>();
        trials_.at(j).errors.setConstant(infinity<T>());
      }
      if (condition <= limit_ || j == kLowest) return j;
    }
  }

  /// The same by octaves, since a solve that fails is costly. The fit itself reports the last.
  int retreat_for_fast_solver(int j) {
    for (; j > kLowest; j = std::max(kLowest, j - kPerOctave)) {
      try {
        static_cast<void>(
            GlobalSolve<T>(polynomials(), nodes_, global_options(j), false).solve(values_));
        break;
      } catch (const NumericalFailure&) {
        admissible(std::max(kLowest, j - kPerOctave));
      }
    }
    return j;
  }

  void complain(const ScaleTrial<T>& trial) const {
    const NodePair<T> pair = closest_pair(nodes_);
    const std::string message = fmt::format(
        "no scale of the kernel {} is well-conditioned, not even {:.4g}, half the spacing of the "
        "nodes. The nearest two, at {}, are {:.3g} apart: merge them, or add smoothing",
        options_.kernel.properties().name, to_double(trial.scale),
        describe_point<T>(nodes_[pair.first]), to_double(pair.distance));
    if (!isfinite(trial.condition)) throw SingularMatrix(message);
    warn(message);
  }

  const PointSet<T>& nodes_;
  const Matrix<T>& values_;
  const ScaleOptions<T>& options_;
  int degree_;
  NeighbourSearch search_;
  T limit_;
  T spacing_;
  T largest_;
  std::vector<ScalePatch<T>> patches_;
  std::map<int, ScaleTrial<T>> trials_;
};

}  // namespace detail

template <Real T>
ScaleChoice<T> choose_scale(const PointSet<T>& nodes, const std::type_identity_t<Matrix<T>>& values,
                            const ScaleOptions<T>& options) {
  detail::require_values(values, nodes.size());
  require(nodes.size() >= 2, "a choice of scale needs two or more nodes, not {}", nodes.size());
  require(!options.kernel.function().polyharmonic_power(),
          "the kernel {} gives the same interpolant at every scale, so there is none to choose",
          options.kernel.properties().name);
  require(options.neighbours.value_or(1) >= 1 && options.support_nodes.value_or(1) >= 1,
          "a stencil or a support needs at least one node");
  require(options.max_condition > 1, "the largest condition number allowed must exceed 1");
  const detail::ValueUnits<T> units(values);
  const Matrix<T> near_one = units.divided(values);
  ScaleChoice<T> choice = detail::ScaleSearch<T>(nodes, near_one, options).run();
  const auto restore = [&](ScaleTrial<T>& trial) {
    trial.errors = units.restored(trial.errors.transpose()).transpose();
  };
  restore(choice.best);
  std::ranges::for_each(choice.trials, restore);
  return choice;
}

RADIALIS_INSTANTIATE_FUNCTION(choose_scale)

}  // namespace radialis
