#include "radialis/cases/detail/case_methods.hpp"
#include "radialis/pde/local_scheme.hpp"
#include "radialis/pde/method_of_lines.hpp"

#include "radialis/io/text.hpp"
#include "radialis/pde/collocation.hpp"

namespace radialis::detail {
namespace {

/// What the schemes of `AdvectionDiffusion` and `Advection` take.
void require_classic(const CaseData& data, const std::string& method) {
  const TransportForm& form = *data.equation.transport;
  require(is_isotropic(form.diffusivity, data.variables.dimension()) &&
              form.diffusivity[0].variables().empty(),
          "the method {} takes only a constant times laplacian(u) for diffusion", method);
  require(form.diffuses() || method == kThesisScheme, "the method {} needs diffusion", method);
  require(!form.source.depends_on("u"), "the method {} takes no term in u itself", method);
  require(!data.table.find("periodic"), "the method {} takes no periodic axes", method);
  require(!data.tolerance, "the method {} has no estimate, which a tolerance needs", method);
  require(!data.limiter || !form.diffuses(), "with diffusion, the method {} has no limiter",
          method);
  for (const auto& [label, condition] : data.conditions) {
    require(condition.beta == 0 || !form.diffuses(),
            "the method {} takes only values on the boundary, but '{}' has a derivative", method,
            label);
  }
}

}  // namespace

std::string default_method(const CaseData& data) {
  if (data.equation.time_order == 0) return method_name(Method::kRbfFd);
  return std::string(data.equation.transport ? kStableScheme : kLinesScheme);
}

std::optional<int> default_degree(const CaseData& data, const std::string& method) {
  if (method == kStableScheme) {
    return transport_degree(data.shape.intrinsic_dimension(), data.equation.transport->diffuses());
  }
  if (method == kThesisScheme || method == kStatedScheme) return std::nullopt;
  if (method == kLinesScheme) return EvolutionOptions<double>().degree;
  if (method == kLocalScheme) return LocalSchemeOptions<double>().degree;
  return CollocationOptions<double>().degree;
}

void require_method(const CaseData& data, const std::string& method) {
  const bool steady = data.equation.time_order == 0;
  std::vector<std::string> names;
  if (steady) {
    for (const Method known : kMethods) names.push_back(method_name(known));
  } else {
    for (const auto known :
         {kStableScheme, kLinesScheme, kThesisScheme, kStatedScheme, kLocalScheme}) {
      names.emplace_back(known);
    }
  }
  require(std::ranges::count(names, method) > 0, "{} is no method for a {}{}",
          quoted_excerpt(method), steady ? "steady problem" : "problem in time",
          suggestion(method, names));
  require(!data.shape.is_sphere() || (steady ? is_local(parse_method(method))
                                             : method == kStableScheme || method == kLinesScheme),
          "the method {} does not work on the sphere: leave the key out", method);
  if (steady) {
    require(!data.tolerance || is_local(parse_method(method)),
            "a tolerance needs a local method, which {} is not", method);
    return;
  }
  require(data.equation.transport || method == kLinesScheme,
          "the method {} takes u_t + a . grad u = div(K grad u) + f, where a and K are free of u, "
          "and K of t. This equation needs the method lines",
          method);
  if (method == kStableScheme) return;
  for (const auto& [label, condition] : data.conditions) {
    require(!condition.is_conormal, "the condition on '{}' needs the method stable", label);
  }
  for (const auto& [key, asked] : {std::pair{"conserve", data.conserve},
                                   {"adapt", data.adapt},
                                   {"limiter", data.limiter && method == kLinesScheme}}) {
    if (asked) data.spot_of(key).refuse("{} is not supported by the method {}", key, method);
  }
  if (method != kLinesScheme) require_classic(data, method);
}

std::string describe_method(const CaseData& data, const std::string& method) {
  const bool moves = data.equation.transport && data.equation.transport->moves();
  const bool diffuses = data.equation.transport && data.equation.transport->diffuses();
  if (method == kStableScheme) {
    return moves ? "the stable semi-Lagrangian scheme" : "the stable scheme, implicit in time";
  }
  if (method == kLinesScheme) return "the method of lines";
  if (method == kLocalScheme) return "the local scheme";
  if (method == kStatedScheme) return "the thesis's scheme (5.2.1)";
  if (method != kThesisScheme) return method;
  return diffuses ? "the thesis's scheme (5.2.1), diffusing first" : "the thesis's scheme (3.1.10)";
}

}  // namespace radialis::detail
