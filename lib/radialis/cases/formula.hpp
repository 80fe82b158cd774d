#pragma once

#include <functional>
#include <memory>
#include <set>
#include <string>
#include <string_view>

#include "radialis/kernels/rational_polynomial.hpp"

namespace radialis {
namespace detail {
struct FormulaNode;
}

/// In a formula's text.
inline constexpr std::size_t kMostFormulaBytes = 10'000;
/// Of brackets, calls, signs and powers in that text.
inline constexpr int kMostFormulaNesting = 100;
/// Distinct operations in a formula, with its parameters written out and its derivatives taken.
inline constexpr std::size_t kMostFormulaOperations = 100'000;
/// The longest chain of those, in which each needs the result of the last.
inline constexpr int kMostFormulaDepth = 2'000;

/// An expression in named variables, whose numbers are exact. It is immutable and cheap to copy.
///
/// Equal parts are stored once, so that a derivative has at most a few times as many operations as
/// its formula. Rational arithmetic is done at once, and so are rules such as `0 a = 0` and
/// `a - a = 0`. What exceeds a limit above throws `InvalidInput`.
class Formula {
 public:
  Formula(int number = 0);  // NOLINT(google-explicit-constructor)
  explicit Formula(const Rational& number);
  static Formula variable(const std::string& name);

  /// Reads a formula such as `exp(-x^2) * if(t < 1, 1, 0)`. Any name but `pi` is a variable.
  /// Throws `InvalidInput`, with a caret under the fault.
  static Formula parse(std::string_view text);

  /// What `parse` reads back to the same formula. Throws `InvalidInput` if it would take over a
  /// megabyte, since it repeats the parts that are shared.
  [[nodiscard]] std::string text() const;

  [[nodiscard]] std::set<std::string> variables() const;
  [[nodiscard]] bool depends_on(const std::string& name) const;

  /// The partial derivative. At a jump or a kink it is that of one side, or 0.
  [[nodiscard]] Formula derivative(const std::string& name) const;

  /// Gives a formula for the name of a variable.
  using Rule = std::function<Formula(const std::string&)>;
  /// By the chain rule, from the derivative of each variable.
  [[nodiscard]] Formula total_derivative(const Rule& derivative_of) const;
  /// With every variable replaced.
  [[nodiscard]] Formula substituted(const Rule& value_of) const;
  [[nodiscard]] Formula with(const std::string& name, const Formula& value) const;

  /// Whether the two are written alike, after the rules above.
  bool operator==(const Formula& other) const { return node_ == other.node_; }

  friend Formula operator+(const Formula& a, const Formula& b);
  friend Formula operator-(const Formula& a, const Formula& b);
  friend Formula operator*(const Formula& a, const Formula& b);
  friend Formula operator/(const Formula& a, const Formula& b);
  friend Formula operator-(const Formula& a);

  explicit Formula(std::shared_ptr<const detail::FormulaNode> node) : node_(std::move(node)) {}
  [[nodiscard]] const detail::FormulaNode* operator->() const { return node_.get(); }

 private:
  std::shared_ptr<const detail::FormulaNode> node_;
};

}  // namespace radialis
