#pragma once

#include <functional>
#include <optional>
#include <string_view>
#include <vector>

#include "radialis/certify/jet.hpp"
#include "radialis/kernels/kernel_spec.hpp"

namespace radialis::certify {

/// A kernel in ball arithmetic, as the function `g(s) = phi(sqrt(s) / scale)` of the squared
/// distance `s`, which is exact for rational points.
class BallKernel {
 public:
  /// `length` Taylor coefficients, at every point of a ball.
  using Expansion = std::function<Jet(const Ball& s, int length)>;

  /// Takes every kernel of `kernel_families`, but a missing Wendland function only for whole `mu`
  /// and `2 alpha`. Throws `InvalidInput` otherwise.
  explicit BallKernel(const KernelSpec& spec);
  explicit BallKernel(std::string_view spec) : BallKernel(KernelSpec::parse(spec)) {}

  /// The least polynomial degree that makes interpolation well-posed; -1 for none.
  [[nodiscard]] int least_degree() const { return least_degree_; }

  /// `g(s)`.
  [[nodiscard]] Ball of_square(const Rational& s) const;

  /// All values of `g` on the part of `s` that is not negative.
  [[nodiscard]] Ball over(const Ball& s) const;

  /// The Taylor coefficients of `g` at `s` that give the derivatives of `Phi(x) = g(|x|^2)` up to
  /// `order`. That includes the origin and the knots, as far as `Phi` is smooth there; beyond, they
  /// are not finite.
  [[nodiscard]] std::vector<Ball> coefficients(const Rational& s, int order) const;

  /// All values of `g` on `[low, high]`.
  [[nodiscard]] Ball range(const Rational& low, const Rational& high) const;

  /// Whether two formulas meet at `s`: at a knot, or at the edge of the support.
  [[nodiscard]] bool has_knot_at(const Rational& s) const;

  /// The one formula that `g` follows on `[low, high]`; nothing if that holds a knot or the edge of
  /// the support. Its coefficients are not finite where it is not analytic.
  [[nodiscard]] std::optional<Expansion> formula_on(const Rational& low,
                                                    const Rational& high) const;

  /// A formula at unit scale, valid from the end of the piece before it.
  struct Piece {
    Expansion formula;
    std::optional<Rational> end;
    /// The derivatives below this order agree with those beyond the end; all, if it is left out.
    std::optional<Rational> contact;
  };

 private:
  /// `formula`, for this kernel's scale.
  [[nodiscard]] Expansion stretched(Expansion formula) const;
  void set_compact(const KernelSpec& spec);

  std::vector<Piece> pieces_;
  /// Near the origin, `Phi` is an analytic function of `s` plus one of this order in `r`.
  std::optional<Rational> roughness_;
  Expansion analytic_part_;
  /// The `p` of `r^p` or `r^p log r`, if it is whole. Stencils need millions of their values.
  std::optional<int> whole_power_;
  Rational squared_scale_;
  Rational at_origin_ = 1;
  /// The `p` of `r^p log r`, the only kernel that is not monotone.
  std::optional<Rational> logarithmic_power_;
  int least_degree_;
};

}  // namespace radialis::certify
