#include "radialis/cases/case_geometry.hpp"
#include "radialis/cases/detail/case_checks.hpp"
#include "radialis/cases/detail/case_methods.hpp"
#include "radialis/cases/detail/case_samples.hpp"
#include "radialis/cases/detail/condition_direction.hpp"
#include "radialis/cases/detail/jumps.hpp"
#include "radialis/geometry/sphere.hpp"
#include "radialis/numeric/detail/operator_parts.hpp"
#include "radialis/numeric/instantiate.hpp"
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
    // A linear one is finite if its coefficients are, whatever `u` is.
    std::vector<Formula> parts{rate};
    for (std::size_t k = 0; k < extras.size() && equation_.is_linear; ++k) {
      parts.push_back(rate.derivative(extras[k]));
      parts[0] = parts[0].with(extras[k], 0);
    }
    const FormulaField<T> whole(variables_, equation_.residual, parts, extras);
    const FormulaField<T> principal(variables_, equation_.residual,
                                    principal_part(rate, variables_), extras);
    for (const T& t : samples_.times) {
      static_cast<void>(whole.on(points, t, values));
      if (equation_.space_order == 2)
        check_type(principal.unchecked_on(points, t, values), points, t);
      if (!equation_.is_linear) break;
    }
  }

  /// The mass that `conserve` restores is right only if the flow keeps volumes.
  void check_conservation(const T& end_time) const {
    if (!data_.conserve || !equation_.transport) return;
    const FormulaField<T> divergence(variables_, equation_.residual,
                                     {variables_.divergence(equation_.transport->velocity)});
    constexpr int kNegligible = 10'000;
    for (const T& t : samples_.times) {
      const Matrix<T> values = divergence.unchecked_on(samples_.inner, t);
      for (Index i = 0; i < values.cols(); ++i) {
        if (!isfinite(values(0, i)) || kNegligible * abs(values(0, i)) * end_time <= 1) continue;
        data_.spot_of("conserve")
            .refuse("conserve needs a flow without divergence, but at {} this one has {:.3g}",
                    describe_point<T>(samples_.inner[i]), to_double(values(0, i)));
      }
    }
  }

  void check_boundary(const BoundarySample<T>& part) const {
    const CaseCondition* condition = data_.condition_on(part.label);
    if (!condition && equation_.space_order == 2) {
      refuse_missing(part.label, "");
    }
    if (equation_.transport && equation_.space_order == 1) refuse_two_ways_for_lines(part);
    if (!condition && !equation_.transport && equation_.space_order == 1) {
      const std::vector<int> inflow = entering(data_, samples_, part, T(0));
      if (!inflow.empty()) {
        refuse_missing(part.label, ", though the characteristics enter there, at " +
                                       describe_point<T>(part.points[inflow[0]]));
      }
    }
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
      const Matrix<T> values =
          parts.on(part.points.subset(read), t, part.normals(Eigen::all, read));
      for (Index k = 0; k < values.cols(); ++k) {
        if (values(0, k) != 0 || values(1, k) != 0) continue;
        condition->residual.spot.refuse("at {}, this condition has neither u nor u_n",
                                        describe_point<T>(part.points[read[k]]));
      }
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

  /// That method holds `u` on a label everywhere and always, or never.
  void refuse_two_ways_for_lines(const BoundarySample<T>& part) const {
    if (std::ranges::count(data_.runs, kLinesScheme, &CaseRun::method) == 0) return;
    const auto ever = [&](const BoundarySample<T>& side) {
      return std::ranges::any_of(
          samples_.times, [&](const T& t) { return !entering(data_, samples_, side, t).empty(); });
    };
    if (!ever(part) || !ever({part.label, part.points, -part.normals})) return;
    data_.spot_of("method").refuse(
        "the flow both enters and leaves through '{}', which the method lines does not support",
        part.label);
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
      OperatorParts<T> parts{Eigen::Map<const Matrix<T>>(factors.col(i).data(), d, d),
                             Vector<T>::Zero(d)};
      if (variables_.on_sphere) parts = parts.along(east_and_north<T>(points[i]).transpose());
      const Vector<T> spectrum = symmetric_eigenvalues<T>(parts.second);
      least[i] = spectrum.minCoeff();
      greatest[i] = spectrum.maxCoeff();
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

  const CaseData& data_;
  const CaseEquation& equation_;
  const CaseVariables& variables_;
  const CaseSamples<T>& samples_;
};

/// As in `u_t = u_xx + u_x / x`. The method of lines asks for the equation only inside the domain.
template <Real T>
void avoid_singular_flow(CaseData& data, const CaseSamples<T>& samples) {
  const CaseEquation& equation = data.equation;
  if (!equation.transport || equation.space_order < 2 || data.table.find("method") ||
      data.limiter || data.conserve || data.adapt) {
    return;
  }
  const FormulaField<T> velocity(data.variables, equation.residual, equation.transport->velocity);
  const auto is_regular = [&](const BoundarySample<T>& part) {
    return isfinite(max_norm(velocity.unchecked_on(part.points, samples.times.front())));
  };
  if (std::ranges::all_of(samples.boundary, is_regular)) return;
  data.equation.transport.reset();
  for (CaseRun& run : data.runs) run.method = default_method(data);
}

template <Real T>
void check_case(CaseData& data) {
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
    avoid_singular_flow(data, samples);
    for (const TakenDerivative& taken : data.derivatives)
      refuse_jump(taken, data.variables, domain, samples);
    for (auto& entry : data.conditions) orient(entry.second, data, samples);
    const CaseChecker<T> checker(data, samples);
    checker.check_equation();
    checker.check_conservation(end_time);
    for (const BoundarySample<T>& part : samples.boundary) checker.check_boundary(part);
    if (data.exact) check_exact_solution(data, domain, samples);
  });
}

RADIALIS_INSTANTIATE_FUNCTION(check_case)

}  // namespace radialis::detail
