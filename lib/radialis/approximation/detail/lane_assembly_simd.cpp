// Assembles polyharmonic stencil systems, one per SIMD lane.

#include "radialis/approximation/detail/lane_batch.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "radialis/approximation/detail/lane_assembly_simd.cpp"
#include "radialis/numeric/detail/simd_targets.hpp"
// After the targets are chosen, and once for each:
#include "radialis/numeric/detail/simd_math.hpp"

HWY_BEFORE_NAMESPACE();
namespace radialis::detail::HWY_NAMESPACE {
namespace {

/// Scales the offsets to unit radius, and returns the factor.
Lanes normalise_offsets(LaneBatch& batch) {
  Lanes* x = as_lanes(batch.offsets.get());
  Lanes farthest = splat(0);
  for (Size i = 0; i < batch.n; ++i) {
    Lanes r2 = splat(0);
    for (Size axis = 0; axis < batch.d; ++axis) {
      r2 = MulAdd(x[axis * batch.n + i], x[axis * batch.n + i], r2);
    }
    farthest = Max(farthest, r2);
  }
  const Lanes factor = splat(1) / Sqrt(farthest);
  for (Size k = 0; k < batch.n * batch.d; ++k) x[k] = x[k] * factor;
  return factor;
}

/// Writes the squared distances between the nodes to the packed lower triangle `a`.
/// `Dimension` 0 stands for any.
template <int Dimension>
void squared_distances(const Lanes* HWY_RESTRICT x, Size n, Size d, Lanes* HWY_RESTRICT a) {
  if constexpr (Dimension > 0) d = Dimension;
  for (Size i = 0; i < n; ++i) {
    for (Size j = 0; j <= i; ++j) {
      Lanes r2 = splat(0);
      for (Size axis = 0; axis < d; ++axis) {
        const Lanes difference = x[axis * n + i] - x[axis * n + j];
        r2 = MulAdd(difference, difference, r2);
      }
      *a++ = r2;
    }
  }
}

void assemble_kernel_block(const LanePlan& plan, Lanes inverse_radius, LaneBatch& batch) {
  const Lanes* x = as_lanes(batch.offsets.get());
  Lanes* a = as_lanes(batch.kernel.get());
  const auto distances = batch.d == 2   ? squared_distances<2>
                         : batch.d == 3 ? squared_distances<3>
                                        : squared_distances<0>;
  distances(x, batch.n, batch.d, a);
  polyharmonic_of_squares(plan.power, plan.sign, a, LaneBatch::row_start(batch.n));
  if (plan.smoothing == 0) return;
  const Lanes shift = splat(plan.smoothing) * power_of(inverse_radius, plan.power);
  for (Size i = 0; i < batch.n; ++i) a[LaneBatch::row_start(i) + i] = shift;
}

void assemble_polynomial_block(const LanePlan& plan, LaneBatch& batch) {
  const Size n = batch.n;
  const Lanes* x = as_lanes(batch.offsets.get());
  Lanes* p = as_lanes(batch.polynomials.get());
  for (Size i = 0; i < n; ++i) p[i] = splat(1);
  for (Size k = 1; k < batch.m; ++k) {
    const Lanes* parent = p + plan.monomials[k].parent * n;
    const Lanes* factor = x + plan.monomials[k].axis * n;
    for (Size i = 0; i < n; ++i) p[k * n + i] = parent[i] * factor[i];
  }
}

void assemble_right_sides(const LanePlan& plan, Lanes inverse_radius, LaneBatch& batch) {
  const Size n = batch.n;
  const Lanes* x = as_lanes(batch.offsets.get());
  const bool even = plan.power % 2 == 0;
  Lanes* r2 = as_lanes(batch.scratch.get());
  Lanes* root = r2 + n;  // log r for an even power, else r
  for (Size i = 0; i < n; ++i) {
    r2[i] = splat(0);
    for (Size axis = 0; axis < batch.d; ++axis) {
      r2[i] = MulAdd(x[axis * n + i], x[axis * n + i], r2[i]);
    }
    root[i] = even ? splat(0.5) * log_of(r2[i]) : root_of(r2[i]);
  }
  Lanes* b = as_lanes(batch.right.get());
  for (const LanePlan::Operator& op : plan.operators) {
    for (Size i = 0; i < n; ++i) b[i] = splat(0);
    for (const LanePlan::Term& term : op.terms) {
      const Lanes units = power_of(inverse_radius, 2 * term.j - static_cast<int>(term.axes.size()));
      const Lanes slope = units * splat(even ? term.logarithmic : term.plain);
      const Lanes intercept = units * splat(even ? term.plain : 0);
      for (Size i = 0; i < n; ++i) {
        Lanes value = power_of(r2[i], plan.power / 2 - term.j);
        for (const int axis : term.axes) value = value * x[axis * n + i];
        b[i] = MulAdd(value, MulAdd(slope, root[i], intercept), b[i]);
      }
    }
    for (Size i = 0; i < n; ++i) b[i] = IfThenElse(r2[i] == splat(0), splat(op.limit), b[i]);
    for (Size k = 0; k < batch.m; ++k) {
      b[n + k] = splat(op.moments[k]) * power_of(inverse_radius, plan.monomials[k].degree);
    }
    b += n + batch.m;
  }
}

}  // namespace

void assemble_polyharmonic_lanes(const LanePlan& plan, LaneBatch& batch) {
  const Lanes inverse_radius = normalise_offsets(batch);
  assemble_kernel_block(plan, inverse_radius, batch);
  assemble_polynomial_block(plan, batch);
  assemble_right_sides(plan, inverse_radius, batch);
}

}  // namespace radialis::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace radialis::detail {

HWY_EXPORT(assemble_polyharmonic_lanes);

void assemble_polyharmonic(const LanePlan& plan, LaneBatch& batch) {
  HWY_DYNAMIC_DISPATCH(assemble_polyharmonic_lanes)(plan, batch);
}

}  // namespace radialis::detail
#endif
