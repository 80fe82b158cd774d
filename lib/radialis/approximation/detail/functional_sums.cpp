#include "radialis/approximation/detail/functional_sums.hpp"

namespace radialis::detail {

std::vector<FunctionalGroup> FunctionalGroup::of(const Functionals<double>& functionals,
                                                 Index most) {
  std::vector<FunctionalGroup> groups;
  Index group = 0;
  for (int i = 0; i < functionals.size(); ++i) {
    if (i == 0 || functionals.kind(i) != functionals.kind(i - 1)) {
      group = std::ranges::find(groups, functionals.op(i), &FunctionalGroup::op) - groups.begin();
      if (group == most) return {};
      if (group == std::ssize(groups)) groups.push_back({functionals.op(i), {}});
    }
    groups[group].rows.push_back(i);
  }
  return groups;
}

FunctionalSums::FunctionalSums(const Kernel<double>& kernel, const Functionals<double>& targets,
                               const Functionals<double>& sources, double extent, double tolerance,
                               int uses)
    : rows_(targets.size()),
      targets_(FunctionalGroup::of(targets, kMostGroups)),
      sources_(FunctionalGroup::of(sources, kMostGroups)) {
  const Index points =
      targets.size() * std::ssize(sources_) + sources.size() * std::ssize(targets_);
  for (const FunctionalGroup& row : targets_) {
    const PointSet<double> x = targets.points().subset(row.rows);
    for (const FunctionalGroup& column : sources_) {
      const PointSet<double> y = sources.points().subset(column.rows);
      const DirectSum f(kernel, row.op * column.op.adjoint(), sources.dimension());
      if (tolerance == 0) {
        blocks_.emplace_back([f, x, y](const Vector<double>& c) { return f(y, c, x); });
        continue;
      }
      const auto sum = std::make_shared<const TreeSum>(
          f, y, x, tolerance * kernel_magnitude(f, extent), uses,
          static_cast<double>(x.size() + y.size()) / static_cast<double>(points));
      blocks_.emplace_back([sum](const Vector<double>& c) { return (*sum)(c); });
    }
  }
}

Vector<double> FunctionalSums::operator()(const Vector<double>& weights) const {
  if (blocks_.size() == 1) return blocks_[0](weights);
  Vector<double> sums = Vector<double>::Zero(rows_);
  auto block = blocks_.begin();
  for (const FunctionalGroup& row : targets_) {
    for (const FunctionalGroup& column : sources_) {
      sums(row.rows) += (*block++)(weights(column.rows));
    }
  }
  return sums;
}

}  // namespace radialis::detail
