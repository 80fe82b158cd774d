#include "radialis/cases/case_geometry.hpp"
#include "radialis/cases/detail/case_checks.hpp"
#include "radialis/cases/detail/case_samples.hpp"
#include "radialis/numeric/instantiate.hpp"
#include "radialis/numeric/random.hpp"
#include "radialis/numeric/symmetric_eigen.hpp"

namespace radialis::detail {

template <Real T>
class CaseChecker {
 public:
  CaseChecker(const CaseData& data, const CaseSamples<T>& samples)
      : data_(data), equation_(data.equation), variables_(data.variables), samples_(samples) {}

  void check_equation() const {
    // With `u` in it, the equation is known only at the start.
    std::vector<std::string> extras = equation_.unknowns;
    if (equation_.time_order == 2) extras.emplace_back("u_t");
    const auto [points, values] = start_values(extras);
    const Formula rate = equation_.rate.with("lambda", 1);
    const FormulaField<T> whole(variables_, equation_.residual, {rate}, extras);
    const FormulaField<T> principal(variables_, equation_.residual,
                                    principal_part(rate, variables_), extras);
    for (const T& t : samples_.times) {
      static_cast<void>(whole.on(points, t, values));
      if (equation_.space_order == 2)
        check_type(principal.unchecked_on(points, t, values), points, t);
      if (!equation_.is_linear) break;
    }
    for (const Formula& flux : data_.piecewise_fluxes) refuse_jump(flux);
  }

  void check_boundary(const BoundarySample<T>& part) const {
    const CaseCondition* condition = data_.condition_on(part.label);
    if (!condition && equation_.space_order == 2) {
      refuse_missing(part.label, "");
    }
    if (condition && !condition->direction.empty()) require_normal(*condition, part);
    const bool advects = equation_.transport && equation_.space_order < 2;
    for (const T& t : samples_.times) {
      std::vector<int> read(part.points.size());
      std::iota(read.begin(), read.end(), 0);
      if (advects) read = entering(data_, samples_, part, t);
      if (advects && !read.empty()) {
        const std::string where = describe_point<T>(part.points[read[0]]);
        if (!condition) refuse_missing(part.label, ", though the flow enters there, at " + where);
        if (condition->beta != 0) {
          condition->residual.spot.refuse(
              "the flow enters through '{}' at {}, and without diffusion it needs u there, not u_n",
              part.label, where);
        }
      }
      if (!condition || !condition->is_linear) continue;
      const FormulaField<T> parts(variables_, condition->residual,
                                  {condition->alpha, condition->beta, condition->g},
                                  variables_.normals);
      static_cast<void>(parts.on(part.points.subset(read), t, part.normals(Eigen::all, read)));
    }
  }

 private:
  [[noreturn]] void refuse_missing(const std::string& label, const std::string& reason) const {
    const CaseEntry* table = data_.table.find("boundary");
    (table ? table->key_spot : data_.spot_of("domain"))
        .refuse(
            R"(the boundary '{0}' has no condition{1}. Under [boundary], add one such as {0} = "u = 0", or cover the rest with all)",
            label, reason);
  }

  /// The inner samples where these derivatives of the initial value are finite, and their values.
  [[nodiscard]] std::pair<PointSet<T>, Matrix<T>> start_values(
      const std::vector<std::string>& names) const {
    if (equation_.is_linear || !data_.initial) {
      return {samples_.inner, Matrix<T>::Zero(names.size(), samples_.inner.size())};
    }
    std::vector<Formula> formulas;
    formulas.reserve(names.size());
    for (const std::string& name : names) {
      formulas.push_back(
          name == "u_t" ? data_.initial_rate->formula
                        : variables_.applied_to(Formula::variable(name), data_.initial->formula));
    }
    const Matrix<T> values =
        FormulaField<T>(variables_, *data_.initial, formulas).unchecked_on(samples_.inner, 0);
    std::vector<int> finite;
    for (int i = 0; i < values.cols(); ++i) {
      if (isfinite(max_norm(values.col(i)))) finite.push_back(i);
    }
    return {samples_.inner.subset(finite), values(Eigen::all, finite)};
  }

  /// From the matrix of the second derivatives' factors at each point, a column each.
  void check_type(const Matrix<T>& factors, const PointSet<T>& points, const T& t) const {
    const int d = variables_.dimension();
    Vector<T> least = Vector<T>::Zero(points.size());
    Vector<T> greatest = least;
    bool definite = false;
    const T rounding = sqrt(epsilon<T>());
    for (Index i = 0; i < points.size(); ++i) {
      if (!isfinite(max_norm(factors.col(i)))) continue;
      const Vector<T> spectrum =
          symmetric_eigenvalues<T>(Eigen::Map<const Matrix<T>>(factors.col(i).data(), d, d));
      least[i] = spectrum[0];
      greatest[i] = spectrum[d - 1];
      definite =
          definite || spectrum.cwiseAbs().minCoeff() > 100 * epsilon<T>() * max_norm(spectrum);
    }
    if (points.size() == 0) return;
    Index worst = 0;
    const bool negative = least.minCoeff(&worst) < -rounding * max_norm(greatest);
    const std::string where = describe_point<T>(points[worst]);
    const Spot& spot = equation_.residual.spot;
    if (equation_.time_order > 0 && negative) {
      spot.refuse(
          "this equation is ill-posed: {} at {}, for t = {:.3g}. Check the sign of the "
          "second derivatives",
          equation_.time_order == 1 ? "it is backward diffusion"
                                    : "the square of its wave speed is negative",
          where, to_double(t));
    }
    // At a guess, a nonlinear equation may have any type.
    const bool fixed_type =
        std::ranges::none_of(principal_part(equation_.rate, variables_), has_unknown);
    if (equation_.time_order > 0 || !fixed_type) return;
    if (!definite || (negative && greatest.maxCoeff() > rounding * max_norm(least))) {
      spot.refuse(
          "with conditions all around, this equation is ill-posed, since it is not elliptic: "
          "near {}, its second derivatives {}. If an axis is the time, call it t",
          where, definite ? "differ in sign" : "lack a direction");
    }
  }

