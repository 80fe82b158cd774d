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

/// The weights of interpolation at the inner departure points, on local numbers.
StencilMatrix<double> local_matrix(const RankWeights& source,
                                   const radialis::detail::Departures<double>& departures,
                                   LocalNumbers& numbers) {
  const std::vector<int>& inner = departures.inner();
  const Index size = source.options().neighbours;
  Eigen::MatrixXi nodes = Eigen::MatrixXi::Zero(size, std::ssize(inner));
  Matrix<double> weights = Matrix<double>::Zero(size, std::ssize(inner));
  std::vector<StencilMatrix<double>::Irregular> grown;
  std::vector<int> local;
  source.for_each(departures.points(), inner, {DifferentialOperator<double>::identity()},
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

radialis::detail::Interpolator<double> rank_interpolator(const RankWeights& weights,
                                                         Limiter limiter) {
  return [&weights, limiter](const radialis::detail::Departures<double>& departures) {
    const Index corners =
        radialis::detail::corner_count(weights.nodes().dimension(), weights.options().neighbours);
    LocalNumbers numbers(weights.nodes().partition());
    StencilMatrix<double> matrix = local_matrix(weights, departures, numbers);
    return [matrix = std::move(matrix), halo = std::make_shared<const Links>(numbers.links()),
            limiter, corners](const Vector<double>& u) {
      Vector<double> held(matrix.cols());
      held.head(u.size()) = u;
      std::ranges::copy(halo->pull(std::span(u.data(), u.size())), held.data() + u.size());
      return radialis::detail::limited(matrix * held, matrix, held, limiter, corners);
    };
  };
}

}  // namespace radialis::distributed::detail
