#include "radialis/approximation/detail/calibration.hpp"
#include "radialis/numeric/instantiate.hpp"

namespace radialis::detail {

template <Real T>
auto Calibration<T>::level_of(const LeftOut<T>& left, double quantile) -> std::optional<Level> {
  Vector<T> sums = Vector<T>::Zero(left.errors.cols());
  std::vector<T> variances;
  for (Index k = 0; k < std::ssize(left.rows); ++k) {
    if (!(left.variances[k] > 0)) continue;
    sums += left.errors.row(k).cwiseAbs2().transpose() / left.variances[k];
    variances.push_back(left.variances[k]);
  }
  if (2 * variances.size() <= left.rows.size()) return std::nullopt;
  std::sort(variances.begin(), variances.end());
  const auto place = static_cast<std::size_t>(quantile * static_cast<double>(variances.size() - 1));
  return Level{variances[place], (sums / T(variances.size())).cwiseSqrt()};
}

template <Real T>
Calibration<T>::Calibration(const Predictor<T>& predictor)
    : predictor_(predictor), reach_(predictor.reach()), radius_(reach_.spacing) {
  predictor.require_variances();
  constexpr Index kRows = 1000;  // They give sigma to about 2%.
  // A node's copy would predict it exactly, so the two are left out together.
  const LeftOut<T> left = reach_.has_copies
                              ? predictor.leave_out_within(reach_.spacing / kTwinRatio, kRows)
                              : predictor.leave_out(kRows, true);
  constexpr std::size_t kLeastRows = 3;
  require(
      left.rows.size() >= kLeastRows,
      "a standard deviation comes from leaving nodes out, and the polynomials can spare only {}: "
      "at least {} are needed. Add nodes or lower the degree",
      left.rows.size(), kLeastRows);
  // Nearly all points among well-spread nodes are then served by this level alone.
  const std::optional<Level> first = level_of(left, 0.75);
  if (!first) {
    throw SingularMatrix(Message("the standard deviation is lost in rounding: try a higher ",
                                 Remedy{Setting::kPrecision}));
  }
  levels_.push_back(*first);
}

template <Real T>
void Calibration<T>::widen() {
  constexpr Index kRows = 300;
  constexpr std::size_t kLeastRows = 20;
  const LeftOut<T> left = predictor_.leave_out_within(radius_, kRows);
  radius_ *= 2;
  std::optional<Level> level = level_of(left, 0.5);
  if (!level || left.rows.size() < kLeastRows || level->variance <= levels_.back().variance) return;
  level->sigmas = level->sigmas.cwiseMax(levels_.back().sigmas);
  levels_.push_back(std::move(*level));
}

template <Real T>
Vector<T> Calibration<T>::sigmas(const T& own_variance) {
  // A ball still leaves nodes all round it, where a point between two lines has only those. So it
  // is matched with one some three times as wide, which changes nothing if the kernel suits the
  // data.
  const T variance = own_variance * std::clamp<T>(own_variance / levels_.front().variance, 1, 10);
  // A wider ball would leave too little of the survey.
  while (levels_.back().variance < variance && radius_ > 0 && 3 * radius_ < reach_.extent) widen();
  const auto above =
      std::ranges::find_if(levels_, [&](const Level& each) { return each.variance >= variance; });
  if (above == levels_.begin()) return above->sigmas;
  const Level& below = *(above - 1);
  if (above == levels_.end()) return below.sigmas;
  const T share = log(variance / below.variance) / log(above->variance / below.variance);
  return below.sigmas + share * (above->sigmas - below.sigmas);
}

RADIALIS_INSTANTIATE_CLASS(Calibration)

}  // namespace radialis::detail
