#include "radialis/distributed/detail/boundary_table.hpp"

#include "radialis/distributed/detail/petsc.hpp"
#include "radialis/geometry/sphere.hpp"

namespace radialis::distributed::detail {

BoundaryTable::BoundaryTable(const Nodes& nodes, const DomainShare& share,
                             const std::vector<std::string>& labels, bool complete) {
  const Index first = share.interior.size();
  const int dimension = share.interior.dimension();
  Matrix<double> table = Matrix<double>::Zero(first + share.boundary.size(), 1 + dimension);
  std::vector<int> used(labels.size() + 1);
  together([&] {
    require(share.normals.cols() == share.boundary.size() &&
                std::ssize(share.labels) == share.boundary.size() &&
                (share.labels.empty() || share.normals.rows() == dimension),
            "each of the {} boundary nodes of rank {} needs a normal of {} entries, and a label",
            share.boundary.size(), rank(), dimension);
    for (Index k = 0; k < share.boundary.size(); ++k) {
      const auto number = std::ranges::find(labels, share.labels[k]) - labels.begin();
      require(!complete || number < std::ssize(labels), "the boundary '{}' has no condition",
              share.labels[k]);
      const double length = share.normals.col(k).norm();
      if (!(length > 0 && isfinite(length))) {
        throw InvalidInput(fmt::format("the normal at {} is zero or not finite",
                                       describe_point<double>(share.boundary[k])));
      }
      used[number] = 1;
      table(first + k, 0) = static_cast<double>(number + 1);
      table.row(first + k).tail(dimension) = share.normals.col(k) / length;
    }
  });
  const bool bounded = reduced<std::int64_t>(share.boundary.size(), MPI_SUM) > 0;
  const bool closed = closure_of(share).periods.minCoeff() > 0 || share.on_sphere;
  require(reduced<std::int64_t>(first, MPI_SUM) > 0 && (bounded || closed),
          "the problem needs nodes inside its domain, and on its boundary");
  reduce(std::span(used), MPI_MAX);
  for (std::size_t k = 0; k < labels.size(); ++k) {
    require(used[k] != 0, "there is a condition on '{}', but no node has that label", labels[k]);
  }
  table_ = nodes.from_share(table);
}

Closure closure_of(const DomainShare& share) {
  const int dimension = share.interior.dimension();
  const Point<double> own =
      share.periods.size() == 0 ? Point<double>::Zero(dimension) : share.periods;
  together([&] {
    require(own.size() == dimension && own.minCoeff() >= 0 && own.allFinite(),
            "each of the {} axes needs a finite period, or 0 if it does not wrap", dimension);
  });
  Point<double> periods = own;
  reduce(std::span(periods.data(), dimension), MPI_MAX);
  together([&] { require(own == periods, "the shares differ in their periods"); });
  const bool on_sphere = reduced(share.on_sphere ? 1 : 0, MPI_MAX) > 0;
  together([&] {
    require(share.on_sphere == on_sphere, "only some shares are on the sphere");
    if (!on_sphere) return;
    require(share.boundary.size() == 0 && max_norm(periods) == 0,
            "the sphere has neither a boundary nor periods");
    require(onto_sphere(share.interior).coordinates() == share.interior.coordinates(),
            "the nodes of a share must be unit vectors to the last digits: call `onto_sphere`");
  });
  return {periods, on_sphere};
}

}  // namespace radialis::distributed::detail
