// Holds a case's exact solution against its equation and its data.

#include "radialis/cases/detail/case_samples.hpp"
#include "radialis/cases/detail/formula_node.hpp"
#include "radialis/numeric/instantiate.hpp"

namespace radialis::detail {

/// The largest amount by which a formula misses 0, beside the largest size of its terms.
template <Real T>
class Miss {
 public:
  /// From a row of residuals and one of sizes. Where a derivative does not exist, nothing counts.
  void include(const Matrix<T>& values, const PointSet<T>& points, const T& t) {
    for (Index i = 0; i < points.size(); ++i) {
      if (!isfinite(values(0, i)) || !isfinite(values(1, i))) continue;
      size = std::max<T>(size, values(1, i));
      if (abs(values(0, i)) <= amount_) continue;
      amount_ = abs(values(0, i));
      place_ =
          describe_point<T>(points[i]) + (t > 0 ? fmt::format(", t = {:.3g}", to_double(t)) : "");
    }
  }

  /// Constants that were typed with seven digits pass.
  void warn_if_large(const Spot& spot, std::string_view missed, std::string_view advice) const {
    if (1'000'000 * amount_ <= size) return;
    warn(spot.describe(fmt::format(
        "the exact solution does not {}: at {} it is off by {:.2g}, beside terms of {:.2g}. {}",
        missed, place_, to_double(amount_), to_double(size), advice)));
  }

  T size = 0;

 private:
  T amount_ = 0;
  std::string place_;
};

/// `residual` for the exact solution, and the sum of the moduli of its terms in `u`.
inline std::vector<Formula> residual_and_size(const CaseData& data, const Formula& residual) {
  Formula size;
  for (const std::string& name : residual.variables()) {
    if (!is_of_unknown(name)) continue;
    size = size + applied(Operation::kAbs, {residual.derivative(name) * Formula::variable(name)});
  }
  return {data.variables.applied_to(residual, data.exact->formula),
          data.variables.applied_to(size, data.exact->formula)};
}

template <Real T>
void check_exact_conditions(const CaseData& data, const CaseSamples<T>& samples,
                            const BoundarySample<T>& part, const T& value, const T& slope) {
  const CaseCondition* condition = data.condition_on(part.label);
  if (!condition) return;
  const Formula& residual = condition->residual.formula;
  const auto field = [&](const std::vector<Formula>& formulas) {
    return FormulaField<T>(data.variables, *data.exact, formulas, data.variables.normals);
  };
  const FormulaField<T> missed = field(residual_and_size(data, condition->as_written));
  // A term that vanishes on the boundary is judged by its size inside.
  const FormulaField<T> factors =
      field({data.variables.applied_to(residual.derivative("u"), data.exact->formula),
             data.variables.applied_to(residual.derivative("u_n"), data.exact->formula)});
  Miss<T> miss;
  for (const T& t : samples.times) {
    std::vector<int> read(part.points.size());
    std::iota(read.begin(), read.end(), 0);
    if (data.equation.transport && data.equation.space_order < 2)
      read = entering(data, samples, part, t);
    const PointSet<T> points = part.points.subset(read);
    const Matrix<T> normals = part.normals(Eigen::all, read);
    Matrix<T> values = missed.unchecked_on(points, t, normals);
    const Matrix<T> weights = factors.unchecked_on(points, t, normals).cwiseAbs();
    values.row(1) += value * weights.row(0) + slope * weights.row(1);
    miss.include(values, points, t);
  }
  miss.warn_if_large(condition->residual.spot,
                     fmt::format("meet the condition on '{}'", part.label),
                     "The errors are then not those of the method");
}

template <Real T>
void check_exact_solution(const CaseData& data, const Domain<T>& domain,
                          const CaseSamples<T>& samples) {
  const CaseVariables& variables = data.variables;
  const StatedFormula& exact = *data.exact;
  const auto miss_of = [&](const std::vector<Formula>& pair, const std::vector<T>& times) {
    const FormulaField<T> field(variables, exact, pair);
    Miss<T> miss;
    for (const T& t : times) miss.include(field.unchecked_on(samples.inner, t), samples.inner, t);
    return miss;
  };
  const auto modulus = [](const Formula& f) { return applied(Operation::kAbs, {f}); };
  Formula gradient;
  for (const std::string& x : variables.coordinates) {
    gradient = gradient + modulus(exact.formula.derivative(x));
  }
  const T value = miss_of({0, modulus(exact.formula)}, samples.times).size;
  const T slope = miss_of({0, gradient}, samples.times).size;

  const Formula rate = exact.formula.derivative("t");
  for (const auto& [given, own] :
       {std::pair{data.initial, exact.formula}, {data.initial_rate, rate}}) {
    if (!given || data.equation.time_order == 0) continue;
    Miss<T> miss = miss_of({given->formula - own, modulus(own)}, {T(0)});
    miss.size = std::max(miss.size, miss_of({0, modulus(own)}, samples.times).size);
    miss.warn_if_large(given->spot, "have " + given->role, "Leave the key out, to take its own");
  }
  const Box<T>& box = domain.bounding_box();
  for (int axis = 0; axis < variables.dimension(); ++axis) {
    if (domain.periods()[axis] == 0) continue;
    const auto at = [&](const T& end) {
      return exact.formula.with(variables.coordinates[axis], Formula(to_rational(end)));
    };
    Miss<T> miss = miss_of({at(box.upper[axis]) - at(box.lower[axis]), 0}, samples.times);
    miss.size = value;
    miss.warn_if_large(exact.spot, "have the period of " + variables.coordinates[axis],
                       "The errors are then not those of the method");
  }
  if (data.manufactured) return;
  // Where all terms vanish, as those of a linear function may, they are judged by the size of `u`.
  std::vector<Formula> terms = residual_and_size(data, data.equation.residual.formula);
  for (const std::string& name : data.equation.unknowns) {
    const int order = total_degree(variables.orders_of(name)->space);
    const T size = value / integer_power<T>(max_norm(box.upper - box.lower), order) / 10'000;
    const Formula factor =
        variables.applied_to(data.equation.residual.formula.derivative(name), exact.formula);
    terms[1] = terms[1] + Formula(to_rational(size)) * modulus(factor);
  }
  miss_of(terms, samples.times)
      .warn_if_large(exact.spot, "solve the equation",
                     "Correct one of them, or set manufactured = true");
  for (const BoundarySample<T>& part : samples.boundary) {
    check_exact_conditions(data, samples, part, value, slope);
  }
}

RADIALIS_INSTANTIATE_FUNCTION(check_exact_solution)

}  // namespace radialis::detail
