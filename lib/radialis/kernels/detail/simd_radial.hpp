// Evaluates kernels and their derivatives across lanes, in any number of words. The guard lets it
// in once per instruction set.
#if defined(RADIALIS_SIMD_RADIAL) == defined(HWY_TARGET_TOGGLE)
#ifdef RADIALIS_SIMD_RADIAL
#undef RADIALIS_SIMD_RADIAL
#else
#define RADIALIS_SIMD_RADIAL
#endif

#include <concepts>

#include "radialis/kernels/detail/radial_form.hpp"
#include "radialis/numeric/detail/simd_multiword_functions.hpp"

HWY_BEFORE_NAMESPACE();
namespace radialis::detail::HWY_NAMESPACE {

/// `sum x(axis)^2`. With several words it is NaN where it would underflow.
template <int W, std::invocable<Size> Coordinate>
HWY_INLINE Multiword<W> squared_length(Size dimension, Coordinate x) {
  const Multiword<W> first = x(0);
  Sum<W> sum(unchecked_product(first, first));
  LaneMask at_origin = is_zero(first);
  for (Size axis = 1; axis < dimension; ++axis) {
    const Multiword<W> coordinate = x(axis);
    sum.add(coordinate, coordinate);
    at_origin = And(at_origin, is_zero(coordinate));
  }
  const Multiword<W> square = sum.uncancelled();
  return W == 1 ? square : valid_where(Or(at_origin, in_product_range(square.word[0])), square);
}

/// `x^(halves / 2)`.
template <int W>
HWY_INLINE Multiword<W> half_power_of(const Multiword<W>& x, int halves) {
  if (halves % 2 == 0) return power_of(x, halves / 2);
  return halves == 1 ? root_of(x) : power_of(x, (halves - 1) / 2) * root_of(x);
}

/// Works on up to `kRadialPacks` packs of points, in passes that each do one thing to them all.
template <int W>
class RadialValues {
 public:
  using Number = Multiword<W>;

  /// `work` has `radial_workspace` packs.
  RadialValues(const std::vector<RadialForm>& forms, Size dimension, Number* work)
      : forms_(forms.data()),
        dimension_(dimension),
        squares_(work),
        roots_(squares_ + kRadialPacks),
        envelope_(roots_ + kRadialPacks),
        term_(envelope_ + kRadialPacks),
        x_(term_ + kRadialPacks),
        parts_(x_ + dimension * kRadialPacks) {}

  /// Takes the points `x(e, axis)`, for `e` below `count`.
  template <std::invocable<Size, Size> Coordinate>
  HWY_INLINE void place(Size count, Coordinate x) {
    const Size dimension = dimension_;
    Number* HWY_RESTRICT squares = squares_;
    Number* HWY_RESTRICT kept = x_;
    for (Size e = 0; e < count; ++e) {
      squares[e] = squared_length<W>(dimension, [&](Size axis) HWY_ATTR {
        return kept[axis * kRadialPacks + e] = x(e, axis);
      });
    }
    start(count);
  }

  /// The function at those points.
  void evaluate(const LaneTerms& function, Number* HWY_RESTRICT out) {
    for (const LaneTerms::Term& term : function.terms) {
      add_term(term, &term == function.terms.data(), out);
    }
    if (function.terms.empty()) std::fill_n(out, count_, widened<W>(splat(0)));
    take_limit(function.limit, out);
  }

  /// Replaces each `r^2` by `phi(r)`, which is `limit` at 0.
  void values_of_squares(const Words& limit, Number* HWY_RESTRICT squares, Size count) {
    for (Size e = 0; e < count; ++e) squares_[e] = squares[e];
    start(count);
    evaluate_form(forms_[0], squares);
    take_limit(limit, squares);
  }

 private:
  [[nodiscard]] Number* coordinate(Size axis) const { return x_ + axis * kRadialPacks; }

  void add_term(const LaneTerms::Term& term, bool first, Number* HWY_RESTRICT out) {
    const Size count = count_;
    const Number* HWY_RESTRICT value = part(term.j);
    if (W == 1 && term.axes.size() <= 2) {
      // In one pass, since these products cost less than their loads and stores.
      const auto add = [&](auto monomial) HWY_ATTR {
        const Number c = broadcast<W>(term.coefficient.data());
        for (Size e = 0; e < count; ++e) {
          out[e] = first ? c * monomial(e) : multiply_add(c, monomial(e), out[e]);
        }
      };
      if (term.axes.empty()) return add([&](Size e) HWY_ATTR { return value[e]; });
      const Number* x = coordinate(term.axes.front());
      const Number* y = coordinate(term.axes.back());
      if (term.axes.size() == 1) return add([&](Size e) HWY_ATTR { return value[e] * x[e]; });
      return add([&](Size e) HWY_ATTR { return value[e] * x[e] * y[e]; });
    }
    Number* product = first ? out : term_;
    times_constant(value, term.coefficient, product);
    for (const int axis : term.axes) {
      const Number* x = coordinate(axis);
      for (Size e = 0; e < count; ++e) product[e] = product[e] * x[e];
    }
    for (Size e = 0; e < count && !first; ++e) out[e] = out[e] + product[e];
  }