  /// The product rule would lose the derivative of the jump, and with it the balance of the flux.
  void refuse_jump(const Formula& flux) const {
    std::vector<std::string> inputs = variables_.coordinates;
    for (const std::string& name : flux.variables()) {
      if (!variables_.axis_of(name)) inputs.push_back(name);
    }
    const CompiledFormulas<T> f({flux}, inputs);
    const Index n = samples_.inner.size();
    const int d = variables_.dimension();
    Random random(1);
    Matrix<T> a(inputs.size(), n);
    for (Index k = 0; k < a.size(); ++k) a.data()[k] = random.uniform<T>(-2, 2);
    a.topRows(d) = samples_.inner.coordinates();
    // A jump in time alone does no harm.
    const auto time = std::ranges::find(inputs, "t") - inputs.begin();
    if (time < a.rows()) a.row(time).setConstant(samples_.times[samples_.times.size() / 2]);
    Matrix<T> b = a.rowwise().reverse();
    Matrix<T> fa = f(a);
    Matrix<T> fb = f(b);
    const Matrix<T> first = (fa - fb).cwiseAbs();
    // Bisection towards the larger change closes in on a jump, and leaves nothing of a steep slope.
    constexpr int kHalvings = 44;
    for (int k = 0; k < kHalvings; ++k) {
      const Matrix<T> middle = (a + b) / T(2);
      const Matrix<T> fm = f(middle);
      for (Index i = 0; i < n; ++i) {
        const bool left = abs(fm(i) - fa(i)) > abs(fb(i) - fm(i));
        (left ? b : a).col(i) = middle.col(i);
        (left ? fb : fa)(i) = fm(i);
      }
    }
    for (Index i = 0; i < n; ++i) {
      if (!(1000 * abs(fa(i) - fb(i)) > std::max<T>({first(i), abs(fa(i)), abs(fb(i))}))) continue;
      equation_.residual.spot.refuse(
          "this equation is not supported: it differentiates something that jumps, near {}. Smooth "
          "the jump over some ten spacings, as with tanh",
          describe_point<T>(a.col(i).head(d)));
    }
  }

  void require_normal(const CaseCondition& condition, const BoundarySample<T>& part) const {
    std::vector<std::string> extras = variables_.normals;
    extras.insert(extras.end(), {"u", "u_n"});
    Matrix<T> values = Matrix<T>::Constant(extras.size(), part.points.size(), T(3) / 7);
    values.topRows(variables_.dimension()) = part.normals;
    const Matrix<T> directions =
        FormulaField<T>(variables_, condition.residual, condition.direction, extras)
            .on(part.points, samples_.times[0], values);
    for (Index k = 0; k < directions.cols(); ++k) {
      const Point<T> c = directions.col(k);
      const Point<T> n = part.normals.col(k);
      if (max_norm(c - c.dot(n) * n) <= sqrt(epsilon<T>()) * max_norm(c)) continue;
      condition.residual.spot.refuse(
          "this condition is not supported: at {} on '{}' its derivative is not along the normal, "
          "as u_n is",
          describe_point<T>(part.points[k]), part.label);
    }
  }

  const CaseData& data_;
  const CaseEquation& equation_;
  const CaseVariables& variables_;
  const CaseSamples<T>& samples_;
};

template <Real T>
void check_case(const CaseData& data) {
  for (const auto& positive : {data.end_time, data.tolerance}) {
    if (positive && constant_value<T>(*positive) <= 0) {
      positive->spot.refuse("{} must be positive", positive->role);
    }
  }
  const Domain<T> domain = domain_of<T>(data);
  probes_of(data, domain);
  std::optional<DomainNodes<T>> nodes;
  {
    HeldWarnings of_nodes;  // The runs will give their own.
    constexpr Index kEnoughNodes = 20'000;
    std::set<std::filesystem::path> tables;
    for (const CaseRun& run : data.runs) {
      if (nodes && (run.table.empty() || !tables.insert(run.table).second)) continue;
      nodes = nodes_of(data, domain, run,
                       domain.dimension() <= 3 ? std::optional(kEnoughNodes) : std::nullopt);
    }
    of_nodes.discard();
  }
  const T end_time = data.end_time ? constant_value<T>(*data.end_time) : T(0);
  const bool starts = data.equation.time_order > 0 || !data.is_linear();
  for (const auto& [stated, t] : {std::pair{starts ? data.initial : std::nullopt, T(0)},
                                  {data.initial_rate, T(0)},
                                  {data.expected, end_time}}) {
    if (stated) static_cast<void>(FormulaField<T>(data.variables, *stated).on(nodes->points(), t));
  }
  const CaseSamples<T> samples(*nodes, end_time);
  data.equation.residual.spot.blamed_for([&] {
    const CaseChecker<T> checker(data, samples);
    checker.check_equation();
    for (const BoundarySample<T>& part : samples.boundary) checker.check_boundary(part);
    if (data.exact) check_exact_solution(data, samples);
  });
}

RADIALIS_INSTANTIATE_FUNCTION(check_case)

}  // namespace radialis::detail
