#include "radialis/certify/diagnosis.hpp"

#include "radialis/certify/detail/decimal_bounds.hpp"
#include "radialis/certify/lebesgue.hpp"
#include "radialis/certify/spectrum.hpp"

namespace radialis::certify {
namespace {

using detail::bounds_of;

// The fewest keep an easy case quick, and the most bound the time spent on a singular one.
constexpr int kFewestBits = 128;
constexpr int kMostBits = 2048;

Bounds bounds_of(const Maximum& maximum, std::string_view name, const Rational& least) {
  if (!maximum.converged) {
    warn(
        fmt::format("the search for the {} stopped after {} cells: its bounds hold, but are wider "
                    "than the tolerance",
                    name, maximum.cells));
  }
  const Ball value = max(maximum.value, least);
  Bounds bounds = bounds_of(value);
  if (value.lower() <= least) bounds.lower = rational_text(least);
  return bounds;
}

/// Calls `attempt` at rising precisions until it has a result.
template <std::invocable Attempt>
auto at_enough_bits(const Attempt& attempt) {
  for (int bits = kFewestBits; bits <= kMostBits; bits *= 2) {
    const ScopedBits scope(bits);
    try {
      if (auto result = attempt()) return *result;
    } catch (const SingularMatrix&) {
      continue;
    }
  }
  throw SingularMatrix(fmt::format(
      "the interpolation matrix is singular, or too nearly so for {} bits: check that the kernel "
      "suits this dimension and degree, or lower its scale",
      kMostBits));
}

ExactNodes parse_nodes(const std::vector<std::vector<std::string>>& rows) {
  require(std::ssize(rows) <= DiagnosisOptions::kMaxNodes,
          "at most {} nodes can be certified, not {}: certify one stencil, or do without",
          DiagnosisOptions::kMaxNodes, rows.size());
  ExactNodes nodes = detail::parse_rows(rows);
  require(dimension_of(nodes) <= DiagnosisOptions::kMaxDimension,
          "nodes in at most {} dimensions can be certified, not {}",
          DiagnosisOptions::kMaxDimension, dimension_of(nodes));
  return nodes;
}

}  // namespace

Diagnosis diagnose(const std::vector<std::vector<std::string>>& nodes,
                   const DiagnosisOptions& options) {
  const ExactNodes points = parse_nodes(nodes);
  const BallKernel kernel(options.kernel);
  const int degree = options.degree.value_or(kernel.least_degree());
  const auto stage = [&](const char* name) {
    const ProgressObserver report = [&options, name](double done) {
      if (options.progress) options.progress(name, done);
    };
    report(0);
    return SearchLimits{options.tolerance, options.max_cells, report};
  };
  const ExactBox box = ExactBox::around(points);

  Diagnosis result;
  result.separation = bounds_of(separation(points));
  require_unisolvent(points, degree);
  const std::vector<Simplex> domain =
      options.domain == Domain::kBox ? triangulate(box) : triangulate_hull(points);
  result.fill_distance =
      bounds_of(fill_distance(points, domain, stage("fill distance")), "fill distance", 0);
  stage("condition number");
  constexpr int kConditionBits = 34;  // Ten digits.
  result.condition_number = bounds_of(at_enough_bits([&]() -> std::optional<Ball> {
    const Ball condition = condition_number(interpolation_matrix(kernel, points, degree));
    return condition.accurate_bits() >= kConditionBits ? std::optional(condition) : std::nullopt;
  }));
  constexpr int kBasisBits = 56;  // The 40 of the finest tolerance, and some for the cells to lose.
  const Maximum lebesgue = at_enough_bits([&]() -> std::optional<Maximum> {
    const SearchLimits limits = stage("Lebesgue constant");
    const LagrangeBasis basis(kernel, points, degree);
    if (basis.lebesgue_function(points[0]).accurate_bits() < kBasisBits) return std::nullopt;
    return lebesgue_constant(basis, domain, limits);
  });
  // The Lebesgue function is 1 at the nodes.
  result.lebesgue_constant = bounds_of(lebesgue, "Lebesgue constant", 1);
  return result;
}

}  // namespace radialis::certify
