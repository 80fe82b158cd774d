#include "radialis/cases/detail/expansion.hpp"

#include <map>

#include "radialis/cases/detail/formula_node.hpp"
#include "radialis/io/text.hpp"

namespace radialis::detail {
namespace {

/// Beyond it a Bessel function would take long.
constexpr int kMostBesselOrder = 1000;

/// Functions that are written in terms of the operations.
const std::map<std::string, std::function<Formula(const Formula&)>>& derived_functions() {
  using enum Operation;
  const auto alias = [](Operation f) { return [f](const Formula& a) { return applied(f, {a}); }; };
  const auto inverse = [](Operation f) {
    return [f](const Formula& a) { return 1 / applied(f, {a}); };
  };
  const auto logarithm = [](int base) {
    return [base](const Formula& a) { return applied(kLog, {a}) / applied(kLog, {base}); };
  };
  static const std::map<std::string, std::function<Formula(const Formula&)>> functions{
      {"ln", alias(kLog)},
      {"arcsin", alias(kAsin)},
      {"arccos", alias(kAcos)},
      {"arctan", alias(kAtan)},
      {"sec", inverse(kCos)},
      {"csc", inverse(kSin)},
      {"cot", inverse(kTan)},
      {"coth", inverse(kTanh)},
      {"log2", logarithm(2)},
      {"log10", logarithm(10)},
      {"ceil", [](const Formula& a) { return -applied(kFloor, {-a}); }},
      // With `1 / cosh`, a derivative far out would be infinity times 0.
      {"sech", [](const Formula& a) {
         const Formula decay = applied(kExp, {applied(kIf, {applied(kLess, {a, 0}), a, -a})});
         return 2 * decay / (1 + decay * decay);
       }}};
  return functions;
}

std::string describe_shape(const Tensor& a) {
  if (a.shape.empty()) return "a number";
  if (a.shape.size() == 1) return fmt::format("a vector of {}", a.shape[0]);
  return fmt::format("a matrix of {} by {}", a.shape[0], a.shape[1]);
}

Formula truth_of(const Formula& a) {
  using enum Operation;
  const bool compares = a->operation >= kLess && a->operation <= kUnequal;
  return compares ? a : applied(kUnequal, {a, 0});
}

/// The sum over the last index of `a` and the only one of `b`.
Tensor contracted(const Tensor& a, const Tensor& b, const Spot& spot) {
  if (a.shape.empty() || b.shape.size() != 1 || a.shape.back() != b.shape[0]) {
    spot.refuse("{} cannot be multiplied by {}", describe_shape(a), describe_shape(b));
  }
  const std::size_t n = b.shape[0];
  Tensor sums{std::vector<Formula>(a.entries.size() / n), {a.shape.begin(), a.shape.end() - 1}};
  for (std::size_t k = 0; k < a.entries.size(); ++k) {
    sums.entries[k / n] = sums.entries[k / n] + a.entries[k] * b.entries[k % n];
  }
  return sums;
}

Tensor arithmetic(Tensor a, const Syntax& sign, Tensor b) {
  using enum Operation;
  const std::string& s = sign.text;
  const Operation operation = s == "+"   ? kAdd
                              : s == "-" ? kSubtract
                              : s == "*" ? kMultiply
                                         : kDivide;
  if (operation >= kMultiply && b.shape.empty()) {
    for (Formula& entry : a.entries) entry = applied(operation, {entry, b.entries[0]});
    return a;
  }
  if (operation == kMultiply && a.shape.empty()) {
    for (Formula& entry : b.entries) entry = a.entries[0] * entry;
    return b;
  }
  if (operation == kMultiply) return contracted(a, b, sign.spot);
  if (operation == kDivide || a.shape != b.shape) {
    sign.spot.refuse("this sign has {} on its left, but {} on its right", describe_shape(a),
                     describe_shape(b));
  }
  for (std::size_t k = 0; k < a.entries.size(); ++k) {
    a.entries[k] = applied(operation, {a.entries[k], b.entries[k]});
  }
  return a;
}

Formula compared(const Formula& a, const std::string& sign, const Formula& b) {
  using enum Operation;
  if (sign == "==" || sign == "!=") return applied(sign == "==" ? kEqual : kUnequal, {a, b});
  const Operation operation = sign.size() == 1 ? kLess : kLessOrEqual;
  return sign[0] == '<' ? applied(operation, {a, b}) : applied(operation, {b, a});
}

class Expander {
 public:
  explicit Expander(const Vocabulary& vocabulary) : vocabulary_(vocabulary) {}

