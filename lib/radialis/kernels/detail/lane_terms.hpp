#pragma once

#include "radialis/kernels/detail/radial_form.hpp"
#include "radialis/kernels/kernel_derivative.hpp"
#include "radialis/numeric/detail/multiword_conversion.hpp"

namespace radialis::detail {

/// The integer factors of `radial_terms` grow like a double factorial, and must stay exact in a
/// `double`.
inline constexpr int kHighestKernelOrder = 24;

/// The `terms` of an operator of that `order`, applied to `phi`. It extends `forms` as far as they
/// need. None if `phi` has no forms.
template <Real T>
std::optional<LaneTerms> lane_terms(const RadialFunction<T>& phi,
                                    const std::vector<RadialTerm<T>>& terms, int order,
                                    std::vector<RadialForm>& forms) {
  const auto* closed = dynamic_cast<const HasRadialForms*>(&phi);
  if (closed == nullptr) return std::nullopt;
  while (std::ssize(forms) <= (terms.empty() ? 0 : terms.back().j)) {
    std::optional<RadialForm> next = closed->form(static_cast<int>(forms.size()));
    if (!next) return std::nullopt;
    forms.push_back(std::move(*next));
  }
  const bool smooth = order <= phi.properties().smoothness;
  T limit = smooth ? 0 : std::numeric_limits<double>::quiet_NaN();
  LaneTerms result;
  for (const RadialTerm<T>& term : terms) {
    std::vector<int> axes;
    for (int axis = 0; axis < std::ssize(term.exponents); ++axis) {
      axes.insert(axes.end(), term.exponents[axis], axis);
    }
    if (smooth && axes.empty()) limit += term.coefficient * phi.derivative(term.j, 0);
    result.terms.push_back({to_words(term.coefficient), std::move(axes), term.j});
  }
  result.limit = to_words(limit);
  return result;
}

}  // namespace radialis::detail
