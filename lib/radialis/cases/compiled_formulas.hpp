#pragma once

#include <span>

#include "radialis/cases/formula.hpp"
#include "radialis/numeric/matrix.hpp"

namespace radialis {
namespace detail {

enum class Operation;
class ForeignFunction;

/// Puts the result of an operation on up to three registers into another.
struct Instruction {
  Operation operation;
  int result;
  int a = 0;
  int b = 0;
  int c = 0;
};

/// What an instruction calls: its `a` is the place in a list of these.
struct ForeignCall {
  std::shared_ptr<const ForeignFunction> callee;
  std::vector<int> registers;
};

}  // namespace detail

/// Formulas as a list of instructions in `T`. What they share is computed once per point, and what
/// is constant once in all.
///
/// Outside a function's domain its value is NaN, which spreads through everything but the branch
/// that an `if` does not take. Nothing is thrown for it.
template <Real T>
class CompiledFormulas {
 public:
  /// `inputs` names the variables in the order of their values. The last `rarely_changed` of them,
  /// such as the time, tend to stay the same from call to call. Throws `InvalidInput` if a variable
  /// is missing.
  CompiledFormulas(const std::vector<Formula>& formulas, const std::vector<std::string>& inputs,
                   int rarely_changed = 0);

  /// From a row per input to a row per formula, with a column per point, on all threads.
  [[nodiscard]] Matrix<T> operator()(const Matrix<T>& inputs) const;

  /// For one point after another, from one thread: set the `inputs`, `run`, and read each `result`.
  [[nodiscard]] std::span<T> inputs() { return {registers_.data(), input_count_}; }
  void run();
  [[nodiscard]] const T& result(std::size_t k) const { return registers_[results_[k]]; }

 private:
  template <int Lanes>
  void evaluate(const Matrix<T>& inputs, Index begin, Index end, Matrix<T>& values) const;

  std::size_t input_count_;
  /// The inputs come first.
  std::vector<T> registers_;
  /// Those that depend only on the rarely changed inputs, and the others.
  std::vector<detail::Instruction> rare_;
  std::vector<detail::Instruction> frequent_;
  std::vector<detail::ForeignCall> calls_;
  std::vector<int> results_;
  /// The values of the rarely changed inputs, for which `rare_` last ran.
  std::vector<T> settled_;
};

}  // namespace radialis
