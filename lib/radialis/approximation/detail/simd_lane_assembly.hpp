// Assembles stencil systems, one per SIMD lane. The guard lets it in once per instruction set.
#if defined(RADIALIS_SIMD_LANE_ASSEMBLY) == defined(HWY_TARGET_TOGGLE)
#ifdef RADIALIS_SIMD_LANE_ASSEMBLY
#undef RADIALIS_SIMD_LANE_ASSEMBLY
#else
#define RADIALIS_SIMD_LANE_ASSEMBLY
#endif

#include "radialis/approximation/detail/lane_batch.hpp"
#include "radialis/kernels/detail/simd_radial.hpp"

HWY_BEFORE_NAMESPACE();
namespace radialis::detail::HWY_NAMESPACE {

/// The polynomials see the stencil in the unit ball, with functionals of unit size, as in a
/// `Frame`. So does a scale-free kernel; any other sees it in units of its own scale.
template <int W>
class LaneAssembly {
 public:
  using Number = Multiword<W>;

  static void polynomials(const LanePlan& plan, LaneBatch& batch) {
    const LaneAssembly assembly(plan, batch);
    const Number inverse_radius = assembly.inverse_radius();
    assembly.kernel_unit() =
        plan.scale_free_power > 0 ? inverse_radius : reciprocal(broadcast<W>(plan.scale.data()));
    assembly.fill_monomials(inverse_radius);
    if (plan.hermite) assembly.apply_functionals(inverse_radius);
    assembly.fill_moments(inverse_radius);
  }

  static void kernel(const LanePlan& plan, LaneBatch& batch) {
    const LaneAssembly assembly(plan, batch);
    RadialValues<W> radial(plan.forms, batch.d, assembly.work_ + kRadialPacks);
    plan.hermite ? assembly.fill_hermite_block(radial) : assembly.fill_value_block(radial);
    if (plan.smoothing[0] != 0) assembly.add_smoothing();
    assembly.fill_right_sides(radial);
  }

 private:
  LaneAssembly(const LanePlan& plan, LaneBatch& batch)
      : plan_(plan),
        n_(batch.n),
        m_(batch.m),
        d_(batch.d),
        width_(batch.width),
        records_(as_packs<W>(batch.records.get())),
        kernel_(as_packs<W>(batch.kernel.get())),
        work_(as_packs<W>(batch.scratch.get()) + 1) {}

  [[nodiscard]] Number* p(Size i) const { return records_ + i * width_; }
  [[nodiscard]] Number* x(Size i) const { return p(i) + m_; }
  [[nodiscard]] Number* coefficients(Size i) const { return x(i) + d_; }
  [[nodiscard]] Number* a(Size i) const { return kernel_ + LaneBatch::row_start(i); }
  [[nodiscard]] Number& kernel_unit() const { return work_[-1]; }

  /// Calls `visit(record)` for each node.
  template <std::invocable<Number*> Visit>
  HWY_INLINE void each_record(Visit visit) const {
    const Size width = width_;
    for (Number *record = p(0), *end = p(n_); record != end; record += width) visit(record);
  }

  /// To one word, since any number near it would do.
  [[nodiscard]] Number inverse_radius() const {
    Lanes farthest = splat(0);
    each_record([&](const Number* record) HWY_ATTR {
      const auto offset = [&](Size axis) HWY_ATTR { return resized<1>(record[m_ + axis]); };
      farthest = Max(farthest, squared_length<1>(d_, offset).word[0]);
    });
    return widened<W>(splat(1) / Sqrt(farthest));
  }

  /// Also takes the offsets to the kernel's units.
  void fill_monomials(const Number& inverse_radius) const {
    const Number unit = kernel_unit();
    const Multiword<1> factor = resized<1>(inverse_radius);
    const bool scale_free = plan_.scale_free_power > 0;
    for (Size axis = 0; axis < d_; ++axis) {
      each_record([&, at = m_ + axis, linear = m_ > 1](Number* record) HWY_ATTR {
        const Number offset = record[at];
        const Number normalised = offset * factor;
        record[at] = scale_free ? normalised : offset * unit;
        if (linear) record[1 + axis] = normalised;
      });
    }
    if (m_ > 0) each_record([](Number* record) HWY_ATTR { record[0] = widened<W>(splat(1)); });
    for (Size k = 1 + d_; k < m_; ++k) {
      each_record([k, parent = plan_.monomials[k].parent,
                   linear = 1 + plan_.monomials[k].axis](Number* record)
                      HWY_ATTR { record[k] = unchecked_product(record[parent], record[linear]); });
    }
  }

