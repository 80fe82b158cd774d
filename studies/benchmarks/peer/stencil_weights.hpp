#pragma once

#include <Eigen/Cholesky>
#include <Eigen/LU>
#include <array>
#include <vector>

#include "eigen_peer.hpp"

// One Eigen factorisation per stencil, in matrices that are allocated once.

namespace peer {

template <class T>
concept Scalar = std::regular<T> && std::constructible_from<T, double>;

/// The monomials of a degree. Each but the first is an earlier one times a coordinate.
struct Monomials {
  Monomials(int dimension, int degree) {
    if (degree >= 0) list.push_back({0, 0, 0});
    for (std::size_t k = 0; k < list.size(); ++k) {
      for (int axis = list[k].axis; axis < dimension && list[k].degree < degree; ++axis) {
        list.push_back({static_cast<int>(k), axis, list[k].degree + 1});
      }
    }
  }

  struct Monomial {
    int parent, axis, degree;
  };
  std::vector<Monomial> list;
};

template <Recipe::Kernel Kernel, Scalar T>
T phi(const T& r2) {
  using std::exp, std::log, std::sqrt;
  if constexpr (Kernel == Recipe::kThinPlate) return r2 > 0 ? T(r2 * log(r2) / 2) : T(0);
  if constexpr (Kernel == Recipe::kCubic) return r2 * sqrt(r2);
  if constexpr (Kernel == Recipe::kGaussian) return exp(-r2);
  if constexpr (Kernel == Recipe::kMultiquadric) return sqrt(1 + r2);
  const T r = sqrt(r2);
  const T inside = r < 1 ? T(1 - r) : T(0);
  const T cube = inside * inside * inside;
  return cube * cube * ((35 * r + 18) * r + 3);
}

template <int D, Recipe::Kernel Kernel, Scalar T>
void weights_by(const Recipe& recipe, const T* nodes, const T* targets, std::ptrdiff_t count,
                const int* table, T* out) {
  using Point = Eigen::Map<const Eigen::Vector<T, D>>;
  const auto monomials = Monomials(D, recipe.degree).list;
  const int n = recipe.size;
  const auto m = static_cast<int>(monomials.size());
  Eigen::Matrix<T, D, Eigen::Dynamic> x(D, n);
  Eigen::MatrixX<T> a = Eigen::MatrixX<T>::Zero(n + m, n + m);
  Eigen::VectorX<T> b = Eigen::VectorX<T>::Zero(n + m);
  Eigen::VectorX<T> w(n + m);
  Eigen::PartialPivLU<Eigen::MatrixX<T>> lu(n + m);
  for (int k = 0; k < m; ++k) {
    const auto& [parent, axis, degree] = monomials[k];
    const bool is_square = degree == 2 && monomials[parent].axis == axis;
    b[n + k] = recipe.laplacian ? 2 * is_square : k == 0;
  }
  a.diagonal().head(n).setConstant(phi<Kernel, T>(0));
  for (std::ptrdiff_t t = 0; t < count; ++t, table += n, out += n) {
    for (int i = 0; i < n; ++i) {
      x.col(i) = Point(nodes + std::ptrdiff_t{D} * table[i]) - Point(targets + D * t);
    }
    const T factor = 1 / (Kernel <= Recipe::kCubic ? x.col(n - 1).norm() : T(recipe.scale));
    x *= factor;
    if constexpr (std::same_as<T, double>) {
      if (recipe.cholesky) {
        for (int j = 0; j < n; ++j) {
          auto column = a.col(j).tail(n - j).array();
          for (int i = j; i < n; ++i) a(i, j) = (x.col(i) - x.col(j)).squaredNorm();
          if (Kernel == Recipe::kGaussian) {
            column = (-column).exp();
          } else {
            column = column.unaryExpr([](double r2) { return phi<Kernel>(r2); });
          }
          b[j] = phi<Kernel>(x.col(j).squaredNorm());
        }
        Eigen::Map<Eigen::VectorXd>(out, n) = Eigen::LLT<Eigen::Ref<Eigen::MatrixXd>>(a).solve(b);
        continue;
      }
    }
    for (int j = 0; j < n; ++j) {
      for (int i = j + 1; i < n; ++i) {
        a(j, i) = a(i, j) = phi<Kernel, T>((x.col(i) - x.col(j)).squaredNorm());
      }
      T* p = &a(0, j) + n;
      for (int k = 0; k < m; ++k) {
        a(j, n + k) = p[k] = k == 0 ? T(1) : T(p[monomials[k].parent] * x(monomials[k].axis, j));
      }
      b[j] = recipe.laplacian ? T(3 * (D + 1) * x.col(j).norm())
                              : phi<Kernel, T>(x.col(j).squaredNorm());
    }
    w = lu.compute(a).solve(b);
    if (recipe.laplacian) w *= factor * factor;
    std::copy_n(w.data(), n, out);
  }
}

/// For `count` targets. Points follow each other in memory, and so do stencils.
template <int D, Scalar T>
void stencil_weights(const Recipe& recipe, const T* nodes, const T* targets, std::ptrdiff_t count,
                     const int* table, T* out) {
  const std::array by_kernel{weights_by<D, Recipe::kThinPlate, T>, weights_by<D, Recipe::kCubic, T>,
                             weights_by<D, Recipe::kGaussian, T>,
                             weights_by<D, Recipe::kMultiquadric, T>,
                             weights_by<D, Recipe::kWendland, T>};
  by_kernel[recipe.kernel](recipe, nodes, targets, count, table, out);
}

}  // namespace peer
