#include "radialis/certify/positive_definite.hpp"

#include "radialis/certify/ball_kernel.hpp"
#include "radialis/certify/detail/transform_sign.hpp"
#include "radialis/certify/fourier.hpp"
#include "radialis/numeric/error.hpp"

namespace radialis::certify {
namespace {

using detail::Decision;

/// A transform that is summed as a power series grows too costly beyond this octave.
constexpr int kSeriesOctaves = 12;

void require_definite_dimension(int dimension) {
  require(dimension >= 1 && dimension <= 1000, "the dimension must be from 1 to 1000, not {}",
          dimension);
}

bool within_reach(const RationalPolynomial& phi, const Rational& dimension) {
  return phi.degree() + dimension <= kMaxDefiniteSize;
}

Decision because(const std::string& reason, Decision decision) {
  decision.finding.evidence = reason + decision.finding.evidence;
  return decision;
}

Decision search_truncated(const std::vector<Truncated>& phi, const Rational& dimension,
                          const Rational& stretch = 1) {
  return detail::find_negative_value(
      {.transform = [&](const Rational& w) { return fourier_transform(phi, dimension, w); },
       .dimension = dimension,
       .stretch = stretch});
}

Decision decide_polynomial(const RationalPolynomial& phi, int dimension) {
  if (dimension % 2 == 1) return detail::sign_of_odd_transform(phi, dimension);
  // A function that is positive definite on a space is so on every subspace.
  const Decision above = detail::sign_of_odd_transform(phi, dimension + 1);
  if (above.finding.verdict == Verdict::kProved) return because("one dimension higher, ", above);
  const Decision below = detail::sign_of_odd_transform(phi, dimension - 1);
  if (below.finding.verdict == Verdict::kRefuted) return because("one dimension lower, ", below);
  return detail::sign_of_transform({phi, 0, dimension});
}

/// `(1 - r)_+^power p(r)` in a dimension that may be fractional.
Decision decide_edge(const detail::EdgeKernel& phi) {
  if (!is_integer(phi.power) || !is_integer(phi.d)) return detail::sign_of_transform(phi);
  return decide_polynomial(RationalPolynomial{1, -1}.power(ceiling(phi.power)) * phi.p,
                           ceiling(phi.d));
}

Decision decide_askey(const Rational& power, const Rational& dimension) {
  const detail::EdgeKernel phi{{Rational(1)}, power, dimension};
  if (power + dimension <= kMaxDefiniteSize) {
    Decision decision = decide_edge(phi);
    if (decision.finding.verdict != Verdict::kUndecided) return decision;
  }
  if (2 * power >= dimension + 1) {
    return {Verdict::kProved, Method::kExact,
            fmt::format("the power {} is at least (d + 1) / 2 for d = {}, so the Askey-Zastavnyi "
                        "theorem applies",
                        rational_text(power), rational_text(dimension))};
  }
  return {Verdict::kRefuted, Method::kExact,
          fmt::format("the power {} is below (d + 1) / 2 for d = {}, so the wave in its Fourier "
                      "transform outlasts the rest, and makes it negative at high frequencies",
                      rational_text(power), rational_text(dimension))};
}

/// `I^alpha (1 - r)_+^mu`.
Decision walk_to_askey(const Rational& mu, const Rational& alpha, int dimension) {
  const Rational walked = dimension + 2 * alpha;
  Decision decision = decide_askey(mu, walked);
  decision.proof.reset();  // It concerns another kernel.
  return because(
      fmt::format(
          "by the dimension walk, its transform is a positive multiple of that of (1 - r)^{} in "
          "dimension {}: ",
          rational_text(mu), rational_text(walked)),
      std::move(decision));
}

Decision decide_hat(int d, int dimension) {
  if (dimension <= d) {
    return {Verdict::kProved, Method::kExact,
            fmt::format("it is a self-convolution in dimension {}, so its Fourier transform there "
                        "is a square",
                        d)};
  }
  return detail::find_negative_value(
      {.transform = [&](const Rational& w) { return hat_transform(d, dimension, w); },
       .dimension = dimension,
       .octaves = kSeriesOctaves});
}

/// Tries the weights `(1, 1)`, `(1, -1)` and `(1, -2, 1)` on equally spaced points of a line.
Decision refute_on_a_line(const KernelSpec& spec) {
  KernelSpec unit = spec;
  unit.scale.reset();
  const BallKernel kernel(unit);
  for (const Rational& h : {Rational(1) / 4, Rational(2)}) {
    const Ball centre = kernel.of_square(0);
    const Ball near = kernel.of_square(h * h);
    const std::vector<std::pair<const char*, Ball>> forms{
        {"(1, 1)", 2 * (centre + near)},
        {"(1, -1)", 2 * (centre - near)},
        {"(1, -2, 1)", 6 * centre - 8 * near + 2 * kernel.of_square(4 * h * h)}};
    for (const auto& [weights, form] : forms) {
      if (!form.negative()) continue;
      return {Verdict::kRefuted, Method::kBall,
              fmt::format("at unit scale, c = {} on points {} apart on a line gives c^T A c = {}",
                          weights, rational_text(h), form.text(6))};
    }
  }
  return {Verdict::kUndecided, Method::kBall, "no quadratic form that was tried is negative"};
}

Decision decide_global(const KernelSpec& spec, int order) {
  if (order == 0) {
    return {Verdict::kProved, Method::kExact,
            "phi(sqrt s) is completely monotone and not constant, so Schoenberg's theorem applies "
            "in every dimension"};
  }
  Decision decision = refute_on_a_line(spec);
  decision.finding.evidence += fmt::format(
      "; by Micchelli's theorem it is conditionally positive definite of order {}", order);
  return decision;
}

Decision decide_b_spline(const std::vector<Truncated>& phi, int order, int dimension) {
  if (order % 2 == 0 && dimension == 1) {
    return {Verdict::kProved, Method::kExact,
            "it is the self-convolution of the B-spline of half its order, so its Fourier "
            "transform is a square"};
  }
  // The transform on the line is a power of sinc(w / order). What fails in the lowest dimension
  // that can fail, fails in all above it.
  const int lowest = order % 2 == 1 ? 1 : 2;
  return because(lowest < dimension ? "on a subspace, " : "",
                 search_truncated(phi, lowest, Rational(order) / 2));
}

Decision decide_kernel(const KernelSpec& spec, int dimension) {
  const auto& key = spec.parameters;
  if (const std::optional<int> order = monotonicity_order(spec)) return decide_global(spec, *order);
  if (spec.family == "askey") return decide_askey(key.at("power"), dimension);
  if (spec.family == "missing-wendland") {
    return walk_to_askey(key.at("mu"), key.at("alpha"), dimension);
  }
  const auto terms = truncated_form(spec);
  if (spec.family == "b-spline") {
    return decide_b_spline(*terms, ceiling(key.at("order")), dimension);
  }
  if (terms && within_reach(terms->front().p, dimension)) {
    return decide_polynomial(terms->front().p, dimension);
  }
  if (spec.family == "wendland") {
    return walk_to_askey(ceiling(key.at("d")) / 2 + key.at("k") + 1, key.at("k"), dimension);
  }
  if (spec.family == "euclid-hat") return decide_hat(ceiling(key.at("d")), dimension);
  if (terms) {
    return {Verdict::kUndecided, Method::kExact,
            fmt::format("its degree and the dimension add up to more than {}", kMaxDefiniteSize)};
  }
  return refute_on_a_line(spec);
}

}  // namespace

Certificate certify_positive_definite(const RationalPolynomial& p, const Rational& power,
                                      int dimension) {
  require_definite_dimension(dimension);
  require(p.degree() >= 0, "the zero polynomial is no kernel");
  require(power >= 0, "the power cannot be {}", rational_text(power));
  require(within_reach(p, power + dimension),
          "the degree, any power and the dimension may add up to at most {}, not to {}",
          kMaxDefiniteSize, rational_text(p.degree() + power + dimension));
  Decision decision = decide_edge({p, power, dimension});
  return {power == 0 ? p.text() : fmt::format("(1 - r)^{} ({})", rational_text(power), p.text()),
          dimension, std::move(decision.finding), std::move(decision.proof)};
}

Certificate certify_positive_definite(const KernelSpec& spec, int dimension) {
  require_definite_dimension(dimension);
  Decision decision = decide_kernel(spec, dimension);
  const auto terms = truncated_form(spec);
  if (!decision.proof && decision.finding.verdict != Verdict::kUndecided && terms &&
      terms->size() == 1 && within_reach(terms->front().p, dimension)) {
    // A theorem gave the verdict, but another program can only check a computation.
    Decision direct = decide_polynomial(terms->front().p, dimension);
    if (direct.finding.verdict == decision.finding.verdict)
      decision.proof = std::move(direct.proof);
  }
  return {spec.text(), dimension, std::move(decision.finding), std::move(decision.proof)};
}

Finding decide_positive_definite(const RationalPolynomial& phi, int dimension) {
  return certify_positive_definite(phi, 0, dimension).finding;
}

Finding decide_positive_definite(const KernelSpec& spec, int dimension) {
  require_definite_dimension(dimension);
  return decide_kernel(spec, dimension).finding;
}

}  // namespace radialis::certify