  /// Replaces the monomials' values by those of each node's functional, which it normalises and
  /// takes to the kernel's units.
  void apply_functionals(const Number& inverse_radius) const {
    const Size count = std::ssize(plan_.derivatives);
    Number* const in_ball = work_;
    Number* const in_kernel = work_ + count;
    Number* const own = work_ + 2 * count;
    for (Size k = 0; k < count; ++k) {
      in_ball[k] = power_of(inverse_radius, plan_.derivatives[k].order);
      in_kernel[k] = power_of(kernel_unit(), plan_.derivatives[k].order);
    }
    for (Size i = 0; i < n_; ++i) {
      Number* c = coefficients(i);
      Lanes largest = splat(0);
      for (Size k = 0; k < count; ++k) {
        largest = Max(largest, Abs(c[k].word[0] * in_ball[k].word[0]));
      }
      const Multiword<1> factor{splat(1) / largest};
      c[count] = resized<W>(factor);
      for (Size k = 0; k < count; ++k) {
        own[k] = c[k] * factor * in_ball[k];
        c[k] = c[k] * factor * in_kernel[k];
      }
      for (Size k = m_ - 1; k >= 0; --k) {
        Number sum = widened<W>(splat(0));
        for (const LanePlan::Image& image : plan_.monomials[k].images) {
          sum = sum + unchecked_product(own[image.derivative] * Multiword<1>{splat(image.factor)},
                                        p(i)[image.lower]);
        }
        p(i)[k] = sum;
      }
    }
  }

  void fill_moments(const Number& inverse_radius) const {
    for (Size t = 0; t < std::ssize(plan_.operators); ++t) {
      for (Size k = 0; k < m_; ++k) {
        const Words& moment = plan_.operators[t].moments[k];
        Number& g = p(n_ + t)[k];
        g = broadcast<W>(moment.data());
        if (moment[0] != 0) g = g * power_of(inverse_radius, plan_.monomials[k].degree);
      }
    }
  }

  /// Writes `phi(r^2)` to `A`, and 0 to its diagonal. `Dimension` 0 stands for any.
  template <int Dimension, std::invocable<Number> Phi>
  void fill_distances(Phi phi) const {
    const Size d = Dimension > 0 ? Dimension : d_;
    const Size width = width_;
    const Number* const first = x(0);
    Number* HWY_RESTRICT out = kernel_;
    for (Size i = 0, n = n_; i < n; ++i) {
      const Number* HWY_RESTRICT row = first + i * width;
      // Copied where the dimension is known, so that they stay in registers.
      Number copy[Dimension + 1];
      for (Size axis = 0; axis < Dimension; ++axis) copy[axis] = row[axis];
      const Number* own = Dimension > 0 ? copy : row;
      for (const Number* HWY_RESTRICT other = first; other != row; other += width) {
        *out++ =
            phi(squared_length<W>(d, [&](Size axis) HWY_ATTR { return own[axis] - other[axis]; }));
      }
      *out++ = widened<W>(splat(0));
    }
  }

