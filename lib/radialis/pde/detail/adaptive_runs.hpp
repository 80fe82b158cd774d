#pragma once

#include "radialis/pde/adaptivity.hpp"
#include "radialis/pde/detail/stepper.hpp"

// What the schemes on adaptive nodes share. `adaptivity.ipp` defines the first two.

namespace radialis::detail {

/// Throws `InvalidInput` unless `u` has a finite value per node, and its nodes lie in `domain`.
template <Real T>
void check_nodal_field(const NodalField<T>& u, const Box<T>& domain);

/// `adapt_nodes` within a run. A failure becomes a `BlowUp` that names the step, and the node with
/// the largest indicator.
template <Real T>
NodalField<T> adapt_in_step(int step, const T& t, const NodalField<T>& u, const Box<T>& domain,
                            const std::type_identity_t<Sampler<T>>& values_at,
                            const AdaptionRules<T>& rules);

template <Real T>
std::string spelt_if_given(const std::optional<T>& x) {
  return x ? spelt(*x) : "none";
}

/// The part of an identity that concerns the nodes.
template <Real T>
std::string spelt_adaption(const Box<T>& domain, const std::optional<AdaptionRules<T>>& rules) {
  std::string text = "box";
  for (int axis = 0; axis < domain.dimension(); ++axis) {
    text += fmt::format(" {} {}", spelt(domain.lower[axis]), spelt(domain.upper[axis]));
  }
  if (!rules) return text;
  return fmt::format("{} rules {} {} {} {} {} {} {} {} {} {}", text, spelt(rules->coarsen),
                     spelt(rules->refine), rules->passes, rules->max_nodes,
                     rules->neighbours.value_or(0), rules->safeguarded,
                     spelt_if_given(rules->min_spacing), spelt_if_given(rules->max_spacing),
                     spelt(rules->grading), spelt(rules->tolerance));
}

}  // namespace radialis::detail
