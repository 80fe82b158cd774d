// Writes formulas as text, and reads them back.

#include <fmt/ranges.h>

#include "radialis/cases/detail/expansion.hpp"
#include "radialis/cases/detail/formula_node.hpp"
#include "radialis/cases/formula.hpp"

namespace radialis {
namespace {

/// How tightly a text holds together.
enum Binding { kComparison, kSum, kSigned, kProduct, kExponent, kAtom };

struct Spelling {
  [[nodiscard]] std::string as(int least) const {
    return binding >= least ? text : "(" + text + ")";
  }

  std::string text;
  Binding binding;
};

Spelling spelling_of(const Formula& f, const std::vector<Spelling>& x) {
  using enum detail::Operation;
  const auto infix = [&](std::string_view sign, Binding own, int left, int right) -> Spelling {
    return {fmt::format("{}{}{}", x[0].as(left), sign, x[1].as(right)), own};
  };
  switch (f->operation) {
    case kNumber: {
      std::string text = rational_text(f->number);
      const bool fraction = text.find('/') != std::string::npos;
      return {std::move(text), f->number < 0 ? kSigned : fraction ? kProduct : kAtom};
    }
    case kVariable:
      return {f->name, kAtom};
    case kPi:
      return {"pi", kAtom};
    case kNegate:
      return {"-" + x[0].as(kProduct), kSigned};
    case kAdd:
      return infix(" + ", kSum, kSum, kProduct);
    case kSubtract:
      return infix(" - ", kSum, kSum, kProduct);
    case kMultiply:
      return infix("*", kProduct, kProduct, kExponent);
    case kDivide:
      return infix("/", kProduct, kProduct, kExponent);
    case kPower:
      return infix("^", kExponent, kAtom, kAtom);
    case kLess:
      return infix(" < ", kComparison, kSum, kSum);
    case kLessOrEqual:
      return infix(" <= ", kComparison, kSum, kSum);
    case kEqual:
      return infix(" == ", kComparison, kSum, kSum);
    case kUnequal:
      return infix(" != ", kComparison, kSum, kSum);
    default:
      break;
  }
  std::vector<std::string_view> arguments;
  arguments.reserve(x.size());
  for (const Spelling& argument : x) arguments.emplace_back(argument.text);
  const auto named = detail::named_operations();
  const auto call = std::ranges::find(named, f->operation, &detail::NamedOperation::operation);
  return {fmt::format("{}({})", f->callee ? std::string_view(f->name) : call->name,
                      fmt::join(arguments, ", ")),
          kAtom};
}

}  // namespace

std::string Formula::text() const {
  constexpr std::size_t kMostBytes = 1'000'000;
  // The text of every part is kept until the end.
  std::size_t room = 100 * kMostBytes;
  const auto spell = [&](const Formula& part, const std::vector<Spelling>& operands) {
    Spelling spelling = spelling_of(part, operands);
    require(spelling.text.size() <= std::min(kMostBytes, room),
            "the formula is too long to write out");
    room -= spelling.text.size();
    return spelling;
  };
  return detail::folded<Spelling>(*this, spell).text;
}

Formula Formula::parse(std::string_view text) {
  const detail::Passage passage = detail::Passage::alone("the formula", std::string(text));
  const detail::Vocabulary any{.value_of = [](const detail::Syntax& name) {
    return detail::Tensor{
        {name.text == "pi" ? detail::applied(detail::Operation::kPi, {}) : variable(name.text)}};
  }};
  return detail::expanded_scalar(detail::parse_syntax(passage), any);
}

}  // namespace radialis
