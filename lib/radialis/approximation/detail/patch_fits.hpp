#pragma once

#include <optional>

#include "radialis/approximation/detail/frame.hpp"
#include "radialis/approximation/polynomial_basis.hpp"
#include "radialis/approximation/stencils.hpp"
#include "radialis/geometry/detail/patch_cover.hpp"
#include "radialis/kernels/detail/direct_sum.hpp"

namespace radialis::detail {

/// An interpolant for each patch of a cover. Points are in the frame of all the nodes.
template <Real T>
class PatchFits {
 public:
  /// `d^alpha` of the kernel, ready for many patches.
  struct Derivative {
    MultiIndex alpha;
    KernelDerivative<T> kernel;
    std::optional<DirectSum> sum;  ///< The same across lanes, where that is faster.
  };

  /// `space.neighbours` is the size of a patch. Warns if the worst has few digits left.
  PatchFits(const PointSet<T>& nodes, const Matrix<T>& values, const StencilOptions<T>& space);

  [[nodiscard]] const Frame<T>& frame() const { return frame_; }
  [[nodiscard]] const PatchCover& cover() const { return *cover_; }
  [[nodiscard]] Index columns() const { return columns_; }

  [[nodiscard]] Derivative derivative(const MultiIndex& alpha) const;
  /// Of one interpolant: a row per point, a column per column of values.
  [[nodiscard]] Matrix<T> evaluate(Index patch, const PointSet<T>& points,
                                   const Derivative& derivative) const;

 private:
  struct Patch {
    std::vector<int> nodes;
    Matrix<T> kernel_coefficients;
    /// The polynomial is in `(x - centre) / radius`.
    Point<T> centre;
    T radius;
    Matrix<T> polynomial_coefficients;
    bool is_one_sided = false;
  };

  /// Finds the kernel coefficients of patches of one size. Returns the worst condition number of
  /// those that were in doubt, with its patch.
  std::pair<T, int> solve(const Stencils<T>& stencils, const Matrix<T>& values,
                          std::span<const int> patches);
  /// By the generic solver, and if that fails, on `one_sided_nodes`. Returns the condition number.
  T solve_alone(Index index, const Stencils<T>& stencils, const Matrix<T>& values);
  void place(Patch& patch) const;
  void find_polynomial(Patch& patch, const Matrix<T>& values, const T& smoothing,
                       const Derivative& identity) const;
  [[nodiscard]] Matrix<T> kernel_part(const Patch& patch, const PointSet<T>& points,
                                      const Derivative& derivative) const;
  [[nodiscard]] std::string describe(Index patch) const;

  Frame<T> frame_;
  PolynomialBasis polynomials_;
  Index columns_;
  std::optional<PatchCover> cover_;
  std::vector<Patch> patches_;
};

}  // namespace radialis::detail
