#pragma once

#include <map>

#include "radialis/cases/case.hpp"
#include "radialis/cases/detail/entries.hpp"
#include "radialis/cases/detail/expansion.hpp"
#include "radialis/cases/detail/variables.hpp"

namespace radialis::detail {

/// One that a case's text asks for.
struct TakenDerivative {
  Formula of;
  std::string along;
  Spot spot;
};

/// Gives meaning to the names in a case's formulas. It refers to the case's `table`.
class CaseScope {
 public:
  /// With the dimension 0 there are no coordinates, as while the domain is read.
  CaseScope(const CaseEntry& table, CaseVariables variables);
  CaseScope(const CaseScope&) = delete;
  CaseScope& operator=(const CaseScope&) = delete;
  ~CaseScope() = default;

  /// Gives the `name` to a function of the caller's, on a domain of these `extents`.
  void define(const std::string& name, const CaseFunction& function, const Vector<double>& extents);

  [[nodiscard]] const CaseVariables& variables() const { return variables_; }

  Formula scalar(const Syntax& syntax) { return expanded_scalar(syntax, vocabulary_); }
  /// These refuse every variable.
  Tensor constants(const Syntax& syntax);
  StatedFormula constant(const CaseEntry& entry);
  /// A function of the coordinates and `t`.
  StatedFormula field(const CaseEntry& entry, const std::string& role);

  /// Gives the reason against a variable, or an empty text.
  using Objection = std::function<std::string(const std::string& variable)>;
  /// Refuses a variable of `f`, which the `syntax` stands for, at the name that brings it in.
  void object(const Syntax& syntax, const Formula& f, const Objection& objection);

  /// The names of the definitions that were needed so far.
  [[nodiscard]] std::set<std::string> used() const;
  /// Finds the faults of all other parameters, and warns of those that are not `used_elsewhere`.
  void check_unused(const std::set<std::string>& used_elsewhere);

  [[nodiscard]] const std::vector<TakenDerivative>& derivatives() const { return derivatives_; }

 private:
  Tensor value_of(const Syntax& name);
  std::optional<Tensor> built_in(const std::string& name);
  Tensor defined(const CaseEntry& entry, const Spot& use);
  void note_derivative(const Formula& f, const std::string& along, const Spot& spot);
  Formula differentiated(const Formula& f, const std::string& along, const Spot& spot);
  [[noreturn]] void refuse_unknown(const Syntax& name) const;
  Spot source_of(const Syntax& syntax, const std::string& variable);

  CaseVariables variables_;
  Vocabulary vocabulary_;
  /// The parameters, and `exact`, `initial` and `end_time`.
  std::map<std::string, const CaseEntry*> definitions_;
  std::map<const CaseEntry*, Tensor> values_;
  std::map<std::string, Formula> functions_;
  /// The definitions that are being expanded, each within the last, and how deep they nest in all.
  std::vector<std::string> pending_;
  int nesting_ = 0;
  std::vector<TakenDerivative> derivatives_;
};

}  // namespace radialis::detail
