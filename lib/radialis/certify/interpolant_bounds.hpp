#pragma once

#include "radialis/certify/diagnosis.hpp"

namespace radialis::certify {

struct InterpolantBoundsOptions {
  static constexpr int kMaxNodes = 1000;

  /// A specification such as `wendland:d=3,k=1,scale=0.4`. Without a scale, the scale is 1.
  std::string kernel = "thin-plate";
  /// Of the polynomials; -1 for none. By default the least that the kernel needs.
  std::optional<int> degree;
  /// Added to the diagonal of the kernel block.
  std::string smoothing = "0";
  /// The derivatives whose sum is wanted, each by its orders along the axes. None gives the values.
  std::vector<std::vector<int>> partials;
  /// Of the bounds. They differ by two units of the last digit at most, unless the result is under
  /// a millionth of what the size of the data suggests.
  int digits = 17;
  StageObserver progress;
};

/// Rigorous bounds on the global interpolant of exactly these data: a row per point, with an entry
/// per column of `values`. Each number is a decimal or a fraction, and each table has a row per
/// node or point. The precision rises by itself.
///
/// Throws `InvalidInput` for too many nodes, for repeated ones without smoothing, and for a
/// derivative that the kernel lacks at one of the points; `NotUnisolvent` if the nodes do not
/// determine the polynomials; and `SingularMatrix` if the system cannot be shown to be regular.
std::vector<std::vector<Bounds>> bound_interpolant(
    const std::vector<std::vector<std::string>>& nodes,
    const std::vector<std::vector<std::string>>& values,
    const std::vector<std::vector<std::string>>& points,
    const InterpolantBoundsOptions& options = {});

}  // namespace radialis::certify
