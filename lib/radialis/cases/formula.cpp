// The algebra and the calculus of formulas.

#include "radialis/cases/formula.hpp"

#include "radialis/cases/detail/foreign_function.hpp"
#include "radialis/cases/detail/formula_node.hpp"

namespace radialis {
namespace {

using detail::applied;
using detail::Operation;

Formula squared(const Formula& a) {
  return applied(Operation::kPower, {a, 2});
}

/// Of `f = g(a)`, with respect to `a`.
Formula outer_derivative(const Formula& f) {
  using enum Operation;
  const Formula& a = f->operands[0];
  const auto root = [](const Formula& x) { return applied(kSqrt, {x}); };
  switch (f->operation) {
    case kNegate:
      return -1;
    case kAbs:
      return applied(kSign, {a});
    case kSqrt:
      return 1 / (2 * f);
    case kCbrt:
      return 1 / (3 * squared(f));
    case kExp:
      return f;
    case kLog:
      return 1 / a;
    case kSin:
      return applied(kCos, {a});
    case kCos:
      return -applied(kSin, {a});
    case kTan:
      return 1 + squared(f);
    case kAsin:
    case kAcos:
      return (f->operation == kAsin ? 1 : -1) / root((1 - a) * (1 + a));
    case kAtan:
      return 1 / (1 + squared(a));
    case kSinh:
      return applied(kCosh, {a});
    case kCosh:
      return applied(kSinh, {a});
    case kTanh:  // Unlike `1 / cosh^2`, it has derivatives that do not overflow.
      return 1 - squared(f);
    case kAsinh:
      return 1 / root(squared(a) + 1);
    case kAcosh:
      return 1 / root((a - 1) * (a + 1));
    case kAtanh:
      return 1 / ((1 - a) * (1 + a));
    case kErf:
    case kErfc:
      return (f->operation == kErf ? 2 : -2) / root(applied(kPi, {})) *
             applied(kExp, {-squared(a)});
    default:
      return 0;
  }
}

/// Of `f`, from the derivatives `d` of its operands.
Formula chained(const Formula& f, const std::vector<Formula>& d) {
  using enum Operation;
  if (std::ranges::all_of(d, [](const Formula& slope) { return slope == 0; })) return 0;
  if (f->callee) {
    Formula sum;
    for (std::size_t k = 0; k < d.size(); ++k) {
      sum = sum + d[k] * detail::called(fmt::format("{}_{}", f->name, k + 1),
                                        f->callee->derivative(k), f->operands);
    }
    return sum;
  }
  if (d.size() == 1) return outer_derivative(f) * d[0];
  const Formula& a = f->operands[0];
  const Formula& b = f->operands[1];
  switch (f->operation) {
    case kAdd:
      return d[0] + d[1];
    case kSubtract:
      return d[0] - d[1];
    case kMultiply:
      return d[0] * b + a * d[1];
    case kDivide:
      return (d[0] - f * d[1]) / b;
    case kPower:
      return b * applied(kPower, {a, b - 1}) * d[0] + f * applied(kLog, {a}) * d[1];
    case kIf:
      return applied(kIf, {a, d[1], d[2]});
    case kMin:
      return applied(kIf, {applied(kLess, {b, a}), d[1], d[0]});
    case kMax:
      return applied(kIf, {applied(kLess, {a, b}), d[1], d[0]});
    case kAtan2:
      return (b * d[0] - a * d[1]) / (squared(a) + squared(b));
    case kBesselJ:
      return (applied(kBesselJ, {a - 1, b}) - applied(kBesselJ, {a + 1, b})) / 2 * d[1];
    default:
      return 0;
  }
}

}  // namespace

std::set<std::string> Formula::variables() const {
  std::set<std::string> names;
  for (const Formula& part : detail::parts_of({this, 1})) {
    if (part->operation == Operation::kVariable) names.insert(part->name);
  }
  return names;
}

bool Formula::depends_on(const std::string& name) const {
  return variables().contains(name);
}

Formula Formula::derivative(const std::string& name) const {
  return total_derivative([&](const std::string& other) { return other == name ? 1 : 0; });
}

Formula Formula::total_derivative(const Rule& derivative_of) const {
  return detail::folded<Formula>(*this, [&](const Formula& part, const std::vector<Formula>& d) {
    return part->operation == Operation::kVariable ? derivative_of(part->name) : chained(part, d);
  });
}

Formula Formula::substituted(const Rule& value_of) const {
  return detail::folded<Formula>(*this, [&](const Formula& part, std::vector<Formula> operands) {
    if (part->operation == Operation::kVariable) return value_of(part->name);
    return detail::reapplied(part, std::move(operands));
  });
}

Formula Formula::with(const std::string& name, const Formula& value) const {
  return substituted(
      [&](const std::string& other) { return other == name ? value : variable(other); });
}

Formula operator+(const Formula& a, const Formula& b) {
  return applied(Operation::kAdd, {a, b});
}

Formula operator-(const Formula& a, const Formula& b) {
  return applied(Operation::kSubtract, {a, b});
}

Formula operator*(const Formula& a, const Formula& b) {
  return applied(Operation::kMultiply, {a, b});
}

Formula operator/(const Formula& a, const Formula& b) {
  return applied(Operation::kDivide, {a, b});
}

Formula operator-(const Formula& a) {
  return applied(Operation::kNegate, {a});
}

}  // namespace radialis
