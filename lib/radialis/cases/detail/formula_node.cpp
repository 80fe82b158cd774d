// Makes the nodes of formulas: each distinct one once, and simplified.

#include "radialis/cases/detail/formula_node.hpp"

#include <array>
#include <map>
#include <mutex>
#include <unordered_set>

#include "radialis/numeric/error.hpp"

namespace radialis {
namespace detail {
namespace {

using NodeKey = std::tuple<Operation, std::vector<const FormulaNode*>, Rational, std::string,
                           const ForeignFunction*>;

NodeKey key_of(const FormulaNode& node) {
  std::vector<const FormulaNode*> operands;
  operands.reserve(node.operands.size());
  for (const Formula& operand : node.operands) operands.push_back(operand.operator->());
  return {node.operation, std::move(operands), node.number, node.name, node.callee.get()};
}

struct LivingNodes {
  std::mutex lock;
  std::map<NodeKey, std::weak_ptr<const FormulaNode>> nodes;
};

/// The one node that equals this.
Formula interned(FormulaNode node) {
  // Each node shares the table, which thus outlives formulas in static storage.
  static const auto living = std::make_shared<LivingNodes>();
  for (const Formula& operand : node.operands)
    node.depth = std::max(node.depth, operand->depth + 1);
  require(node.depth <= kMostFormulaDepth,
          "with its parameters and derivatives, the formula chains more than {} operations",
          kMostFormulaDepth);
  const std::lock_guard guard(living->lock);
  std::weak_ptr<const FormulaNode>& entry = living->nodes[key_of(node)];
  if (auto found = entry.lock()) return Formula(std::move(found));
  const auto forget = [table = living](const FormulaNode* dying) {
    const std::unique_ptr<const FormulaNode> owner(dying);  // Its operands die after the unlocking.
    const std::lock_guard locked(table->lock);
    const auto found = table->nodes.find(key_of(*dying));
    if (found != table->nodes.end() && found->second.expired()) table->nodes.erase(found);
  };
  const std::shared_ptr<const FormulaNode> made(new FormulaNode(std::move(node)), forget);
  entry = made;
  return Formula(made);
}

std::size_t bits_of(const Rational& x) {
  const auto* q = x.backend().data();
  return mpz_sizeinbase(mpq_numref(q), 2) + mpz_sizeinbase(mpq_denref(q), 2);
}

/// The result, where that is rational and of moderate length.
std::optional<Rational> computed(Operation operation, const Rational& a, const Rational& b) {
  using enum Operation;
  constexpr int kMostBits = 4096;
  if (bits_of(a) + bits_of(b) > kMostBits) return std::nullopt;
  if (operation == kAdd) return a + b;
  if (operation == kSubtract) return a - b;
  if (operation == kMultiply) return a * b;
  if (operation == kDivide && b != 0) return a / b;
  if (operation == kLess) return Rational(a < b ? 1 : 0);
  if (operation == kLessOrEqual) return Rational(a <= b ? 1 : 0);
  if (operation == kEqual) return Rational(a == b ? 1 : 0);
  if (operation == kUnequal) return Rational(a != b ? 1 : 0);
  if (operation != kPower || !is_integer(b) || abs(b) * bits_of(a) > kMostBits ||
      (a == 0 && b < 0)) {
    return std::nullopt;
  }
  Rational power = 1;
  for (Rational k = abs(b); k > 0; k -= 1) power *= a;
  return b < 0 ? 1 / power : power;
}

bool is_number(const Formula& f, int value) {
  return f->operation == Operation::kNumber && f->number == value;
}

bool has_sign(const Formula& f) {
  return f->operation == Operation::kNegate || f->number < 0;
}

std::optional<Formula> simpler_binary(Operation operation, const Formula& a, const Formula& b) {
  using enum Operation;
  if (a->operation == kNumber && b->operation == kNumber) {
    if (const auto result = computed(operation, a->number, b->number)) return Formula(*result);
  }
  switch (operation) {
    case kAdd:
      if (is_number(a, 0)) return b;
      if (is_number(b, 0)) return a;
      if (b->operation == kNegate) return a - b->operands[0];
      if (a->operation == kNegate) return b - a->operands[0];
      break;
    case kSubtract:
      if (a == b) return 0;
      if (is_number(a, 0)) return -b;
      if (is_number(b, 0)) return a;
      if (b->operation == kNegate) return a + b->operands[0];
      break;
    case kMultiply:
      if (is_number(a, 0) || is_number(b, 0)) return 0;
      if (is_number(a, 1)) return b;
      if (is_number(a, -1)) return -b;
      [[fallthrough]];
    case kDivide:
      if (is_number(a, 0) && !is_number(b, 0)) return 0;
      if (is_number(b, 1)) return a;
      if (is_number(b, -1)) return -a;
      // Signs move outwards, where they can cancel.
      if (has_sign(a)) return -applied(operation, {-a, b});
      if (has_sign(b)) return -applied(operation, {a, -b});
      break;
    case kPower:
      if (is_number(b, 0)) return 1;
      if (is_number(b, 1)) return a;
      break;
    default:
      break;
  }
  return std::nullopt;
}

std::optional<Formula> simpler(Operation operation, const std::vector<Formula>& x) {
  using enum Operation;
  if (x.size() == 2) return simpler_binary(operation, x[0], x[1]);
  if (operation == kNegate && x[0]->operation == kNumber) return Formula(-x[0]->number);
  if (operation == kNegate && x[0]->operation == kNegate) return x[0]->operands[0];
  if (operation == kIf && x[0]->operation == kNumber) return x[x[0]->number != 0 ? 1 : 2];
  if (operation == kIf && x[1] == x[2]) return x[1];
  return std::nullopt;
}

}  // namespace

std::span<const NamedOperation> named_operations() {
  using enum Operation;
  static constexpr auto kNamed = std::to_array<NamedOperation>(
      {{"if", kIf, 3},       {"min", kMin, 2},         {"max", kMax, 2},     {"abs", kAbs, 1},
       {"sign", kSign, 1},   {"floor", kFloor, 1},     {"sqrt", kSqrt, 1},   {"cbrt", kCbrt, 1},
       {"exp", kExp, 1},     {"log", kLog, 1},         {"sin", kSin, 1},     {"cos", kCos, 1},
       {"tan", kTan, 1},     {"asin", kAsin, 1},       {"acos", kAcos, 1},   {"atan", kAtan, 1},
       {"atan2", kAtan2, 2}, {"sinh", kSinh, 1},       {"cosh", kCosh, 1},   {"tanh", kTanh, 1},
       {"asinh", kAsinh, 1}, {"acosh", kAcosh, 1},     {"atanh", kAtanh, 1}, {"erf", kErf, 1},
       {"erfc", kErfc, 1},   {"bessel_j", kBesselJ, 2}});
  return kNamed;
}

Formula applied(Operation operation, std::vector<Formula> operands) {
  if (std::optional<Formula> result = simpler(operation, operands)) return *result;
  return interned({operation, std::move(operands)});
}

Formula called(const std::string& name, std::shared_ptr<const ForeignFunction> callee,
               std::vector<Formula> operands) {
  return interned({Operation::kCall, std::move(operands), 0, name, std::move(callee)});
}

Formula reapplied(const Formula& f, std::vector<Formula> operands) {
  if (f->callee) return called(f->name, f->callee, std::move(operands));
  return operands.empty() ? f : applied(f->operation, std::move(operands));
}

std::optional<Rational> number_of(const Formula& f) {
  if (f->operation != Operation::kNumber) return std::nullopt;
  return f->number;
}

std::vector<Formula> parts_of(std::span<const Formula> formulas) {
  std::vector<Formula> parts;
  std::unordered_set<const FormulaNode*> seen;
  std::vector<std::pair<const Formula*, std::size_t>> path;  // With the next operand of each.
  const auto visit = [&](const Formula& f) {
    if (seen.insert(f.operator->()).second) path.emplace_back(&f, 0);
  };
  for (const Formula& root : formulas) {
    for (visit(root); !path.empty();) {
      const Formula& part = *path.back().first;
      if (const std::size_t next = path.back().second++; next < part->operands.size()) {
        visit(part->operands[next]);
        continue;
      }
      parts.push_back(part);
      path.pop_back();
      require(parts.size() <= kMostFormulaOperations,
              "with its parameters and derivatives, the formula has more than {} operations",
              kMostFormulaOperations);
    }
  }
  return parts;
}

bool is_affine(const Formula& f, const std::set<std::string>& variables) {
  constexpr int kNonlinear = 2;
  return folded<int>(f, [&](const Formula& part, const std::vector<int>& degrees) {
           using enum Operation;
           if (degrees.empty()) return variables.contains(part->name) ? 1 : 0;
           const int most = std::ranges::max(degrees);
           switch (part->operation) {
             case kNegate:
             case kAdd:
             case kSubtract:
               return most;
             case kMultiply:
               return std::min(degrees[0] + degrees[1], kNonlinear);
             case kDivide:
               return degrees[1] == 0 ? most : kNonlinear;
             case kIf:
               return degrees[0] == 0 ? most : kNonlinear;
             default:
               return most == 0 ? 0 : kNonlinear;
           }
         }) < kNonlinear;
}

}  // namespace detail

Formula::Formula(int number) : Formula(Rational(number)) {}

Formula::Formula(const Rational& number)
    : Formula(detail::interned({.operation = detail::Operation::kNumber, .number = number})) {}

Formula Formula::variable(const std::string& name) {
  require(!name.empty(), "a variable needs a name");
  return detail::interned({.operation = detail::Operation::kVariable, .name = name});
}

}  // namespace radialis
