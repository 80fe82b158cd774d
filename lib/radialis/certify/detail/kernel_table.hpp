#pragma once

#include <mutex>

#include "radialis/certify/ball_kernel.hpp"
#include "radialis/certify/detail/float_ball.hpp"

namespace radialis::certify::detail {

/// The Taylor coefficients of a kernel's `g` in `FloatBall`s, a hundred times as fast as from its
/// formula. Each octave of `s` is cut into bins, and Arb expands `g` once about the middle of each,
/// with a remainder. It may be used concurrently.
class KernelTable {
 public:
  /// For up to `length` coefficients. It works at the present `working_bits`.
  KernelTable(BallKernel kernel, int length);

  /// `length` coefficients at every point of `[low, high]`, as for a remainder: they are wide even
  /// if that is short. Some are not finite if `g` is not analytic there.
  [[nodiscard]] std::vector<FloatBall> anywhere(double low, double high, int length) const;

  /// The same for a narrow ball, and as narrow.
  [[nodiscard]] std::vector<FloatBall> at(const FloatBall& s, int length) const;

  /// `|g(s) - constant - slope s| <= error`.
  struct Line {
    double constant = 0;
    double slope = 0;
    double error = INFINITY;
  };
  /// For the part of `[low, high]` that is not negative. `g` need not be smooth there.
  [[nodiscard]] Line line(double low, double high) const;

 private:
  struct Bin {
    std::once_flag filled;
    double middle = 0;
    bool starts_at_knot = false;
    bool serves = false;  ///< Not if its expansion converges slowly, as beside a rough edge.
    std::vector<double> polynomial;  ///< Taylor's, about the middle.
    /// How far each coefficient can lie from what Horner's scheme makes of that.
    std::vector<double> errors;
    std::vector<FloatBall> anywhere;
  };

  struct KnownLine {
    std::once_flag fitted;
    Line line;
  };

  [[nodiscard]] Line fit_line(double low, double high) const;
  void fill(Bin& bin, int number) const;
  [[nodiscard]] const Bin& bin(int number) const;
  /// From the kernel's own formula, as near a knot.
  [[nodiscard]] std::vector<FloatBall> untabulated(double low, double high, int length) const;

  BallKernel kernel_;
  int length_;
  int bits_;
  mutable std::vector<Bin> bins_;
  mutable std::vector<KnownLine> lines_;
};

}  // namespace radialis::certify::detail
