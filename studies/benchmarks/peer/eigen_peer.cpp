#include "eigen_peer.hpp"

#include <nanoflann.hpp>
#include <numbers>
#include <vector>

#include "stencil_weights.hpp"

namespace peer {
namespace {

using Eigen::Index;

template <int D>
struct Cloud : Points {
  [[nodiscard]] std::size_t kdtree_get_point_count() const { return count; }
  [[nodiscard]] double kdtree_get_pt(Index i, Index axis) const { return x[D * i + axis]; }
  template <std::ranges::range Box>
  bool kdtree_get_bbox(Box& /*box*/) const {
    return false;
  }
};

template <int D>
void nearest(Points nodes, Points targets, int size, int* table) {
  using Data = Cloud<D>;
  const Data cloud{nodes};
  const nanoflann::KDTreeSingleIndexAdaptor<nanoflann::L2_Simple_Adaptor<double, Data>, Data, D>
      tree(D, cloud, {16});
  std::vector<double> distances(size);
  for (Index t = 0; t < targets.count; ++t) {
    tree.knnSearch(targets.x + D * t, size, reinterpret_cast<std::uint32_t*>(table + size * t),
                   distances.data());
  }
}

void rotating_cone(int side, int size, double* result) {
  using std::numbers::pi;
  const Index count = Index{side} * side;
  const double cosine = std::cos(0.04 * pi);
  const double sine = std::sin(0.04 * pi);
  std::vector<double> nodes;
  std::vector<double> departures;
  std::vector<Index> inner;
  std::vector<double> u;
  for (Index i = 0; i < count; ++i) {
    const Index line = i / side;
    const double x = static_cast<double>(line) / side;
    const double y = static_cast<double>(i % side) / side;
    nodes.insert(nodes.end(), {x, y});
    const double r = std::sqrt((2 * x - 0.5) * (2 * x - 0.5) + (2 * y - 1) * (2 * y - 1));
    u.push_back(r <= 0.25 ? std::pow(std::cos(2 * pi * r), 2) : 0);
    const double from_x = 0.5 + cosine * (x - 0.5) + sine * (y - 0.5);
    const double from_y = 0.5 + cosine * (y - 0.5) - sine * (x - 0.5);
    if (std::min(from_x, from_y) < 0 || std::max(from_x, from_y) > 1 - 1.0 / side) continue;
    departures.insert(departures.end(), {from_x, from_y});
    inner.push_back(i);
  }
  const Points targets{departures.data(), std::ssize(inner)};
  Eigen::MatrixXi table(size, targets.count);
  Eigen::MatrixXd w(size, targets.count);
  nearest<2>({nodes.data(), count}, targets, size, table.data());
  stencil_weights<2>({.size = size}, nodes.data(), targets.x, targets.count, table.data(),
                     w.data());
  std::vector<double> next(count);
  for (int step = 0; step < 50; ++step) {
    std::fill(next.begin(), next.end(), 0);
    for (Index t = 0; t < targets.count; ++t) {
      double sum = 0;
      for (int k = 0; k < size; ++k) sum += w(k, t) * u[table(k, t)];
      next[inner[t]] = sum;
    }
    u.swap(next);
  }
  std::copy(u.begin(), u.end(), result);
}

double peak_loop() {
  constexpr int kWidth = Eigen::internal::packet_traits<double>::size;
  constexpr int kChains = 12;
  constexpr int kRounds = 2'000'000;
  using Lanes [[gnu::vector_size(8 * kWidth)]] = double;
  volatile double opaque = 0.5;
  const Lanes factor = Lanes{} + opaque;
  Lanes sums[kChains];
  for (Lanes& sum : sums) sum = Lanes{} + opaque;
  for (int round = 0; round < kRounds; ++round) {
    for (Lanes& sum : sums) sum = sum * factor + factor;
  }
  for (const Lanes& sum : sums) {
    for (int lane = 0; lane < kWidth; ++lane) opaque = sum[lane];
  }
  return 2.0 * kWidth * kChains * kRounds;
}

}  // namespace

Functions PEER_NAME() {
  return {.nearest =
              [](int dimension, Points nodes, Points targets, int size, int* table) {
                (dimension == 2 ? nearest<2> : nearest<3>)(nodes, targets, size, table);
              },
          .weights =
              [](int dimension, const Recipe& recipe, Points nodes, Points targets,
                 const int* table, double* out) {
                (dimension == 2 ? stencil_weights<2, double>
                                : stencil_weights<3, double>)(recipe, nodes.x, targets.x,
                                                              targets.count, table, out);
              },
          .rotating_cone = rotating_cone,
          .peak_loop = peak_loop};
}

}  // namespace peer
