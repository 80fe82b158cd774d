#pragma once

#include "radialis/cases/compiled_formulas.hpp"
#include "radialis/cases/detail/scope.hpp"
#include "radialis/geometry/point_set.hpp"

namespace radialis::detail {

/// Formulas of a case as functions of the place, the time and some extra variables. Its copies
/// share their registers, so all belong to one thread.
template <Real T>
class FormulaField {
 public:
  /// A value that is not finite is blamed on the `origin`.
  FormulaField(const CaseVariables& variables, const StatedFormula& origin,
               const std::vector<Formula>& formulas, const std::vector<std::string>& extras = {});
  FormulaField(const CaseVariables& variables, const StatedFormula& stated)
      : FormulaField(variables, stated, {stated.formula}) {}

  /// The results hold until the next call, and may be infinite or NaN.
  const CompiledFormulas<T>& unchecked(const Point<T>& x, const T& t,
                                       std::span<const T> extras = {}) const;
  /// Describes the last point where a result was not finite. Empty if there was none.
  [[nodiscard]] std::string last_fault() const;

  // These throw `PlacedFault` unless all results are finite.
  T operator()(const Point<T>& x, const T& t, std::span<const T> extras = {}) const;
  [[nodiscard]] Vector<T> all(const Point<T>& x, const T& t) const;
  /// A row per formula. `extras` has a row per extra variable. Both have a column per point.
  [[nodiscard]] Matrix<T> on(const PointSet<T>& points, const T& t,
                             const Matrix<T>& extras = {}) const;

  [[nodiscard]] Matrix<T> unchecked_on(const PointSet<T>& points, const T& t,
                                       const Matrix<T>& extras = {}) const;

 private:
  struct State {
    CompiledFormulas<T> compiled;
    StatedFormula origin;
    /// The coordinates, the extras, and `t`.
    std::vector<std::string> inputs;
    std::set<std::string> used;
    std::size_t count;
    /// Those that are parts of the formulas.
    std::vector<StatedFormula> parameters;
    bool finite = true;
    std::vector<T> faulty_inputs;
  };

  Index dimension_;
  std::shared_ptr<State> state_;
};

/// Of formulas without variables. Throws `PlacedFault` unless all are finite.
template <Real T>
Vector<T> constant_values(const std::vector<Formula>& formulas, const Spot& spot);

template <Real T>
T constant_value(const StatedFormula& stated) {
  return constant_values<T>({stated.formula}, stated.spot)[0];
}

}  // namespace radialis::detail
