#pragma once

#include <optional>
#include <string>
#include <vector>

#include "radialis/certify/progress.hpp"

namespace radialis::certify {

/// Decimal numbers with `lower <= quantity <= upper`: each is rounded outwards.
struct Bounds {
  std::string lower;
  std::string upper;
  std::string middle;  ///< Halfway between them.
};

enum class Domain {
  kHull,  ///< The convex hull of the nodes.
  kBox,   ///< Their bounding box.
};

struct DiagnosisOptions {
  static constexpr int kMaxNodes = 200;
  static constexpr int kMaxDimension = 4;

  /// A specification such as `wendland:d=3,k=1,scale=0.4`. Without a scale, the scale is 1.
  std::string kernel = "thin-plate";
  /// Of the polynomials; -1 for none. By default the least that the kernel needs.
  std::optional<int> degree;
  Domain domain = Domain::kHull;
  /// The relative width at which the search for a maximum stops: from 1e-12 to 1.
  double tolerance = 1e-6;
  /// The cells that each search may examine. If they run out, the bounds still hold but are wider,
  /// and there is a warning.
  int max_cells = 100000;
  StageObserver progress;
};

struct Diagnosis {
  Bounds separation;         ///< Half the least distance between two nodes.
  Bounds fill_distance;      ///< The largest distance from a point of the domain to the nodes.
  Bounds lebesgue_constant;  ///< The maximum of `sum_i |lambda_i(x)|` over the domain.
  Bounds condition_number;   ///< Of `gram_matrix`, in the 2-norm.
};

/// Rigorous bounds for the nodes, each a row of coordinates. A coordinate is a decimal or a
/// fraction, and stands for exactly that number.
///
/// Throws `InvalidInput` for fewer than two nodes, repeated nodes, a hull without volume, or a
/// request beyond the limits in `DiagnosisOptions`; `NotUnisolvent` if the nodes do not determine
/// the polynomials; and `SingularMatrix` if the system cannot be shown to be regular.
Diagnosis diagnose(const std::vector<std::vector<std::string>>& nodes,
                   const DiagnosisOptions& options = {});

}  // namespace radialis::certify
