#include "eigen_peer.hpp"

#include <Eigen/LU>

namespace peer {

void thin_plate_weights(const double* nodes, const double* targets, std::ptrdiff_t count,
                        const int* neighbours, int size, double* weights) {
  const auto phi = [](double r2) { return r2 > 0 ? r2 * std::log(r2) / 2 : 0; };
  using Point = Eigen::Map<const Eigen::Vector2d>;
  Eigen::Matrix2Xd x(2, size);
  Eigen::MatrixXd a = Eigen::MatrixXd::Zero(size + 3, size + 3);
  Eigen::VectorXd b = Eigen::VectorXd::Unit(size + 3, size);
  Eigen::VectorXd w(size + 3);
  Eigen::PartialPivLU<Eigen::MatrixXd> lu(size + 3);
  for (std::ptrdiff_t t = 0; t < count; ++t, neighbours += size, weights += size) {
    for (int i = 0; i < size; ++i)
      x.col(i) = Point(nodes + 2 * neighbours[i]) - Point(targets + 2 * t);
    x /= x.col(size - 1).norm();
    for (int j = 0; j < size; ++j) {
      for (int i = j + 1; i < size; ++i)
        a(j, i) = a(i, j) = phi((x.col(i) - x.col(j)).squaredNorm());
      a.col(j).tail<3>() << 1, x.col(j);
      a.row(j).tail<3>() = a.col(j).tail<3>();
      b[j] = phi(x.col(j).squaredNorm());
    }
    w = lu.compute(a).solve(b);
    std::copy_n(w.data(), size, weights);
  }
}

}  // namespace peer
