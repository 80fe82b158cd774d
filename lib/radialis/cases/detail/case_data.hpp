#pragma once

#include "radialis/cases/case.hpp"
#include "radialis/cases/detail/equations.hpp"
#include "radialis/cases/detail/shapes.hpp"

namespace radialis::detail {

/// The version of the format that this release reads, with all before it.
inline constexpr int kCaseFormat = 1;

/// All that a case file says, in no particular precision.
struct CaseData {
  /// Of the key's value, or the start of the file if it has none.
  [[nodiscard]] Spot spot_of(std::string_view key) const;
  /// That of the label, or else that of `all`, or null.
  [[nodiscard]] const CaseCondition* condition_on(const std::string& label) const;
  /// Whether the equation and the conditions all are.
  [[nodiscard]] bool is_linear() const;
  /// Whether any constant may be added to a solution.
  [[nodiscard]] bool has_free_constant() const;
  /// Whether a tolerance is met by placing nodes where the error arises, and not by refining
  /// evenly.
  [[nodiscard]] bool grades_nodes() const;
  /// A text that changes with the equation, the domain or a condition, but not with their spacing.
  [[nodiscard]] std::string identity() const;

  std::string bytes;
  CaseEntry table;
  CaseShape shape;
  CaseVariables variables;
  std::string title;
  CaseEquation equation;
  std::map<std::string, CaseCondition> conditions;
  std::vector<TakenDerivative> derivatives;

  /// At `t = 0`. For Newton's method, the guess.
  std::optional<StatedFormula> initial;
  std::optional<StatedFormula> initial_rate;
  std::optional<StatedFormula> exact;
  /// At the end, from `final` or else from `exact`.
  std::optional<StatedFormula> expected;
  bool manufactured = false;
  /// Whether a formula has it, so that a longer run is another problem.
  bool uses_end_time = false;

  // Constants.
  std::optional<StatedFormula> end_time;
  std::optional<StatedFormula> tolerance;
  std::optional<StatedFormula> mean;
  std::optional<StatedFormula> shift;
  /// The coordinates of each.
  std::vector<std::pair<std::vector<Formula>, Spot>> probes;

  int eigenvalues = 1;
  bool limiter = false;
  bool conserve = false;
  bool adapt = false;
  bool estimate = true;
  std::vector<CaseRun> runs;
};

/// Finds the faults that need no arithmetic. It opens no file.
CaseData read_case(const std::string& bytes, const std::filesystem::path& path,
                   const std::vector<std::string>& settings, const CaseFunctions& functions = {});

}  // namespace radialis::detail
