#include "radialis/distributed/detail/interpolator.hpp"

#include <unordered_map>

#include "radialis/pde/detail/limiting.hpp"

namespace radialis::distributed::detail {
namespace {

/// Numbers the nodes that a rank's stencils use: its own first, and then its halo.
class LocalNumbers {
 public:
  explicit LocalNumbers(const Partition& partition)
      : offsets_(partition.offsets), first_(offsets_[rank()]), own_(partition.own.size()) {}

  int of(Index column) {
    if (column >= first_ && column < first_ + own_) return static_cast<int>(column - first_);
    const auto [entry, is_new] = numbers_.try_emplace(column, size());
    if (is_new) halo_.push_back(address_of(column, offsets_));
    return entry->second;
  }

  [[nodiscard]] Index size() const { return own_ + std::ssize(halo_); }
  [[nodiscard]] Links links() const { return {own_, halo_}; }

 private:
  const std::vector<std::int64_t>& offsets_;
  Index first_;
  Index own_;
  std::unordered_map<Index, int> numbers_;
  std::vector<Address> halo_;
};

/// The weights of interpolation at the `inner` of the `points`, on local numbers.
StencilMatrix<double> local_matrix(const RankWeights& source, const PointSet<double>& points,
                                   const std::vector<int>& inner, LocalNumbers& numbers) {
  const Index size = source.options().neighbours;
  Eigen::MatrixXi nodes = Eigen::MatrixXi::Zero(size, std::ssize(inner));
  Matrix<double> weights = Matrix<double>::Zero(size, std::ssize(inner));
  std::vector<StencilMatrix<double>::Irregular> grown;
  std::vector<int> local;
  source.for_each(points, inner, {DifferentialOperator<double>::identity()},
                  [&](const radialis::detail::StencilWeights<double>& stencil) {
                    const Index k = std::ranges::lower_bound(inner, stencil.target) - inner.begin();
                    local.clear();
                    for (const Index column : stencil.columns) local.push_back(numbers.of(column));
                    const Eigen::Map<const Vector<double>> row(stencil.weights[0].data(),
                                                               std::ssize(local));
                    if (row.size() > size) return grown.push_back({k, local, row});
                    std::ranges::copy(local, &nodes(0, k));
                    weights.col(k) = row;
                  });
  return {numbers.size(), std::move(nodes), std::move(weights), std::move(grown)};
}

}  // namespace

radialis::detail::NodalRows<double> interpolation_rows(const RankWeights& weights,
                                                       const PointSet<double>& points,
                                                       const std::vector<int>& chosen) {
  LocalNumbers numbers(weights.nodes().partition());
  StencilMatrix<double> matrix = local_matrix(weights, points, chosen, numbers);
  return {std::move(matrix), [halo = std::make_shared<const Links>(numbers.links()),
                              size = numbers.size()](const Vector<double>& u) {
            Vector<double> held(size);
            held.head(u.size()) = u;
            std::ranges::copy(halo->pull(std::span(u.data(), u.size())), held.data() + u.size());
            return held;
          }};
}

radialis::detail::Interpolator<double> rank_interpolator(const RankWeights& weights,
                                                         Limiter limiter) {
  return [&weights, limiter](const radialis::detail::Departures<double>& departures) {
    const Index corners =
        radialis::detail::corner_count(weights.nodes().dimension(), weights.options().neighbours);
    return [rows = weights.interpolation(departures.points(), departures.inner()), limiter,
            corners](const Vector<double>& u) {
      const Vector<double> held = rows.held(u);
      return radialis::detail::limited(rows.matrix * held, rows.matrix, held, limiter, corners);
    };
  };
}

}  // namespace radialis::distributed::detail