  [[nodiscard]] Tensor any(const Syntax& syntax) const {
    return syntax.spot.blamed_for([&]() -> Tensor {
      using enum Syntax::Kind;
      switch (syntax.kind) {
        case kNumber:
          return {{Formula(parse_rational(syntax.text))}};
        case kName:
          return vocabulary_.value_of(syntax);
        case kCall:
          return call(syntax);
        case kList:
          return list(syntax);
        case kNegation:
          return arithmetic({{-1}}, {kSign, "*"}, any(syntax.parts[0]));
        case kPower:
          return {{applied(Operation::kPower, {scalar(syntax.parts[0]), scalar(syntax.parts[1])})}};
        case kChain:
          return chain(syntax.parts);
        default:
          syntax.spot.refuse("a text in quotes is a label, and stands only in a domain");
      }
    });
  }

  [[nodiscard]] Formula scalar(const Syntax& syntax) const {
    const Tensor value = any(syntax);
    if (value.shape.empty()) return value.entries[0];
    syntax.spot.refuse("this is {}, where a number is needed. Use dot, div or norm",
                       describe_shape(value));
  }

 private:
  [[nodiscard]] Tensor list(const Syntax& syntax) const {
    if (syntax.parts.empty()) syntax.spot.refuse("this list is empty");
    Tensor result;
    for (const Syntax& part : syntax.parts) {
      Tensor item = any(part);
      if (item.shape.size() > 1 || (!result.entries.empty() && item.shape != result.shape)) {
        part.spot.refuse("a list holds numbers, or vectors of one length");
      }
      result.shape = item.shape;
      result.entries.insert(result.entries.end(), item.entries.begin(), item.entries.end());
    }
    result.shape.insert(result.shape.begin(), syntax.parts.size());
    return result;
  }

  [[nodiscard]] Tensor chain(const std::vector<Syntax>& parts) const {
    const std::string& first = parts[1].text;
    if (first.find_first_of("+-*/") == 0) {
      Tensor result = any(parts[0]);
      for (std::size_t k = 1; k < parts.size(); k += 2) {
        result = arithmetic(std::move(result), parts[k], any(parts[k + 1]));
      }
      return result;
    }
    Formula last = scalar(parts[0]);
    Formula result = first == "and" || first == "or" ? truth_of(last) : 1;
    for (std::size_t k = 1; k < parts.size(); k += 2) {
      const Formula next = scalar(parts[k + 1]);
      // As on paper, `a < b < c` holds if both comparisons do.
      result = first == "and"  ? applied(Operation::kIf, {result, truth_of(next), 0})
               : first == "or" ? applied(Operation::kIf, {result, 1, truth_of(next)})
                               : result * compared(last, parts[k].text, next);
      last = next;
    }
    return {{result}};
  }

  static void require_arity(const Syntax& call, std::size_t arity) {
    if (call.parts.size() == arity) return;
    call.spot.refuse("{} takes {} argument{}, not {}", call.text, arity, arity == 1 ? "" : "s",
                     call.parts.size());
  }

  [[nodiscard]] Tensor gradient(const Formula& f, const Spot& spot) const {
    Tensor result{{}, {vocabulary_.coordinates.size()}};
    for (const std::string& x : vocabulary_.coordinates) {
      result.entries.push_back(vocabulary_.derivative(f, x, spot));
    }
    return result;
  }

  [[nodiscard]] Tensor divergence(const Tensor& v, const Spot& spot) const {
    const std::vector<std::string>& x = vocabulary_.coordinates;
    if (v.shape != std::vector{x.size()}) {
      spot.refuse("div takes a vector of {}, not {}", x.size(), describe_shape(v));
    }
    return {{vocabulary_.divergence(v.entries, spot)}};
  }

