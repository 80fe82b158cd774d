#include "radialis/cases/detail/formula_node.hpp"
#include "radialis/cases/detail/jumps.hpp"
#include "radialis/geometry/detail/grading.hpp"
#include "radialis/numeric/instantiate.hpp"
#include "radialis/numeric/random.hpp"

namespace radialis::detail {

/// Formulas that jump wherever `f` may. Empty if it is continuous as it is written.
inline std::vector<Formula> signs_of_jumps(const Formula& f) {
  std::vector<Formula> signs;
  bool has_root = false;
  for (const Formula& part : parts_of({&f, 1})) {
    using enum Operation;
    const Operation o = part->operation;
    if ((o >= kLess && o <= kUnequal) || o == kSign || o == kFloor) signs.push_back(part);
    if (o == kAtan2 || o == kAbs || o == kAtan)
      signs.push_back(applied(kSign, {part->operands[0]}));
    // As in `x / sqrt(x^2)`.
    has_root = has_root || o == kSqrt || (o == kPower && !is_integer(part->operands[1]->number));
  }
  if (has_root) signs.push_back(f);
  constexpr std::size_t kMostSigns = 40;  // Each costs fifty evaluations at all samples.
  if (signs.size() > kMostSigns) signs = {f};
  return signs;
}

/// A column per segment, for each of its ends. Along one, only the variable of the derivative and
/// the unknown change.
template <Real T>
std::pair<Matrix<T>, Matrix<T>> trial_segments(const std::vector<std::string>& inputs,
                                               const std::string& along, bool any_size,
                                               const CaseSamples<T>& samples) {
  Random random(1);
  Matrix<T> a(inputs.size(), samples.inner.size());
  for (Index k = 0; k < a.size(); ++k) {
    a.data()[k] =
        ldexp(random.uniform<T>(-1, 1), any_size ? static_cast<int>(random.below(80)) - 30 : 1);
  }
  a.topRows(samples.inner.dimension()) = samples.inner.coordinates();
  Matrix<T> b = a;
  for (Index row = 0; row < a.rows(); ++row) {
    if (inputs[row] == "t") {
      for (Index i = 0; i < a.cols(); ++i) {
        b(row, i) = a(row, i) = random.uniform<T>(0, samples.times.back());
      }
    }
    if (inputs[row] == along) b.row(row) = a.row(row).reverse();
    for (Index i = 0; i < a.cols() && is_of_unknown(inputs[row]); ++i) {
      // From a large value, bisection would not come near enough to a kink at 0.
      b(row, i) *= random.uniform<T>(abs(a(row, i)) < 2 ? -1 : 0, 1);
    }
  }
  return {a, b};
}

template <Real T>
void refuse_jump(const TakenDerivative& taken, const CaseVariables& variables,
                 const Domain<T>& domain, const CaseSamples<T>& samples) {
  std::vector<std::string> inputs = variables.coordinates;
  for (const std::string& name : taken.of.variables()) {
    if (!variables.axis_of(name)) inputs.push_back(name);
  }
  for (const Formula& sign : signs_of_jumps(taken.of)) {
    const auto both = [&, f = CompiledFormulas<T>({sign, taken.of}, inputs)](Matrix<T> x) {
      for (Index i = 0; i < x.cols() && domain.is_sphere(); ++i) {
        x.col(i).head(3) = domain.wrapped(x.col(i).head(3));
      }
      return f(x);
    };
    // A threshold of `u` may have any size, but at extreme ones the formula's own rounding jumps.
    auto [a, b] = trial_segments(inputs, taken.along, sign != taken.of, samples);
    Matrix<T> fa = both(a);
    Matrix<T> fb = both(b);
    // Bisection closes in on a change of the sign. Over its last steps a jump keeps its height,
    // while a steep slope loses it and a pole gains.
    constexpr int kHalvings = 42;
    constexpr int kLastSteps = 8;
    Matrix<T> earlier;
    for (int k = kHalvings; k > 0; --k) {
      if (k == kLastSteps) earlier = fa - fb;
      const Matrix<T> middle = (a + b) / T(2);
      const Matrix<T> fm = both(middle);
      for (Index i = 0; i < a.cols(); ++i) {
        const bool left = abs(fm(0, i) - fa(0, i)) > abs(fb(0, i) - fm(0, i));
        (left ? b : a).col(i) = middle.col(i);
        (left ? fb : fa).col(i) = fm.col(i);
      }
    }
    for (Index i = 0; i < a.cols(); ++i) {
      if (fa(0, i) == fb(0, i)) continue;
      const T height = abs(fa(1, i) - fb(1, i));
      const T rounding = std::max(abs(fa(1, i)), abs(fb(1, i))) / 1'000'000'000;
      if (!(height > rounding && 100 * abs(fa(1, i) - fb(1, i) - earlier(1, i)) < height)) continue;
      const Point<T> x = domain.wrapped(a.col(i).head(variables.dimension()));
      if (!domain.contains(x) || domain.near_boundary(x, 100 * domain.resolution())) continue;
      taken.spot.refuse(
          "this is not supported: it differentiates something that jumps along {}{}, near {}. "
          "Smooth "
          "the jump over some ten spacings or steps, as with tanh",
          taken.along, has_unknown(sign) ? " or with u" : "", describe_point(x));
    }
  }
}

template <Real T>
void warn_if_steep(const TakenDerivative& taken, const CaseVariables& variables,
                   const Domain<T>& domain, const DomainNodes<T>& nodes, const T& t) {
  const std::optional<int> axis = variables.axis_of(taken.along);
  if (!axis || !has_unknown(taken.of)) return;
  const Formula f = taken.of.substituted([&](const std::string& name) {
    return name == "t" || variables.axis_of(name) ? Formula::variable(name) : Formula(3) / 7;
  });
  if (!f.depends_on(taken.along)) return;
  const FormulaField<T> field(variables, {f, taken.spot},
                              {f, variables.derivative(f, taken.along)});
  const PointSet<T> from = nodes.interior();
  const Vector<T> lengths = T(3) / 2 * local_spacings(nodes, from);
  Matrix<T> to = from.coordinates();
  to.row(*axis) += lengths.transpose();
  for (Index i = 0; i < to.cols() && domain.is_sphere(); ++i) to.col(i) = domain.wrapped(to.col(i));
  const Matrix<T> a = field.unchecked_on(from, t);
  const Matrix<T> b = field.unchecked_on(PointSet<T>(to), t);
  const T change = a.row(0).maxCoeff() - a.row(0).minCoeff();
  if (!(100 * change > max_norm(a.row(0)))) return;
  for (Index i = 0; i < from.size(); ++i) {
    // The trapezoidal rule on the derivative. For a step that is ten spacings wide it errs by 2%.
    const T miss = abs(b(0, i) - a(0, i) - lengths[i] * (a(1, i) + b(1, i)) / 2);
    if (!(10 * miss > change) || !isfinite(miss) || !domain.contains(to.col(i))) continue;
    return warn(taken.spot.describe(fmt::format(
        "near {}, what this differentiates changes faster than the nodes can follow, and the error "
        "may be far above the estimate. Use more nodes, or smooth it over some ten spacings",
        describe_point<T>(from[i]))));
  }
}

RADIALIS_INSTANTIATE_FUNCTION(warn_if_steep)
RADIALIS_INSTANTIATE_FUNCTION(refuse_jump)

}  // namespace radialis::detail
