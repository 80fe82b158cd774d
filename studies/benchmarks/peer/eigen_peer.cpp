#include "eigen_peer.hpp"

#include <Eigen/LU>
#include <nanoflann.hpp>
#include <numbers>
#include <vector>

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

template <int D, bool Laplacian>
void weights(Points nodes, Points targets, int n, const int* table, double* out) {
  constexpr int m = Laplacian ? (D + 1) * (D + 2) / 2 : D + 1;
  using Point = Eigen::Map<const Eigen::Vector<double, D>>;
  const auto phi = [](double r2) {
    if constexpr (Laplacian) return r2 * std::sqrt(r2);
    return r2 > 0 ? r2 * std::log(r2) / 2 : 0;
  };
  Eigen::Matrix<double, D, Eigen::Dynamic> x(D, n);
  Eigen::MatrixXd a = Eigen::MatrixXd::Zero(n + m, n + m);
  Eigen::VectorXd b = Eigen::VectorXd::Zero(n + m);
  Eigen::VectorXd w(n + m);
  Eigen::PartialPivLU<Eigen::MatrixXd> lu(n + m);
  b.segment(Laplacian ? n + 1 + D : n, Laplacian ? D : 1).setConstant(Laplacian ? 2 : 1);
  for (Index t = 0; t < targets.count; ++t, table += n, out += n) {
    for (int i = 0; i < n; ++i) {
      x.col(i) = Point(nodes.x + Index{D} * table[i]) - Point(targets.x + D * t);
    }
    const double factor = 1 / x.col(n - 1).norm();
    x *= factor;
    for (int j = 0; j < n; ++j) {
      for (int i = j + 1; i < n; ++i) a(j, i) = a(i, j) = phi((x.col(i) - x.col(j)).squaredNorm());
      double* p = &a(n, j);
      *p++ = 1;
      for (int k = 0; k < D; ++k) *p++ = x(k, j);
      for (int shift = 0; shift < D && Laplacian; ++shift) {
        for (int k = shift; k < D; ++k) *p++ = x(k, j) * x(k - shift, j);
      }
      a.row(j).template tail<m>() = a.col(j).template tail<m>();
      b[j] = Laplacian ? 3 * (D + 1) * x.col(j).norm() : phi(x.col(j).squaredNorm());
    }
    w = lu.compute(a).solve(b);
    Eigen::Map<Eigen::VectorXd>(out, n) = w.head(n) * (Laplacian ? factor * factor : 1);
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
  weights<2, false>({nodes.data(), count}, targets, size, table.data(), w.data());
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
              [](int dimension, bool laplacian, Points nodes, Points targets, int size,
                 const int* table, double* out) {
                const auto planar = laplacian ? weights<2, true> : weights<2, false>;
                const auto spatial = laplacian ? weights<3, true> : weights<3, false>;
                (dimension == 2 ? planar : spatial)(nodes, targets, size, table, out);
              },
          .rotating_cone = rotating_cone,
          .peak_loop = peak_loop};
}

}  // namespace peer
