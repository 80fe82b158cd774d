#pragma once

#include <fmt/ranges.h>

#include <map>
#include <memory>
#include <set>

#include "radialis/approximation/detail/local_weights.hpp"
#include "radialis/geometry/domain.hpp"
#include "radialis/pde/detail/sparse_rows.hpp"

namespace radialis::detail {

/// The nodes of a domain that this process owns, and its back end's means to work on them.
template <Real T>
struct OwnNodes {
  /// Stencils among the nodes of all processes, given the unknown of each own one.
  using WeightFactory =
      std::function<SharedWeights<T>(const Functionals<T>&, const StencilOptions<T>&)>;

  /// In a single process.
  static OwnNodes all(const DomainNodes<T>& nodes) {
    OwnNodes own{nodes.points(),
                 nodes.size(),
                 std::make_shared<const Backend>(),
                 [metric = nodes.metric()](const Functionals<T>& unknowns,
                                           const StencilOptions<T>& space) -> SharedWeights<T> {
                   return std::make_shared<LocalWeights<T>>(Stencils<T>(unknowns, space, metric));
                 },
                 serial_map<T>,
                 serial_solver<T>,
                 nodes.is_on_sphere()};
    for (Index i = 0; i < nodes.size(); ++i) {
      own.classify_next(i < nodes.interior_count()
                            ? std::nullopt
                            : std::optional(BoundaryPoint<T>{nodes.normal(i), nodes.label(i)}));
    }
    return own;
  }

  /// Puts the next of the points inside, or on that part of the boundary.
  void classify_next(std::optional<BoundaryPoint<T>> part) {
    (part ? outer : inner).push_back(static_cast<int>(places.size()));
    places.push_back(part ? static_cast<int>(boundary.size()) : -1);
    if (part) boundary.push_back(std::move(*part));
  }

  [[nodiscard]] Index size() const { return points.size(); }
  [[nodiscard]] int dimension() const { return points.dimension(); }
  [[nodiscard]] int intrinsic_dimension() const { return on_sphere ? 2 : dimension(); }
  [[nodiscard]] bool is_inner(Index i) const { return places[i] < 0; }

  PointSet<T> points;
  /// How many all processes have.
  Index total;
  std::shared_ptr<const Backend> backend;
  WeightFactory weights;
  MapFactory<T> make_map;
  SolverFactory<T> make_solver;
  bool on_sphere = false;

  /// Both ascending.
  std::vector<int> inner;
  std::vector<int> outer;
  /// For each of `outer`.
  std::vector<BoundaryPoint<T>> boundary;
  /// Of each node in `outer`, or -1.
  std::vector<int> places;
};

/// Throws `InvalidInput` if one of the `conditions` is on no boundary or, if they must be
/// `complete`, a boundary has none.
template <Real T, std::copyable Condition>
void require_labels(const OwnNodes<T>& nodes, const std::map<std::string, Condition>& conditions,
                    bool complete) {
  std::set<std::string> labels;
  for (const BoundaryPoint<T>& part : nodes.boundary) labels.insert(part.label);
  const std::string known = nodes.size() < nodes.total ? "no node has that label"
                            : labels.empty()
                                ? "the domain has no boundary"
                                : fmt::format("the boundaries are: {}", fmt::join(labels, ", "));
  for (const auto& entry : conditions) {
    require(nodes.backend->any(labels.contains(entry.first)),
            "there is a condition on '{}', but {}", entry.first, known);
  }
  nodes.backend->together([&] {
    for (const std::string& label : labels) {
      require(!complete || conditions.contains(label),
              "the boundary '{}' has no condition: give it one", label);
    }
  });
}

}  // namespace radialis::detail
