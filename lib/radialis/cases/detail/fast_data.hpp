#pragma once

#include "radialis/cases/detail/case_job.hpp"
#include "radialis/numeric/random.hpp"

namespace radialis::detail {

/// Warns if the formula, at some of these `nodes`, rises and falls again within a
/// step. Both solves of an estimate could miss such a pulse, or see the same slow alias of a wave.
template <Real T>
void warn_if_too_fast(const CaseJob<T>& job, const StatedFormula& origin, const Formula& f,
                      const std::vector<int>& nodes, const T& dt) {
  if (nodes.empty() || !f.depends_on("t")) return;
  const FormulaField<T> field = job.field(origin, {f}, job.data.variables.normals);
  Random random(1);
  T least = infinity<T>();
  T greatest = -least;
  T excess = 0;
  T when = 0;
  constexpr int kTrials = std::floating_point<T> ? 4000 : 400;
  for (int trial = 0; trial < kTrials; ++trial) {
    const int i = nodes[random.below(std::ssize(nodes))];
    const Point<T> x = job.nodes.points()[i];
    const Point<T> n =
        i < job.nodes.interior_count() ? Point<T>(Point<T>::Zero(x.size())) : job.nodes.normal(i);
    const auto at = [&](const T& steps) -> T {
      return field.unchecked(x, steps * dt, {n.data(), n.data() + n.size()}).result(0);
    };
    const T position = *job.run.steps * (trial + random.uniform<T>()) / kTrials;
    const T value = at(position);
    const auto [low, high] = std::minmax({at(floor(position)), at(floor(position) + 1)});
    if (!isfinite(value + low + high)) continue;
    least = std::min({least, low, value});
    greatest = std::max({greatest, high, value});
    if (const T beyond = std::max<T>(value - high, low - value); beyond > excess) {
      excess = beyond;
      when = position * dt;
    }
  }
  const T rounding = sqrt(epsilon<T>()) * std::max<T>(abs(least), abs(greatest));
  if (!(4 * excess > greatest - least && excess > rounding)) return;
  warn(origin.spot.describe(fmt::format(
      "near t = {:.4g}, {} changes faster than the steps can follow, and the estimate may not show "
      "that. Take more steps",
      to_double(when), origin.role)));
}

/// Waves take substeps of their own, and pure advection reads its boundary at the very time of
/// entry.
template <Real T>
void warn_of_fast_data(const CaseJob<T>& job, const T& dt) {
  const CaseEquation& equation = job.data.equation;
  if (equation.time_order == 2) return;
  std::map<const CaseCondition*, std::vector<int>> nodes;
  for (int i = 0; i < job.nodes.size(); ++i) {
    const bool inner = i < job.nodes.interior_count();
    if (inner || equation.space_order == 2)
      nodes[inner ? nullptr : job.data.condition_on(job.nodes.label(i))].push_back(i);
  }
  Formula source = equation.rate;
  for (const std::string& name : equation.unknowns)
    source = source.with(name, name == "u" ? Formula(3) / 7 : 0);  // No common term vanishes there.
  warn_if_too_fast(job, equation.residual, source, nodes[nullptr], dt);
  for (const auto& [label, given] : job.data.conditions) {
    warn_if_too_fast(job, given.residual, given.g, nodes[&given], dt);
  }
}

}  // namespace radialis::detail
