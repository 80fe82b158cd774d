#include "radialis/pde/collocation.hpp"

#include <fmt/ranges.h>

#include "radialis/approximation/detail/local_space.hpp"
#include "radialis/approximation/polynomial_basis.hpp"
#include "radialis/numeric/error.hpp"

namespace radialis {
namespace {

constexpr std::array kMethodNames{"rbf-fd", "hermite-rbf-fd", "mls", "gfdm", "kansa", "symmetric"};

}  // namespace

std::string method_name(Method method) {
  return kMethodNames.at(static_cast<std::size_t>(method));
}

Method parse_method(std::string_view name) {
  for (const Method method : kMethods) {
    if (method_name(method) == name) return method;
  }
  throw InvalidInput(
      fmt::format("there is no method '{}': choose from {}", name, fmt::join(kMethodNames, ", ")));
}

void check_collocation(Method method, int degree, std::optional<int> neighbours, int dimension,
                       Index nodes) {
  require(!is_local(method) || degree >= 2,
          "{} needs a degree of at least 2 for a second-order equation, not {}",
          method_name(method), degree);
  require_enough_nodes(nodes, dimension, degree, "nodes");
  if (!neighbours) return;
  require(is_local(method), "{} is global, and takes no number of neighbours", method_name(method));
  detail::stencil_size(detail::StencilUse::kCollocation, neighbours, dimension, degree, nodes);
}

void check_elastic_method(Method method) {
  require(is_local(method) && method != Method::kHermiteRbfFd,
          "elasticity is solved by rbf-fd, mls or gfdm, not by {}", method_name(method));
}

}  // namespace radialis