  void fill_value_block(RadialValues<W>& radial) const {
    const Words& limit = plan_.derivatives[0].kernel[0].limit;
    const auto evaluate = [&](Number* squares, Size count) HWY_ATTR {
      for (Size first = 0; first < count; first += kRadialPacks) {
        radial.values_of_squares(limit, squares + first, std::min(kRadialPacks, count - first));
      }
    };
    if constexpr (W == 1) {
      const auto fill = [&](auto phi) HWY_ATTR {
        d_ == 2   ? fill_distances<2>(phi)
        : d_ == 3 ? fill_distances<3>(phi)
                  : fill_distances<0>(phi);
      };
      // The commonest kernel is so cheap that a second pass would show.
      if (plan_.scale_free_power == 3) {
        return fill([](const Number& r2) HWY_ATTR { return r2 * root_of(r2); });
      }
      fill([](const Number& r2) HWY_ATTR { return r2; });
      if (plan_.scale_free_power == 0) return evaluate(kernel_, LaneBatch::row_start(n_));
      polyharmonic_of_squares(plan_.scale_free_power, plan_.forms[0].polynomial[0][0],
                              kernel_->word, LaneBatch::row_start(n_));
    } else {
      fill_distances<0>([](const Number& r2) HWY_ATTR { return r2; });
      for (Size i = 0; i < n_; ++i) {
        evaluate(a(i), i);
        a(i)[i] = broadcast<W>(limit.data());
      }
    }
  }

  /// Adds to `out` the kernel under a `derivative` with a `weight`, and under the functionals of
  /// the nodes from `first`. A derivative that a lane does not use may well be NaN there.
  void add_derivative(RadialValues<W>& radial, const LanePlan::Derivative& derivative,
                      const Number& weight, Size first, Size count, Number* out) const {
    const Number zero = widened<W>(splat(0));
    if (AllTrue(Tag(), is_zero(weight))) return;
    for (Size k = 0; k < std::ssize(derivative.kernel); ++k) {
      radial.evaluate(derivative.kernel[k], work_);
      for (Size e = 0; e < count; ++e) {
        const Number c = plan_.hermite ? weight * coefficients(first + e)[k] : weight;
        out[e] = multiply_add(c, select(is_zero(c), zero, work_[e]), out[e]);
      }
    }
  }

  void fill_hermite_block(RadialValues<W>& radial) const {
    std::fill_n(kernel_, LaneBatch::row_start(n_), widened<W>(splat(0)));
    for (Size i = 0; i < n_; ++i) {
      for (Size first = 0; first <= i; first += kRadialPacks) {
        const Size count = std::min(kRadialPacks, i + 1 - first);
        radial.place(count,
                     [&](Size e, Size axis) HWY_ATTR { return x(first + e)[axis] - x(i)[axis]; });
        for (Size k = 0; k < std::ssize(plan_.derivatives); ++k) {
          add_derivative(radial, plan_.derivatives[k], coefficients(i)[k], first, count,
                         a(i) + first);
        }
      }
    }
  }

  void add_smoothing() const {
    const Number shift =
        broadcast<W>(plan_.smoothing.data()) * power_of(kernel_unit(), plan_.scale_free_power);
    for (Size i = 0; i < n_; ++i) {
      a(i)[i] = a(i)[i] + (plan_.hermite ? shift * power_of(p(i)[width_ - 1], 2) : shift);
    }
  }

  void fill_right_sides(RadialValues<W>& radial) const {
    for (Size first = 0; first < n_; first += kRadialPacks) {
      const Size count = std::min(kRadialPacks, n_ - first);
      radial.place(count, [nodes = x(first), width = width_](Size e, Size axis)
                              HWY_ATTR { return nodes[e * width + axis]; });
      for (Size t = 0; t < std::ssize(plan_.operators); ++t) {
        Number* b = a(n_ + t) + first;
        const std::vector<LanePlan::Derivative>& parts = plan_.operators[t].parts;
        if (!plan_.hermite && parts.size() == 1) {
          radial.evaluate(parts[0].kernel[0], b);
          const Number unit = power_of(kernel_unit(), parts[0].order);
          for (Size e = 0, end = parts[0].order > 0 ? count : 0; e < end; ++e) b[e] = b[e] * unit;
          continue;
        }
        std::fill_n(b, count, widened<W>(splat(0)));
        for (const LanePlan::Derivative& part : parts) {
          add_derivative(radial, part, power_of(kernel_unit(), part.order), first, count, b);
        }
      }
    }
  }

  const LanePlan& plan_;
  Size n_;
  Size m_;
  Size d_;
  Size width_;
  Number* records_;
  Number* kernel_;
  Number* work_;
};

}  // namespace radialis::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
