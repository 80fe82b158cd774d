#pragma once

#include <optional>
#include <vector>

#include "radialis/numeric/detail/multiword.hpp"

// Kernels and their derivatives as plain data, from which SIMD code evaluates them.

namespace radialis::detail {

enum class Envelope {
  kNone,
  kLogarithm,    ///< `log r`.
  kGaussian,     ///< `exp(-r^2)`.
  kExponential,  ///< `exp(-r)`.
  kQuadric,      ///< `(1 + r^2)^(halves / 2)`.
  kEdge,         ///< `(1 - r)_+^(halves / 2)`.
};

/// `D^j phi(r) = r^power (polynomial(r) envelope(r) + plain)`, for `r > 0`. All the `j` of a
/// kernel have the same kind of envelope, and only a logarithm has a `plain` part.
struct RadialForm {
  Envelope envelope;
  std::vector<Words> polynomial;  ///< Descending; a constant beside a logarithm.
  int power = 0;
  int halves = 0;
  Words plain{};
};

/// A second base of the radial functions that can be written so.
class HasRadialForms {
 public:
  virtual ~HasRadialForms() = default;
  [[nodiscard]] virtual std::optional<RadialForm> form(int j) const = 0;
};

/// `L phi(|x|)`, as a sum of terms `coefficient x^axes D^j phi`.
struct LaneTerms {
  struct Term {
    Words coefficient;
    std::vector<int> axes;  ///< An axis once per factor.
    int j;
  };

  std::vector<Term> terms;  ///< Ordered by `j`.
  Words limit;              ///< At the origin; NaN if there is none.
};

/// `L phi(|x| / scale)`, where the terms are in units of the scale.
struct LaneDerivative {
  std::vector<RadialForm> forms;  ///< From `j = 0`.
  LaneTerms terms;
  Words scale;
};

/// The packs that are evaluated at a time, and the workspace for that.
inline constexpr std::ptrdiff_t kRadialPacks = 48;
inline std::ptrdiff_t radial_workspace(std::ptrdiff_t dimension,
                                       const std::vector<RadialForm>& forms) {
  return (dimension + std::ssize(forms) + 4) * kRadialPacks;
}

/// Sets the `count` packs of `values` to the function at `x - y`, or to NaN where multiword
/// numbers cannot hold it. `x` has a pack per axis for each of them.
void evaluate_across_lanes(const LaneDerivative& function, int words, const double* x,
                           const std::vector<Words>& y, double* values, std::ptrdiff_t count);

}  // namespace radialis::detail
