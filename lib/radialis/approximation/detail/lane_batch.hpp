#pragma once

#include <hwy/aligned_allocator.h>

#include <cstddef>
#include <cstdint>

#include "radialis/kernels/detail/radial_form.hpp"

// The plain data that the SIMD code works on. It is compiled once per instruction set, and so
// stays clear of Eigen and Boost.

namespace radialis::detail {

/// What is the same for all stencils of one kernel, one degree and some operators.
struct LanePlan {
  /// A derivative `d^alpha` that occurs in the data.
  struct Derivative {
    int order;
    /// For each `d^beta` of the data, `d^beta_x d^alpha_y Phi(x - y)`.
    std::vector<LaneTerms> kernel;
  };
  /// `d^alpha` of a monomial is a `factor` times a `lower` one.
  struct Image {
    int derivative;
    int lower;
    double factor;
  };
  /// One other than 1 is an earlier one, its `parent`, times a coordinate.
  struct Monomial {
    int parent;
    int axis;
    int degree;
    std::vector<Image> images;
  };
  /// An operator `L` at the target, in parts of one order each.
  struct Operator {
    std::vector<Derivative> parts;  ///< Their kernels are `d^beta_x L_y Phi(x - y)`.
    std::vector<Words> moments;     ///< `(L p)(0)` for each monomial.
  };

  /// Whether the nodes have coefficients for the `derivatives`. Otherwise all data are values.
  bool hermite;
  std::vector<Derivative> derivatives;
  std::vector<Monomial> monomials;
  std::vector<Operator> operators;
  std::vector<RadialForm> forms;
  /// The power of a polyharmonic kernel whose scale the polynomials make irrelevant, or else 0.
  int scale_free_power;
  Words scale;
  Words smoothing;  ///< For a scale-free kernel, at unit scale.
};

struct LaneBatch;

/// The steps of a batch, in their order, for one instruction set and one number of words.
struct LaneSteps {
  std::ptrdiff_t lanes;
  int words;
  /// Scales the offsets and the coefficients, and fills in `P` and `g`.
  void (*assemble_polynomials)(const LanePlan& plan, LaneBatch& batch);
  /// Factors `P`, which puts the nodes of each lane in an order of its own.
  void (*factor_polynomials)(LaneBatch& batch);
  /// Fills in `A` and `b`, in that order of the nodes.
  void (*assemble_kernel)(const LanePlan& plan, LaneBatch& batch);
  void (*solve)(LaneBatch& batch);
};

LaneSteps double_lane_steps();
/// For a positive result of `words_for_bits`.
LaneSteps multiword_lane_steps(int words);

/// A system `[A P; P^T 0] [w; v] = [b; g]` for each lane, with `n` nodes, `m` polynomials and `q`
/// right-hand sides. Those count as further nodes: `g` is a row of `P`, and `b` a row of `A`. Every
/// entry is a pack.
struct LaneBatch {
  /// The plan is null if the caller assembles the systems.
  LaneBatch(const LaneSteps& steps, const LanePlan* plan, int dimension, int nodes, int monomials,
            int sides);

  /// Where row `i` of a packed lower triangle starts.
  static constexpr std::ptrdiff_t row_start(std::ptrdiff_t i) { return i * (i + 1) / 2; }

  /// The most rows that the factorisation works on at once.
  static constexpr int kMostRows = 4;

  [[nodiscard]] double* record(std::ptrdiff_t i, std::ptrdiff_t entry) const {
    return records.get() + (i * width + entry) * pack_size;
  }
  [[nodiscard]] double* kernel_entry(std::ptrdiff_t i, std::ptrdiff_t j) const {
    return kernel.get() + (row_start(i) + j) * pack_size;
  }

  std::ptrdiff_t lanes, pack_size, d, n, m, q;
  std::ptrdiff_t coefficients;  ///< How many each node has: none if all data are values.
  std::ptrdiff_t width;
  /// For each node: its row of `P`. With a plan, then its offset from the target. For Hermite data,
  /// then its coefficients, and the factor that brought them to unit size.
  hwy::AlignedFreeUniquePtr<double[]> records;
  /// The packed lower triangle of `A`. The weights replace `b`.
  hwy::AlignedFreeUniquePtr<double[]> kernel;
  /// What takes offsets to the kernel's units, and after it room for any one step.
  hwy::AlignedFreeUniquePtr<double[]> scratch;
  /// For each lane in turn, which of its `n` nodes is in each row.
  std::vector<int> order;

  /// A lane is trusted only if the pivots of `P`, whose entries are at most about 1, exceed the
  /// first, and an estimate of its condition number is below the second.
  double least_polynomial_pivot = 0;
  double most_condition = 0;
  std::uint32_t failures = 0;  ///< A bit for each other lane.
};

}  // namespace radialis::detail
