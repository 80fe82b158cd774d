#include "radialis/approximation/detail/unisolvence.hpp"
#include "radialis/approximation/global_system.hpp"
#include "radialis/numeric/condition.hpp"
#include "radialis/numeric/error.hpp"
#include "radialis/numeric/instantiate.hpp"

namespace radialis {

namespace detail {

template <Real T>
GramSystem<T> checked_system(PolynomialBasis polynomials, const Functionals<T>& data,
                             const InterpolantOptions<T>& options) {
  options.kernel.warn_if_unsuited(data.dimension(), polynomials.degree());
  GramSystem<T> system(std::move(polynomials), data, options.kernel, options.smoothing);
  warn_if_ill_conditioned(system.condition(), fmt::format("the system on {} nodes", data.size()));
  return system;
}

RADIALIS_INSTANTIATE_FUNCTION(checked_system)

}  // namespace detail

template <Real T>
GramSystem<T> global_system(const Functionals<T>& data, const InterpolantOptions<T>& options) {
  const int degree = options.degree.value_or(options.kernel.least_degree());
  return detail::checked_system(detail::basis_for(data.size(), data.dimension(), degree), data,
                                options);
}

RADIALIS_INSTANTIATE_FUNCTION(global_system)

}  // namespace radialis
