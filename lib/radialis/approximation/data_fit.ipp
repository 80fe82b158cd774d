#include "radialis/approximation/data_fit.hpp"
#include "radialis/approximation/detail/calibration.hpp"
#include "radialis/approximation/detail/fit_check.hpp"
#include "radialis/approximation/detail/fit_failures.hpp"
#include "radialis/approximation/detail/fit_problem.hpp"
#include "radialis/approximation/detail/predictor.hpp"
#include "radialis/approximation/detail/stencil_tally.hpp"
#include "radialis/approximation/native_space.hpp"
#include "radialis/numeric/blocks.hpp"
#include "radialis/numeric/instantiate.hpp"

namespace radialis {

template <Real T>
struct DataFit<T>::Parts {
  Parts(const PointSet<T>& nodes, const Matrix<T>& values, DataFitOptions<T> given)
      : options(std::move(given)),
        units(values),
        rounding(detail::centring_of(nodes, options.axes)) {
    const Matrix<T> near_one = units.divided(values);
    const auto problem = [&] { return detail::in_double(nodes, near_one, units, options); };
    std::optional<detail::Sites> sites;
    if (options.smoothing > 0) sites = detail::Sites::among(problem().bent_nodes());
    if (sites) {
      repeats = Repeats{nodes.subset(sites->firsts), sites->means(near_one),
                        sites->options_for_means(options), sites->variances(near_one)};
    }
    // The readings of a few sites would fill a stencil.
    const auto least_sites =
        3 * polynomial_count(nodes.dimension(), std::max(1, options.degree_or_default()));
    const std::optional<int> stencil = detail::local_size(nodes, options);
    const bool crowded = sites && stencil && sites->readings_each() >= 2 &&
                         *stencil < sites->readings_each() * static_cast<double>(least_sites);
    detail::explaining_failure(problem, [&] {
      crowded ? predictor.emplace(repeats->nodes, repeats->means, repeats->options)
              : predictor.emplace(nodes, near_one, options);
    });
    if (!options.check) return;
    check.emplace(sites ? problem().of_means(*sites) : problem());
    const PointSet<T>& checked = sites ? repeats->nodes : nodes;
    check->check_fit(sites ? std::nullopt : predictor->search(), left_out(),
                     [&](Index i, const Matrix<double>& offsets) {
                       const PointSet<T> probes(offsets.cast<T>().colwise() + checked[i]);
                       return Matrix<double>(predictor->evaluate(probes).template cast<double>());
                     });
  }

  /// In `double` if that has the digits: it is far quicker, and every precision then warns alike.
  [[nodiscard]] std::optional<detail::LeftOut<double>> left_out() const {
    constexpr Index kRows = 256, kSlowRows = 32;
    if (!std::same_as<T, double> || repeats) {
      auto errors = detail::try_leaving_out(check->problem(), kRows);
      if (errors || repeats) return errors;
    }
    try {
      auto own = predictor->leave_out(std::same_as<T, double> ? kRows : kSlowRows, false);
      return detail::LeftOut<double>{std::move(own.rows), own.errors.template cast<double>(), {}};
    } catch (const NumericalFailure&) {
      return std::nullopt;  // If that matters, the results will say so.
    }
  }

  /// Enough for the threads and the cache, and few enough for a progress bar to move.
  [[nodiscard]] Index points_per_advance() const {
    if (!std::same_as<T, double>) return 1 << 10;
    return predictor->wants_many_points() ? 1 << 20 : 1 << 14;
  }

  /// In the `units`.
  [[nodiscard]] Matrix<T> predict(const PointSet<T>& points, const Operator& op,
                                  const Advance& advance) const {
    require(op == Operator::identity() || (!options.least && !options.greatest),
            "only values can be clamped, not their derivatives");
    predictor->axes().require_places(points);
    Matrix<T> result(points.size(), predictor->columns());
    const auto in_blocks = [&] {
      detail::StencilTally tally;
      for_each_block(points.size(), points_per_advance(), [&](Index begin, Index end) {
        result.middleRows(begin, end - begin) = predictor->evaluate(points.slice(begin, end), op);
        if (advance) advance(end - begin);
      });
      tally.report();
    };
    check ? detail::explaining_failure([&] { return check->problem(); }, in_blocks) : in_blocks();
    return result;
  }

  [[nodiscard]] Matrix<T> finished(Matrix<T> result) const {
    result = units.restored(std::move(result));
    if (options.least) result = result.cwiseMax(*options.least);
    if (options.greatest) result = result.cwiseMin(*options.greatest);
    require<NumericalFailure>(isfinite(max_norm(result)),
                              "a result lies beyond the range of numbers: scale the values down");
    return result;
  }