  /// Finds what all `D^j phi` share.
  void start(Size count) {
    count_ = count;
    has_roots_ = false;
    known_parts_ = 0;
    const Number one = widened<W>(splat(1));
    Number* HWY_RESTRICT common = envelope_;
    const Envelope envelope = forms_[0].envelope;
    const bool of_root = envelope == Envelope::kExponential || envelope == Envelope::kEdge;
    const Number* HWY_RESTRICT x = of_root ? roots() : squares_;
    switch (envelope) {
      case Envelope::kNone:
        break;
      case Envelope::kLogarithm:
        return logarithms(x, common, count);
      case Envelope::kGaussian:
      case Envelope::kExponential:
        for (Size e = 0; e < count; ++e) common[e] = -x[e];
        return exponentials(common, common, count);
      case Envelope::kQuadric:
        for (Size e = 0; e < count; ++e) common[e] = one + x[e];
        break;
      case Envelope::kEdge:
        for (Size e = 0; e < count; ++e) common[e] = one - x[e];
    }
  }

  const Number* roots() {
    if (!std::exchange(has_roots_, true)) {
      for (Size e = 0, count = count_; e < count; ++e) roots_[e] = root_of(squares_[e]);
    }
    return roots_;
  }

  /// `D^j phi`, evaluated when it is first asked for.
  const Number* part(int j) {
    Number* values = parts_ + j * kRadialPacks;
    if ((known_parts_ >> j & 1U) == 0) evaluate_form(forms_[j], values);
    known_parts_ |= std::uint64_t{1} << j;
    return values;
  }

  /// `out = x c`, also in place. Most constants are powers of two, whose products are cheap.
  void times_constant(const Number* x, const Words& c, Number* out) const {
    const Number factor = broadcast<W>(c.data());
    int exponent = 0;
    if (W > 1 && std::abs(std::frexp(c[0], &exponent)) == 0.5 && std::abs(exponent) < 32 &&
        std::all_of(c.begin() + 1, c.end(), [](double word) { return word == 0; })) {
      for (Size e = 0, count = count_; e < count; ++e) out[e] = scaled(x[e], factor.word[0]);
    } else {
      for (Size e = 0, count = count_; e < count; ++e) out[e] = x[e] * factor;
    }
  }

  void evaluate_form(const RadialForm& form, Number* HWY_RESTRICT out) {
    const Size count = count_;
    const Number* HWY_RESTRICT common = envelope_;
    bool empty = true;
    const auto multiply = [&](auto factor) HWY_ATTR {
      if (std::exchange(empty, false)) {
        for (Size e = 0; e < count; ++e) out[e] = factor(e);
      } else {
        for (Size e = 0; e < count; ++e) out[e] = out[e] * factor(e);
      }
    };
    if (form.envelope == Envelope::kLogarithm) {
      multiply([&](Size e) HWY_ATTR { return scaled(common[e], splat(0.5)); });
      times_constant(out, form.polynomial[0], out);
      const Number plain = broadcast<W>(form.plain.data());
      for (Size e = 0; e < count && form.plain[0] != 0; ++e) out[e] = out[e] + plain;
    } else if (form.envelope == Envelope::kQuadric || form.envelope == Envelope::kEdge) {
      multiply([&, halves = form.halves](Size e)
                   HWY_ATTR { return half_power_of(common[e], halves); });
    } else if (form.envelope != Envelope::kNone) {
      multiply([&](Size e) HWY_ATTR { return common[e]; });
    }
    const int odd = form.power & 1;
    if (const Number* r = odd != 0 ? roots() : nullptr) {
      multiply([&](Size e) HWY_ATTR { return r[e]; });
    }
    if (const int n = (form.power - odd) / 2; n != 0 || empty) {
      multiply([&, squares = squares_](Size e) HWY_ATTR { return power_of(squares[e], n); });
    }
    if (form.polynomial.size() > 1) {
      multiply([&, r = roots()](Size e) HWY_ATTR { return polynomial_at(form.polynomial, r[e]); });
    } else if (form.envelope != Envelope::kLogarithm) {
      times_constant(out, form.polynomial[0], out);
    }
    if (form.envelope == Envelope::kEdge) cut_at_edge(form.halves > 0, out);
  }

  HWY_INLINE static Number polynomial_at(const std::vector<Words>& descending, const Number& r) {
    Number sum = broadcast<W>(descending[0].data());
    for (auto c = descending.begin() + 1; c != descending.end(); ++c) {
      sum = multiply_add(sum, r, broadcast<W>(c->data()));
    }
    return sum;
  }

  /// A derivative that jumps at the edge is NaN wherever rounding could choose the side.
  void cut_at_edge(bool continuous, Number* out) const {
    for (Size e = 0, count = count_; e < count; ++e) {
      const Lanes inside = envelope_[e].word[0];
      out[e] = select(inside <= splat(0), widened<W>(splat(0)), out[e]);
      if (!continuous) out[e] = valid_where(Abs(inside) > splat(0x1p-40), out[e]);
    }
  }

  void take_limit(const Words& limit, Number* out) const {
    const Number at_origin = broadcast<W>(limit.data());
    for (Size e = 0, count = count_; e < count; ++e) {
      out[e] = select(is_zero(squares_[e]), at_origin, out[e]);
    }
  }

  const RadialForm* forms_;
  Size dimension_;
  Number* squares_;
  Number* roots_;
  Number* envelope_;  ///< `log r^2`, an exponential, or the base of a power.
  Number* term_;
  Number* x_;
  Number* parts_;
  Size count_ = 0;
  bool has_roots_ = false;
  std::uint64_t known_parts_ = 0;
};

}  // namespace radialis::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
