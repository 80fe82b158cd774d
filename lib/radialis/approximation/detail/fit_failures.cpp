#include "radialis/approximation/detail/fit_failures.hpp"
#include "radialis/approximation/detail/fit_advice.hpp"
#include "radialis/approximation/detail/surrounding.hpp"
#include "radialis/approximation/detail/twins.hpp"

namespace radialis::detail {
namespace {

std::optional<Message> blame_extents(const FitProblem& problem) {
  constexpr double kLeastRatio = 100;
  const Extents extents(problem);
  if (extents.ratio < kLeastRatio) return std::nullopt;
  const AxisMap<double> axes(problem.nodes, {axis_ranges(problem.nodes)}, 1);
  const PointSet<double> scaled = axes.flat(problem.nodes);
  const std::optional<Advice> advice = FitAdviser(problem, 0).equal_ranges();
  // With no node to spare there is no trial, and only the polynomials can speak.
  const PolynomialBasis basis(scaled.dimension(), problem.options.degree_or_default());
  const bool exact_fit = scaled.size() == basis.size() && determines(basis, scaled.coordinates());
  if (!advice && !exact_fit) return std::nullopt;
  return Message(extents.text, ", so the shorter is lost beside the longer. Try ",
                 advice ? advice->remedy : Message(Remedy{Setting::kAxisScales, "range"}));
}

}  // namespace

void throw_if_explained(const FitProblem& problem, const SingularMatrix& /*error*/) {
  if (const auto message = blame_extents(problem)) throw SingularMatrix(*message);
  for (const Twins& twins : find_twins(problem)) {
    // Chance brings nodes no closer than this. Twins that agree need only more digits.
    if (twins.gap > 1e-5 * twins.spacing || (twins.gap > 0 && twins.swing < 10)) continue;
    throw SingularMatrix(Message(twins.text(problem), ", which leaves no digit of the fit. ",
                                 "Remove one of each such pair, or fit between them with ",
                                 Remedy{Setting::kSmoothing, "auto"}));
  }
}

void throw_if_explained(const FitProblem& problem, const NotUnisolvent& /*error*/) {
  if (const auto message = blame_extents(problem)) throw NotUnisolvent(*message);
}

}  // namespace radialis::detail
