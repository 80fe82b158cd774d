#pragma once

#include <optional>
#include <vector>

#include "radialis/approximation/data_fit_options.hpp"

namespace radialis::detail {

/// Nodes at one place, or a thousand times closer to each other than to the rest: readings that
/// were repeated. One of them predicts the others, which says nothing of a fit between the sites.
struct Sites {
  /// None unless a twentieth of the `bent_nodes` have such company.
  static std::optional<Sites> among(const PointSet<double>& bent_nodes);

  [[nodiscard]] Index size() const { return std::ssize(firsts); }
  [[nodiscard]] double readings_each() const {
    return static_cast<double>(of_node.size()) / static_cast<double>(size());
  }

  template <Real T>
  [[nodiscard]] Matrix<T> means(const Matrix<T>& values) const {
    Matrix<T> sums = Matrix<T>::Zero(size(), values.cols());
    Vector<T> counts = Vector<T>::Zero(size());
    for (Index i = 0; i < values.rows(); ++i) {
      sums.row(of_node[i]) += values.row(i);
      counts[of_node[i]] += 1;
    }
    return sums.array().colwise() / counts.array();
  }

  /// The pooled variance of the readings about their means, for each column.
  template <Real T>
  [[nodiscard]] Vector<T> variances(const Matrix<T>& values) const {
    const Matrix<T> rest = values - means(values)(of_node, Eigen::all);
    return rest.colwise().squaredNorm() / T(values.rows() - size());
  }

  /// Those of a fit to the means. It equals the global fit to all readings if each site has as
  /// many.
  template <Real T>
  [[nodiscard]] DataFitOptions<T> options_for_means(DataFitOptions<T> options) const {
    options.smoothing = options.smoothing * size() / std::ssize(of_node);
    if (options.neighbours) options.neighbours = std::min<Index>(*options.neighbours, size());
    options.lines = lines_of(firsts, options.lines);
    return options;
  }

  std::vector<int> firsts;   ///< The first node of each site.
  std::vector<int> of_node;  ///< The site of each node.
};

}  // namespace radialis::detail
