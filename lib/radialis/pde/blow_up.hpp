#pragma once

#include <string>
#include <vector>

#include "radialis/geometry/point_set.hpp"
#include "radialis/numeric/error.hpp"

namespace radialis {

/// A time-stepping run was stopped. The message gives the step, the place and the likely cause.
class BlowUp : public NumericalFailure {
 public:
  BlowUp(const std::string& message, int failed_step, std::vector<double> worst_node)
      : BlowUp(Message(message), failed_step, std::move(worst_node)) {}
  BlowUp(const Message& message, int failed_step, std::vector<double> worst_node)
      : NumericalFailure(message), step_(failed_step), place_(std::move(worst_node)) {}

  /// Counted from 1. Observers have seen every step before it.
  [[nodiscard]] int step() const { return step_; }
  /// The coordinates of the node with the worst value.
  [[nodiscard]] const std::vector<double>& place() const { return place_; }

 private:
  int step_;
  std::vector<double> place_;
};

/// By default a run stops when `|u|` is this many times what its data allow.
inline constexpr int kGrowthLimit = 10;

/// Holds a run against the maximum principle of `u_t + a . grad u = eps Laplacian u + f`:
///
///     |u(x, t)| <= max(|initial values|, |boundary values|) + integral of max |f| over time.
///
/// A stable scheme overshoots this bound by a fraction of it; an unstable one passes any multiple,
/// long before it overflows.
template <Real T>
class BlowUpCheck {
 public:
  /// `likely_cause` ends the message: what makes this scheme unstable, and the way out.
  /// `growth_limit` must exceed 1; if it is infinite, only infinite and NaN values stop the run.
  BlowUpCheck(const Vector<T>& initial, std::string likely_cause,
              const T& growth_limit = kGrowthLimit);

  /// What the data so far allow for `|u|`.
  [[nodiscard]] const T& bound() const { return bound_; }

  /// Raises the bound to a boundary or inflow value.
  void allow_value(const T& value);

  /// Raises the bound by what the forcing can add in one step: `dt max |f|`.
  void allow_increase(const T& amount);

  /// Throws `BlowUp` if a value of `u` is not finite or exceeds `growth_limit` times the bound.
  /// Short of that, it warns once if one exceeds twice the bound. The nodes may change between
  /// calls.
  void check(int step, const T& t, const PointSet<T>& nodes, const Vector<T>& u);

 private:
  std::string likely_cause_;
  T growth_limit_;
  T bound_;
  std::string bad_data_;  ///< Which of the user's data were not finite, if any.
  bool warned_ = false;
};

}  // namespace radialis