  /// Nothing if the call is of none of the functions on vectors, or of calculus.
  [[nodiscard]] std::optional<Tensor> calculus(const Syntax& call) const {
    const std::string& name = call.text;
    const std::vector<Syntax>& x = call.parts;
    if (name == "dot") {
      require_arity(call, 2);
      return contracted(any(x[0]), any(x[1]), call.spot);
    }
    if (name == "diff") {
      require_arity(call, 2);
      const Formula along = scalar(x[1]);
      if (along->operation != Operation::kVariable) x[1].spot.refuse("name a coordinate, or t");
      return Tensor{{vocabulary_.derivative(scalar(x[0]), along->name, call.spot)}};
    }
    if (name != "norm" && name != "grad" && name != "div" && name != "laplacian") return {};
    require_arity(call, 1);
    if (name == "norm") {
      const Tensor v = any(x[0]);
      if (v.shape.size() != 1) x[0].spot.refuse("norm takes a vector, not {}", describe_shape(v));
      return Tensor{{applied(Operation::kSqrt, contracted(v, v, call.spot).entries)}};
    }
    if (vocabulary_.coordinates.empty()) call.spot.refuse("{} needs a domain's coordinates", name);
    if (name == "grad") return gradient(scalar(x[0]), call.spot);
    return divergence(name == "div" ? any(x[0]) : gradient(scalar(x[0]), call.spot), call.spot);
  }

  [[nodiscard]] Formula operation(const Syntax& call, const NamedOperation& named) const {
    using enum Operation;
    const bool repeats = named.operation == kMin || named.operation == kMax;
    if (!repeats || call.parts.size() < 2) require_arity(call, named.arity);
    std::vector<Formula> x;
    for (const Syntax& part : call.parts) {
      if (repeats && x.size() == 2) x = {applied(named.operation, x)};
      x.push_back(scalar(part));
    }
    if (named.operation == kBesselJ &&
        abs(number_of(x[0]).value_or(kMostBesselOrder + 1)) > kMostBesselOrder) {
      call.parts[0].spot.refuse("the order must be a decimal or a fraction, of modulus up to {}",
                                kMostBesselOrder);
    }
    return applied(named.operation, x);
  }

  [[nodiscard]] Tensor call(const Syntax& call) const {
    if (std::optional<Tensor> result = calculus(call)) return *result;
    std::vector<std::string> known{"dot", "diff", "norm", "grad", "div", "laplacian"};
    for (const NamedOperation& named : named_operations()) {
      if (named.name == call.text) return {{operation(call, named)}};
      known.emplace_back(named.name);
    }
    for (const auto& [name, function] : derived_functions()) {
      known.push_back(name);
      if (name != call.text) continue;
      require_arity(call, 1);
      return {{function(scalar(call.parts[0]))}};
    }
    if (call.text == "pow") call.spot.refuse("write a power as a^b");
    if (call.text == "heaviside" || call.text == "step")
      call.spot.refuse("write a step as (x > 0)");
    if (names_a_value(call)) {
      call.spot.refuse("{0} is no function. Write it without arguments, or a product as {0}*(...)",
                       call.text);
    }
    call.spot.refuse("unknown function {}{}", quoted_excerpt(call.text),
                     suggestion(call.text, known));
  }

  [[nodiscard]] bool names_a_value(const Syntax& call) const {
    if (vocabulary_.coordinates.empty()) return false;
    try {
      vocabulary_.value_of({Syntax::Kind::kName, call.text, call.spot});
      return true;
    } catch (const PlacedFault&) {
      return false;
    }
  }

  const Vocabulary& vocabulary_;
};

}  // namespace

Tensor expanded(const Syntax& syntax, const Vocabulary& vocabulary) {
  return Expander(vocabulary).any(syntax);
}

Formula expanded_scalar(const Syntax& syntax, const Vocabulary& vocabulary) {
  return Expander(vocabulary).scalar(syntax);
}

}  // namespace radialis::detail
