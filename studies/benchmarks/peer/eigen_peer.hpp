#pragma once

#include <cstddef>

/// The same work done with nanoflann and one Eigen LU per stencil, on one thread.
namespace peer {

/// Points that follow each other in memory.
struct Points {
  const double* x;
  std::ptrdiff_t count;
};

/// A kind of stencil. The Laplacian is only for `r^3`.
struct Recipe {
  enum Kernel {
    kThinPlate,
    kCubic,
    kGaussian,
    kMultiquadric,
    kWendland,  ///< `(1 - r)^6 (35 r^2 + 18 r + 3) / 3`.
  };

  Kernel kernel = kThinPlate;
  int degree = 1;
  int size = 20;
  bool laplacian = false;
  double scale = 1;
  /// In place of LU, for a positive definite kernel without polynomials.
  bool cholesky = false;
};

/// Tables are stored stencil by stencil, nearest node first.
struct Functions {
  /// Builds the tree and finds `size` neighbours per target, in 2 or 3 dimensions.
  void (*nearest)(int dimension, Points nodes, Points targets, int size, int* table);
  void (*weights)(int dimension, const Recipe& recipe, Points nodes, Points targets,
                  const int* table, double* weights);
  /// Turns the thesis's cone once, in 50 steps. `u` gets `side^2` values.
  void (*rotating_cone)(int side, int size, double* u);
  /// Independent fused multiply-adds on the widest vectors. Returns the operations done.
  double (*peak_loop)();
};

/// Compiled with `-O3 -march=native`.
[[gnu::visibility("default")]] Functions native();
/// Compiled with `-O3 -march=haswell`.
[[gnu::visibility("default")]] Functions avx2();

}  // namespace peer
