// What needs Arb.

#include "parts.hpp"
#include "radialis/certify/diagnosis.hpp"
#include "radialis/certify/positive_definite.hpp"

namespace radialis::python {
namespace {

/// The lower end, the middle and the upper end of each quantity.
using Enclosures = std::map<std::string, std::tuple<std::string, std::string, std::string>>;
using Decimals = std::vector<std::vector<std::string>>;

#ifdef RADIALIS_HAS_ARB
Enclosures certify_nodes(const Decimals& nodes, const std::string& kernel,
                         std::optional<int> degree, bool over_box, double tolerance) {
  const certify::Diagnosis proved = certify::diagnose(
      nodes,
      {.kernel = kernel,
       .degree = degree,
       .domain = over_box ? certify::Domain::kBox : certify::Domain::kHull,
       .tolerance = tolerance,
       .progress = [](const std::string& /*stage*/, double done) { report_progress(done); }});
  const auto ends = [](const certify::Bounds& b) { return std::tuple(b.lower, b.middle, b.upper); };
  return {{"separation", ends(proved.separation)},
          {"fill-distance", ends(proved.fill_distance)},
          {"lebesgue-constant", ends(proved.lebesgue_constant)},
          {"condition-number", ends(proved.condition_number)}};
}

/// Of the `kernel`, or else of `(1 - r)^power` times the polynomial.
Record decide(const std::optional<std::string>& kernel, const std::vector<std::string>& polynomial,
              const std::string& power, int dimension) {
  std::vector<Rational> coefficients(polynomial.size());
  std::ranges::transform(polynomial, coefficients.begin(), parse_rational);
  const certify::Certificate found =
      kernel ? certify::certify_positive_definite(KernelSpec::parse(*kernel), dimension)
             : certify::certify_positive_definite(RationalPolynomial(std::move(coefficients)),
                                                  parse_rational(power), dimension);
  return {{"kernel", found.kernel},
          {"verdict", name_of(found.finding.verdict)},
          {"evidence", found.finding.evidence},
          {"certificate", found.json()}};
}
#else
constexpr const char* kWithoutArb =
    "proofs need Arb, and this package was built without it: install FLINT 3 or Arb, and the "
    "package again";

Enclosures certify_nodes(const Decimals&, const std::string&, std::optional<int>, bool, double) {
  throw InvalidInput(kWithoutArb);
}

Record decide(const std::optional<std::string>&, const std::vector<std::string>&,
              const std::string&, int) {
  throw InvalidInput(kWithoutArb);
}
#endif

}  // namespace

void bind_proofs(nb::module_& module) {
  module.def("certify_nodes", certify_nodes, Unlocked());
  module.def("positive_definite", decide, Unlocked());
}

}  // namespace radialis::python
