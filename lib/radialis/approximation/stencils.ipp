#include "radialis/approximation/detail/local_space.hpp"
#include "radialis/approximation/detail/stencil_job.hpp"
#include "radialis/approximation/detail/tangent_weights.hpp"
#include "radialis/approximation/gram_system.hpp"
#include "radialis/approximation/stencils.hpp"
#include "radialis/numeric/error.hpp"
#include "radialis/numeric/instantiate.hpp"
#include "radialis/numeric/memory.hpp"
#include "radialis/numeric/threads.hpp"

namespace radialis {

template <Real T>
Stencils<T>::Stencils(Functionals<T> data, StencilOptions<T> options)
    : Stencils(std::move(data), std::move(options), nullptr) {}

template <Real T>
Stencils<T>::Stencils(Functionals<T> data, StencilOptions<T> options,
                      detail::SharedMetric<T> metric)
    : data_(std::move(data)),
      options_(std::move(options)),
      metric_(detail::or_euclidean(std::move(metric), data_.points())),
      search_(metric_->embedded(data_.points())) {
  using detail::LocalSpace, detail::StencilUse;
  options_.degree = LocalSpace<T>::of(options_, StencilUse::kInterpolation)
                        .stencils(tangent_dimension(), data_.size())
                        .degree;
  require(options_.smoothing >= 0 && isfinite(options_.smoothing),
          "the smoothing must be 0 or positive, not {}", to_double(options_.smoothing));
  require(data_.all_values() || tangent_dimension() == data_.dimension(),
          "on the sphere, the data of stencils must be values");
  options_.kernel.warn_if_unsuited(tangent_dimension(), *options_.degree);
}

template <Real T>
Functionals<T> Stencils<T>::local_data(std::span<const int> nodes, const Point<T>& target) const {
  Functionals<T> local = data_.subset(nodes);
  require(target.size() == data_.dimension(), "the target has {} coordinates, the nodes {}",
          target.size(), data_.dimension());
  PointSet<T> chart = metric_->chart(data_.points(), nodes, target);
  if (chart.dimension() != data_.dimension()) {
    return Functionals<T>(std::move(chart)).with_smoothing(local.smoothing());
  }
  return std::move(local).placed_at(std::move(chart));
}

template <Real T>
void Stencils<T>::require_room(Index targets, Index operators) const {
  const Index size = options_.neighbours;
  // The weights with their nodes, and each thread's systems: one per lane, of at most 8.
  require_memory((array_bytes<T>(size, targets) + array_bytes<float>(size, targets)) * operators +
                     array_bytes<T>(size, 8 * size) * thread_count(),
                 fmt::format("an operator of {} stencils with {} nodes each", targets, size),
                 "use fewer neighbours or fewer points");
}

template <Real T>
StencilMatrix<T> Stencils<T>::weights(const PointSet<T>& targets, const Operator& op) const {
  return std::move(weights_of_each(targets, {op}).front());
}

template <Real T>
std::vector<StencilMatrix<T>> Stencils<T>::weights_of_each(
    const PointSet<T>& targets, const std::vector<Operator>& operators) const {
  require_room(targets.size(), std::ssize(operators));
  NeighbourTable table = nearest(targets, options_.neighbours);
  return detail::tangent_weights<T>(*metric_, targets, operators, [&](const auto& in_frame) {
    return detail::StencilJob<T>(*this, targets, in_frame).solve_nearest(std::move(table));
  });
}

template <Real T>
std::vector<StencilMatrix<T>> Stencils<T>::weights_on(
    NeighbourTable table, const PointSet<T>& targets,
    const std::vector<Operator>& operators) const {
  require(table.cols() == targets.size(), "there are {} stencils for {} targets", table.cols(),
          targets.size());
  require(targets.dimension() == data_.dimension(), "the targets have {} coordinates, the nodes {}",
          targets.dimension(), data_.dimension());
  require_enough_nodes(table.rows(), tangent_dimension(), *options_.degree, "neighbours");
  require(table.size() == 0 || (table.minCoeff() >= 0 && table.maxCoeff() < data_.size()),
          "a stencil names a node that is not among the {}", data_.size());
  return detail::tangent_weights<T>(*metric_, targets, operators, [&](const auto& in_frame) {
    return detail::StencilJob<T>(*this, targets, in_frame).solve_given(std::move(table));
  });
}

template <Real T>
StencilMatrix<T> Stencils<T>::leave_one_out() const {
  std::vector<int> all(data_.size());
  std::iota(all.begin(), all.end(), 0);
  return leave_out(all);
}

template <Real T>
StencilMatrix<T> Stencils<T>::leave_out(std::span<const int> nodes) const {
  require_room(std::ssize(nodes), 2);
  const PointSet<T> targets = data_.points().subset(nodes);
  const int size = options_.neighbours;
  const NeighbourTable all = nearest(targets, size + 1);
  NeighbourTable table(size, all.cols());
  for (Index i = 0; i < all.cols(); ++i) {
    std::ranges::copy(detail::without_node(std::span(&all(0, i), all.rows()), nodes[i]),
                      &table(0, i));
  }
  const std::vector<Operator> value{Operator::identity()};
  return std::move(
      detail::StencilJob<T>(*this, targets, value, nodes).solve_nearest(std::move(table)).front());
}

RADIALIS_INSTANTIATE_CLASS(Stencils)

}  // namespace radialis
