#include "radialis/cases/compiled_formulas.hpp"
#include "radialis/cases/detail/foreign_function.hpp"
#include "radialis/cases/detail/formula_node.hpp"
#include "radialis/cases/detail/functions.hpp"
#include "radialis/numeric/instantiate.hpp"
#include "radialis/numeric/threads.hpp"

namespace radialis {
namespace detail {

/// On the first `count` of so many `lanes`.
template <Real T>
void execute_call(const ForeignCall& call, const T* registers, Index lanes, Index count, T* out) {
  if constexpr (std::same_as<T, double>) {
    Matrix<double> operands(count, call.registers.size());
    for (Index k = 0; k < operands.cols(); ++k) {
      std::copy_n(registers + lanes * call.registers[k], count, &operands(0, k));
    }
    std::ranges::copy((*call.callee)(operands), out);
  }
}

/// Runs the instructions on `Lanes` points, of which `count` matter. A register holds a number for
/// each, one after another. A power whose `c` is not 0 has that whole exponent.
template <int Lanes, Real T>
void execute(std::span<const Instruction> instructions, T* registers,
             std::span<const ForeignCall> calls, Index count = 1) {
  using enum Operation;
  for (const Instruction& step : instructions) {
    T* const out = registers + Lanes * step.result;
    const T* const a = registers + Lanes * step.a;
    const T* const b = registers + Lanes * step.b;
    const auto each = [&](auto f) {
      for (int k = 0; k < Lanes; ++k) out[k] = f(k);
    };
    switch (step.operation) {
      case kAdd:
        each([&](int k) -> T { return a[k] + b[k]; });
        break;
      case kSubtract:
        each([&](int k) -> T { return a[k] - b[k]; });
        break;
      case kMultiply:
        each([&](int k) -> T { return a[k] * b[k]; });
        break;
      case kDivide:
        each([&](int k) -> T { return a[k] / b[k]; });
        break;
      case kNegate:
        each([&](int k) -> T { return -a[k]; });
        break;
      case kPower:
        each([&](int k) -> T {
          if (isnan(a[k]) || isnan(b[k])) return not_a_number<T>();  // `pow` would make 1 of some.
          return step.c != 0 ? integer_power(a[k], step.c) : pow(a[k], b[k]);
        });
        break;
      case kIf:
        each([&, c = registers + Lanes * step.c](int k) -> T {
          return isnan(a[k]) ? a[k] : a[k] != 0 ? b[k] : c[k];
        });
        break;
      case kCall:
        execute_call(calls[step.a], registers, Lanes, count, out);
        break;
      default:
        each([&](int k) -> T { return function_value(step.operation, a[k], b[k]); });
    }
  }
}

/// That of `part`, for the `registers` of its operands.
inline Instruction instruction_for(const Formula& part, int result, std::array<int, 3> registers) {
  // Repeated squaring loses a bit per doubling of the exponent.
  constexpr int kMostSquared = 16;
  const auto [a, b, c] = registers;
  if (part->operation != Operation::kPower) return {part->operation, result, a, b, c};
  const std::optional<Rational> n = number_of(part->operands[1]);
  if (n == 2) return {Operation::kMultiply, result, a, a};
  const bool small = n && is_integer(*n) && abs(*n) <= kMostSquared;
  return {Operation::kPower, result, a, b, small ? n->convert_to<int>() : 0};
}

}  // namespace detail

template <Real T>
CompiledFormulas<T>::CompiledFormulas(const std::vector<Formula>& formulas,
                                      const std::vector<std::string>& inputs, int rarely_changed)
    : input_count_(inputs.size()), registers_(inputs.size(), T(0)) {
  using enum detail::Operation;
  enum Stage { kConstant, kRare, kFrequent };
  require(rarely_changed >= 0 && rarely_changed <= std::ssize(inputs),
          "{} of {} inputs cannot be rarely changed", rarely_changed, inputs.size());
  settled_.assign(rarely_changed, detail::not_a_number<T>());
  std::vector<Stage> stages(inputs.size(), kFrequent);
  std::fill(stages.end() - rarely_changed, stages.end(), kRare);
  std::unordered_map<const detail::FormulaNode*, int> places;
  for (const Formula& part : detail::parts_of(formulas)) {
    if (part->operation == kVariable) {
      const auto found = std::ranges::find(inputs, part->name);
      require(found != inputs.end(), "the variable '{}' is not among the inputs", part->name);
      places[part.operator->()] = static_cast<int>(found - inputs.begin());
      continue;
    }
    const int place = places[part.operator->()] = static_cast<int>(registers_.size());
    registers_.push_back(part->operation == kPi ? pi<T>() : to_real<T>(part->number));
    stages.push_back(kConstant);
    if (part->operands.empty()) continue;
    std::vector<int> operands(part->operands.size());
    for (std::size_t k = 0; k < part->operands.size(); ++k) {
      operands[k] = places.at(part->operands[k].operator->());
      stages[place] = std::max(stages[place], stages[operands[k]]);
    }
    if (part->callee) {
      require(std::same_as<T, double>,
              "{} works in double precision alone: give a formula in its place", part->name);
      calls_.push_back({part->callee, std::exchange(operands, {static_cast<int>(calls_.size())})});
    }
    operands.resize(3);
    const detail::Instruction step =
        detail::instruction_for(part, place, {operands[0], operands[1], operands[2]});
    if (stages[place] == kConstant) {
      detail::execute<1>({&step, 1}, registers_.data(), calls_);
    } else {
      (stages[place] == kRare ? rare_ : frequent_).push_back(step);
    }
  }
  for (const Formula& f : formulas) results_.push_back(places.at(f.operator->()));
}

template <Real T>
void CompiledFormulas<T>::run() {
  const std::span<const T> current = inputs().last(settled_.size());
  if (!std::ranges::equal(current, settled_)) {
    std::ranges::copy(current, settled_.begin());
    detail::execute<1>(rare_, registers_.data(), calls_);
  }
  detail::execute<1>(frequent_, registers_.data(), calls_);
}

template <Real T>
template <int Lanes>
void CompiledFormulas<T>::evaluate(const Matrix<T>& inputs, Index begin, Index end,
                                   Matrix<T>& values) const {
  Matrix<T> lanes(Lanes, registers_.size());
  for (Index r = 0; r < lanes.cols(); ++r) lanes.col(r).setConstant(registers_[r]);
  for (Index first = begin; first < end; first += Lanes) {
    const Index count = std::min<Index>(Lanes, end - first);
    for (Index k = 0; k < count; ++k) {
      for (Index r = 0; r < inputs.rows(); ++r) lanes(k, r) = inputs(r, first + k);
    }
    detail::execute<Lanes>(rare_, lanes.data(), calls_, count);
    detail::execute<Lanes>(frequent_, lanes.data(), calls_, count);
    for (Index k = 0; k < count; ++k) {
      for (Index r = 0; r < values.rows(); ++r) values(r, first + k) = lanes(k, results_[r]);
    }
  }
}

template <Real T>
Matrix<T> CompiledFormulas<T>::operator()(const Matrix<T>& inputs) const {
  require(inputs.rows() == static_cast<Index>(input_count_), "the formulas take {} inputs, not {}",
          input_count_, inputs.rows());
  // Lanes share the cost of decoding, which only the machine's own numbers notice.
  constexpr int kLanes = std::floating_point<T> ? 16 : 1;
  Matrix<T> values(results_.size(), inputs.cols());
  if (calls_.empty()) {
    parallel_for(inputs.cols(), 64 * kLanes,
                 [&](Index begin, Index end) { evaluate<kLanes>(inputs, begin, end, values); });
  } else if constexpr (std::same_as<T, double>) {
    evaluate<64 * kLanes>(inputs, 0, inputs.cols(), values);  // Few calls, on this thread.
  }
  return values;
}

RADIALIS_INSTANTIATE_CLASS(CompiledFormulas)

}  // namespace radialis
