#pragma once

#include <functional>
#include <vector>

#include "radialis/certify/ball.hpp"
#include "radialis/certify/progress.hpp"
#include "radialis/certify/simplices.hpp"

namespace radialis::certify {

struct SearchLimits {
  double tolerance = 1e-6;  ///< The relative width at which to stop.
  int max_cells = 100000;
  ProgressObserver progress;
};

struct Maximum {
  Ball value;
  bool converged = false;  ///< If not, the cells ran out: `value` holds, but is wider than asked.
  int cells = 0;
};

/// Encloses the maximum of a function over one simplex. It is called concurrently. `relevant` is a
/// list for its own use, which it may shorten, and which the halves of the simplex inherit.
using CellMaximum = std::function<Ball(const Simplex& cell, std::vector<int>& relevant)>;

/// The maximum over a union of simplices, by branch and bound: the cells with the highest upper
/// bounds are halved across their longest edges. `relevant` starts as `0 .. count - 1`. The result
/// does not depend on the number of threads.
Maximum maximise(const CellMaximum& on_cell, const std::vector<Simplex>& domain,
                 const SearchLimits& limits, int count = 0);

/// The largest distance from a point of the domain to its nearest node.
Maximum fill_distance(const ExactNodes& nodes, const std::vector<Simplex>& domain,
                      const SearchLimits& limits = {});

/// Half the least distance between two nodes. Throws `InvalidInput` if two coincide.
Ball separation(const ExactNodes& nodes);

}  // namespace radialis::certify