  /// Where readings repeat: the sites, in the `units`.
  struct Repeats {
    PointSet<T> nodes;
    Matrix<T> means;
    DataFitOptions<T> options;
    Vector<T> variances;
  };

  DataFitOptions<T> options;
  detail::ValueUnits<T> units;
  detail::Centring rounding;
  std::optional<detail::Predictor<T>> predictor;
  std::optional<Repeats> repeats;
  std::optional<detail::FitCheck> check;
};

template <Real T>
DataFit<T>::DataFit(const PointSet<T>& nodes, const Matrix<T>& values, DataFitOptions<T> options) {
  detail::require_fit_input(nodes, values, options);
  const AxisMap<T> axes(nodes, options.axes, options.degree_or_default());
  axes.warn_of_constant_axes();
  if (!axes.periodic() || options.smoothing > 0) {
    parts_ = std::make_shared<const Parts>(nodes, values, std::move(options));
    return;
  }
  const std::vector<int> rows = axes.distinct_nodes(nodes, values, options.lines);
  options.lines = detail::lines_of(rows, options.lines);
  parts_ = std::make_shared<const Parts>(nodes.subset(rows), values(rows, Eigen::all),
                                         std::move(options));
}

template <Real T>
T DataFit<T>::operator()(const Point<T>& x) const {
  return evaluate(PointSet<T>::single(x))(0, 0);
}

template <Real T>
Matrix<T> DataFit<T>::evaluate_unchecked(const PointSet<T>& points, const Operator& op,
                                         const Advance& advance) const {
  return parts_->finished(parts_->predict(points, op, advance));
}

template <Real T>
Matrix<T> DataFit<T>::evaluate(const PointSet<T>& points, const Operator& op,
                               const Advance& advance) const {
  Matrix<T> result = parts_->predict(points, op, advance);
  parts_->predictor->axes().warn_if_off_the_nodes(points);
  const auto check = [&](const PointSet<T>& places, const Matrix<T>& values) {
    parts_->check->check_results(parts_->rounding.rounded(places.coordinates()),
                                 values.template cast<double>(),
                                 [&](Index i) { return describe_point<T>(places[i]); });
  };
  if (parts_->check && op == Operator::identity()) {
    check(points, result);
  } else if (parts_->check) {
    // A derivative has no range to keep to, but the values beneath it have.
    constexpr Index kMostChecked = 1000;
    const PointSet<T> some = points.subset(detail::some_rows(points.size(), kMostChecked));
    const detail::StencilTally unreported;
    check(some, parts_->predictor->evaluate(some));
  }
  return parts_->finished(std::move(result));
}

template <Real T>
Matrix<T> DataFit<T>::standard_deviations(const PointSet<T>& points, const Operator& op,
                                          const Advance& advance) const {
  parts_->predictor->axes().require_places(points);
  const auto& repeats = parts_->repeats;
  std::optional<detail::Predictor<T>> of_means;
  if (repeats) of_means.emplace(repeats->nodes, repeats->means, repeats->options);
  const detail::Predictor<T>& predictor = repeats ? *of_means : *parts_->predictor;
  detail::Calibration<T> calibration(predictor);
  const bool of_values = op == Operator::identity();
  const T noise = of_values ? (repeats ? repeats->options : parts_->options).smoothing : T(0);
  Matrix<T> deviations(points.size(), predictor.columns());
  Index lost = 0;
  for_each_block(points.size(), std::min<Index>(parts_->points_per_advance() / 16, 1 << 12),
                 [&](Index begin, Index end) {
                   const auto variances = predictor.variances(points.slice(begin, end), op);
                   lost += variances.lost;
                   for (Index i = begin; i < end; ++i) {
                     const T variance = variances.values[i - begin] + noise;
                     // A derivative's variance has other units than the levels, so it takes the
                     // first.
                     deviations.row(i) =
                         calibration.sigmas(of_values ? variance : T(0)).transpose() *
                         T(sqrt(variance));
                   }
                   if (advance) advance(end - begin);
                 });
  if (repeats && of_values) {
    // Those are of a site's mean. One reading also scatters about that.
    const T share = 1 - repeats->options.smoothing / parts_->options.smoothing;
    deviations =
        (deviations.cwiseAbs2().rowwise() + share * repeats->variances.transpose()).cwiseSqrt();
  }
  if (noise == 0) detail::warn_of_lost_variances<T>(lost, points.size(), "the standard deviation");
  deviations = parts_->units.restored(std::move(deviations));
  require<NumericalFailure>(
      isfinite(max_norm(deviations)),
      "a standard deviation lies beyond the range of numbers: scale the values down");
  return deviations;
}

RADIALIS_INSTANTIATE_CLASS(DataFit)

}  // namespace radialis
