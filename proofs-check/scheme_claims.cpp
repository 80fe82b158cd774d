#include <set>

#include "cone.hpp"
#include "radialis/certify/closed_forms.hpp"
#include "radialis/certify/stability.hpp"
#include "scattered_schemes.hpp"
#include "topics.hpp"

namespace radialis::certify::proofs {
namespace {

/// `proofs-check cone --all` has the rest.
void add_cone_sample(Claims& claims) {
  for (const Record& cell : published("hunt-chapter-4")) {
    const ConeCase c = printed_case(cell);
    const bool quick = c.side == 15 && c.neighbours == 20;
    const bool slow = (c.side == 15 && !c.neighbours) || (c.side == 30 && c.neighbours == 40);
    if (!quick && !slow) continue;
    claims.cite("Hunt 2005, Table " + cell.at("table"));
    claims.sweep("In exact arithmetic, the rotating cone has the errors that are printed")
        .proves(fmt::format("cone.{}.{}.{}", cell.at("table"), c.nodes(), cell.at("neighbours")),
                fmt::format(
                    "With k = {} and dt = {}, on {} nodes and {}, it is {}", c.k, c.dt, c.nodes(),
                    c.neighbours ? cell.at("neighbours") + " neighbours" : "one global stencil",
                    cell.at("error")),
                [cell](Check& check) { check_cell(check, cone_error(printed_case(cell)), cell); })
        .slow = slow;
  }
}

/// A closed flow keeps constants, so its spectral radius is at least 1, and no power contracts.
void check_stability(Check& check, const SteadyStep& step) {
  const Stability stability = certify_stability(step);
  check.less(stability.spectral_radius, 1.000001_q, "the spectral radius");
  check.given((stability.norm - 1).positive(), "|S|_2 = " + stability.norm.text(5) + " exceeds 1");
  if ((1 - stability.spectral_radius).positive()) {
    check.given(stability.power_bound.has_value(),
                "for every k, |S^k|_2 is at most " +
                    rational_text(ceiling(stability.power_bound.value_or(0).upper())));
  }
  const Growth growth = stability.growth.value_or(Growth());
  check.given((growth.factor - 1).positive(),
              fmt::format("{} steps multiply the norm of a vector by at least {}", growth.steps,
                          decimal_text(growth.factor.lower(), 3, Rounding::kDown)));
}

void add_stability(Claims& claims, const ScatteredCase& c) {
  const std::set<std::string> unstable{"thesis.loose-3", "thesis.disc-2", "stable.loose-1",
                                       "stable.loose-2", "stable.loose-3"};
  const auto add = [&](const std::string& id, const std::string& scheme, const Claims::Body& body) {
    const auto claim = unstable.contains(id) ? &Claims::refutes : &Claims::proves;
    (claims.sweep(scheme + " has no mode that grows by 1e-6 a step").*claim)(
        "scheme." + id, "Its step has a spectral radius under 1.000001 " + c.words, body)
        .slow = true;
  };
  claims.cite("Hunt 2005, equation 3.1.10; Iske 2003, section 4.2");
  add("thesis." + c.id, "On scattered nodes, the thesis's scheme (thin-plate, 20 neighbours)",
      [c](Check& check) { check_stability(check, semi_lagrangian_step(c.scheme)); });
  claims.cite("Derived for Radialis");
  add("stable." + c.id,
      fmt::format("{} nodes on the boundary, the stable scheme",
                  c.has_boundary_nodes ? "With" : "Without"),
      [c](Check& check) { check_stability(check, stable_step(with_stable_stencils(c.scheme))); });
}

}  // namespace

Claims scheme_claims() {
  Claims claims;
  add_cone_sample(claims);
  for (const auto make : {stream_in_square, stream_in_loose_nodes, rotation_in_disc}) {
    for (const int seed : {1, 2, 3}) add_stability(claims, make(seed));
  }
  return claims;
}

}  // namespace radialis::certify::proofs
