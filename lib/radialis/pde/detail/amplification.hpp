#pragma once

#include "radialis/pde/detail/backend.hpp"
#include "radialis/pde/detail/limiting.hpp"

namespace radialis::detail {

/// Notices that a scheme amplifies, long before it blows up.
///
/// The exact solution stays within the range of its data. A sound scheme leaves it too, by up to
/// 40% next to a jump, but gains no energy by that. So an excess of 15% counts only if
/// `sum v^2 / sum v` has grown, where `v` is the height above the background. A flow with a
/// divergence, or uneven nodes, change both sums alike.
///
/// Pure advection also keeps the peak, so there it notices a peak that has lost a quarter while the
/// mass has stayed in the domain.
template <Real T>
class AmplificationWatch {
 public:
  /// It refers to the `backend`.
  AmplificationWatch(const Vector<T>& initial, const Backend& backend, bool keeps_peaks);

  /// As for `BlowUpCheck`, in one process.
  void allow_value(const T& value) {
    if (!given_) given_ = {value, value};
    given_->include(value);
  }
  /// The same in all.
  void allow_increase(const T& amount) { increase_ += abs(amount); }
  /// For a resumed run, whose earlier data are lost.
  void allow_values(const Vector<T>& u);

  /// Warns, once. Collective.
  void check(int step, const T& t, const Vector<T>& u);

 private:
  [[nodiscard]] ValueRange<T> range_of(const Vector<T>& u) const;
  /// `sum v^2 / sum v` for the heights above one end of the `range`, in units of its width.
  [[nodiscard]] double concentration(const Vector<T>& u, const ValueRange<T>& range) const;

  /// The sum of the heights above the background, in units of the initial range.
  [[nodiscard]] double mass(const Vector<T>& u) const;
  void check_peak(int step, const T& t, const Vector<T>& u, const ValueRange<T>& found);
  /// Warns of the `fault`, and names the cure.
  void speak(const std::string& fault);

  const Backend& backend_;
  bool keeps_peaks_;
  ValueRange<T> initial_;
  /// Whether the initial values lie nearer to their least than to their greatest.
  bool rises_ = true;
  double initial_concentration_;
  double initial_mass_;
  std::optional<ValueRange<T>> given_;
  T increase_ = 0;
  bool warned_ = false;
};

}  // namespace radialis::detail
