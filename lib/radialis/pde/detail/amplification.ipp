#include "radialis/geometry/point_set.hpp"
#include "radialis/numeric/instantiate.hpp"
#include "radialis/pde/detail/amplification.hpp"

namespace radialis::detail {

template <Real T>
AmplificationWatch<T>::AmplificationWatch(const Vector<T>& initial, const Backend& backend,
                                          bool keeps_peaks)
    : backend_(backend), keeps_peaks_(keeps_peaks), initial_(range_of(initial)) {
  const T width = initial_.greatest - initial_.least;
  const T height = initial.sum() - initial.size() * initial_.least;
  const double heights = backend.sum(width > 0 ? to_double<T>(height / width) : 0);
  rises_ = 2 * heights <= static_cast<double>(backend.count(initial.size()));
  initial_concentration_ = width > 0 ? concentration(initial, initial_) : 1;
  initial_mass_ = width > 0 ? mass(initial) : 0;
}

template <Real T>
double AmplificationWatch<T>::mass(const Vector<T>& u) const {
  const T sum = u.sum() - u.size() * (rises_ ? initial_.least : initial_.greatest);
  return std::abs(backend_.sum(to_double<T>(sum / (initial_.greatest - initial_.least))));
}

template <Real T>
void AmplificationWatch<T>::speak(const std::string& fault) {
  warned_ = true;
  if (!backend_.leads()) return;
  warn(
      fault +
      ". Take longer steps, or state a TransportProblem, whose scheme is stable and of high order");
}

template <Real T>
void AmplificationWatch<T>::check_peak(int step, const T& t, const Vector<T>& u,
                                       const ValueRange<T>& found) {
  const T peak = rises_ ? found.greatest - initial_.least : initial_.greatest - found.least;
  const T width = initial_.greatest - initial_.least;
  if (!(width > 0) || 4 * peak >= 3 * width) return;
  // A peak that leaves the domain takes its mass along.
  constexpr double kKeptMass = 0.9;
  if (mass(u) < kKeptMass * initial_mass_) return;
  speak(fmt::format(
      "the scheme smears: by step {} (t = {:g}), the peak of u has fallen to {:.0f}% of "
      "its height, though its mass has stayed",
      step, to_double(t), 100 * to_double<T>(peak / width)));
}

template <Real T>
ValueRange<T> AmplificationWatch<T>::range_of(const Vector<T>& u) const {
  return ValueRange<T>::of(u).over(backend_);
}

template <Real T>
double AmplificationWatch<T>::concentration(const Vector<T>& u, const ValueRange<T>& range) const {
  const T& background = rises_ ? range.least : range.greatest;
  const Vector<T> v = (u.array() - background) / T(range.greatest - range.least);
  return backend_.sum(to_double(v.squaredNorm())) / std::abs(backend_.sum(to_double(v.sum())));
}

template <Real T>
void AmplificationWatch<T>::allow_values(const Vector<T>& u) {
  const ValueRange<T> range = range_of(u);
  allow_value(range.least);
  allow_value(range.greatest);
}

template <Real T>
void AmplificationWatch<T>::check(int step, const T& t, const Vector<T>& u) {
  if (warned_) return;
  const T& background = rises_ ? initial_.least : initial_.greatest;
  const ValueRange<T> given = range_of(
      given_ ? point<T>({given_->least, given_->greatest, background}) : point<T>({background}));
  const ValueRange<T> allowed{std::min(initial_.least, given.least) - increase_,
                              std::max(initial_.greatest, given.greatest) + increase_};
  const T width = allowed.greatest - allowed.least;
  const ValueRange<T> found = range_of(u);
  const T excess = std::max<T>(allowed.least - found.least, found.greatest - allowed.greatest);
  const bool left_alone = 100 * (given.greatest - given.least + increase_) <= width;
  if (keeps_peaks_ && left_alone) check_peak(step, t, u, found);
  // Constant data have no range, and are still rounded.
  const T rounding = sqrt(epsilon<T>()) * abs(background);
  constexpr int kSuspectPercent = 15;
  constexpr int kCertainPercent = 50;
  if (warned_ || 100 * excess <= kSuspectPercent * width || excess <= rounding) return;
  if (100 * excess <= kCertainPercent * width) {
    // Data that differ from the background may lead to any values in range, whose ratio is up to 1.
    // Sound runs on jumps gain up to 7%, and a bump with an error of 0.3 has gained 80%.
    constexpr double kGain = 1.3;
    if (concentration(u, allowed) <= kGain * (left_alone ? initial_concentration_ : 1)) return;
  }
  speak(fmt::format(
      "the scheme amplifies: by step {} (t = {:g}), u has grown to [{:.3g}, {:.3g}], but its data "
      "allow only [{:.3g}, {:.3g}]",
      step, to_double(t), to_double(found.least), to_double(found.greatest),
      to_double(allowed.least), to_double(allowed.greatest)));
}

RADIALIS_INSTANTIATE_CLASS(AmplificationWatch)

}  // namespace radialis::detail
