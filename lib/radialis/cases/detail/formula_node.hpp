#pragma once

#include <concepts>
#include <optional>
#include <span>
#include <unordered_map>
#include <vector>

#include "radialis/cases/formula.hpp"

namespace radialis::detail {

// clang-format off
/// A comparison is 1 or 0.
enum class Operation {
  kNumber, kVariable, kPi,
  kNegate, kAdd, kSubtract, kMultiply, kDivide, kPower,
  kLess, kLessOrEqual, kEqual, kUnequal,
  kIf, kMin, kMax, kAbs, kSign, kFloor, kSqrt, kCbrt, kExp, kLog,
  kSin, kCos, kTan, kAsin, kAcos, kAtan, kAtan2,
  kSinh, kCosh, kTanh, kAsinh, kAcosh, kAtanh,
  kErf, kErfc, kBesselJ,
  kCall,
};
// clang-format on

/// An operation that is written as a call.
struct NamedOperation {
  std::string_view name;
  Operation operation;
  int arity;
};

std::span<const NamedOperation> named_operations();

class ForeignFunction;

struct FormulaNode {
  Operation operation;
  std::vector<Formula> operands;
  Rational number;
  std::string name;
  std::shared_ptr<const ForeignFunction> callee;  ///< Of a `kCall`.
  int depth = 1;
};

/// The operation on these operands, simplified.
Formula applied(Operation operation, std::vector<Formula> operands);

Formula called(const std::string& name, std::shared_ptr<const ForeignFunction> callee,
               std::vector<Formula> operands);

/// What `f` does, on other operands.
Formula reapplied(const Formula& f, std::vector<Formula> operands);

/// Its value, if it is a plain number.
std::optional<Rational> number_of(const Formula& f);

/// The distinct parts of the formulas, each after its operands.
std::vector<Formula> parts_of(std::span<const Formula> formulas);

/// Calls `combine(part, results of its operands)` once for each part, and returns the last result.
template <std::movable Result, std::invocable<const Formula&, std::vector<Result>> Combine>
Result folded(const Formula& f, Combine combine) {
  std::unordered_map<const FormulaNode*, Result> results;
  for (const Formula& part : parts_of({&f, 1})) {
    std::vector<Result> operands;
    for (const Formula& operand : part->operands) {
      operands.push_back(results.at(operand.operator->()));
    }
    results.emplace(part.operator->(), combine(part, std::move(operands)));
  }
  return results.at(f.operator->());
}

/// Whether it is written as `c_0 + sum c_k v_k`, where no `c_k` has any of the variables `v_k`.
bool is_affine(const Formula& f, const std::set<std::string>& variables);

}  // namespace radialis::detail
