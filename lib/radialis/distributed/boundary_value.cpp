#include "radialis/distributed/boundary_value.hpp"

#include "radialis/approximation/polynomial_basis.hpp"
#include "radialis/distributed/detail/krylov.hpp"
#include "radialis/distributed/detail/sparse_rows.hpp"
#include "radialis/distributed/detail/stencil_rows.hpp"

namespace radialis::distributed {
namespace {

using CollocatedOp = DifferentialOperator<double>;

/// A row per node of the share: the number of its condition, from 1, or 0 inside; then its normal.
Matrix<double> boundary_table(const BoundaryValueProblem<double>& problem,
                              const DomainShare& share) {
  const Index first = share.interior.size();
  const int dimension = share.interior.dimension();
  Matrix<double> table = Matrix<double>::Zero(first + share.boundary.size(), 1 + dimension);
  std::vector<int> used(problem.boundary.size());
  together([&] {
    require(share.normals.cols() == share.boundary.size() &&
                std::ssize(share.labels) == share.boundary.size() &&
                (share.labels.empty() || share.normals.rows() == dimension),
            "each of the {} boundary nodes of rank {} needs a normal of {} entries, and a label",
            share.boundary.size(), rank(), dimension);
    for (Index k = 0; k < share.boundary.size(); ++k) {
      const auto condition = problem.boundary.find(share.labels[k]);
      require(condition != problem.boundary.end(), "the boundary '{}' has no condition",
              share.labels[k]);
      const double length = share.normals.col(k).norm();
      if (!(length > 0 && isfinite(length))) {
        throw InvalidInput(fmt::format("the normal at {} is zero or not finite",
                                       describe_point<double>(share.boundary[k])));
      }
      const auto number = std::distance(problem.boundary.begin(), condition);
      used[number] = 1;
      table(first + k, 0) = static_cast<double>(number + 1);
      table.row(first + k).tail(dimension) = share.normals.col(k) / length;
    }
  });
  require(
      detail::reduced<std::int64_t>(first, MPI_SUM) > 0 && !used.empty(),
      "a boundary-value problem needs nodes inside its domain, and a condition on its boundary");
  detail::reduce(std::span(used), MPI_MAX);
  auto is_used = used.begin();
  for (const auto& entry : problem.boundary) {
    require(*is_used++ != 0, "there is a condition on '{}', but no node has that label",
            entry.first);
  }
  return table;
}

/// The equations of the own nodes.
class Collocation {
 public:
  Collocation(const BoundaryValueProblem<double>& problem, const Nodes& nodes, Matrix<double> table)
      : problem_(problem), nodes_(nodes), table_(std::move(table)), rows_(nodes) {
    for (const auto& entry : problem.boundary) conditions_.push_back(&entry.second);
  }

  /// `f` inside, and `g` on the boundary.
  [[nodiscard]] Vector<double> data() const {
    Vector<double> values(table_.rows());
    together([&] {
      Point<double> x;
      for (Index i = 0; i < values.size(); ++i) {
        x = nodes_.own()[i];
        values[i] = inside(i) ? problem_.source(x) : condition(i).g(x, normal(i));
        if (isfinite(values[i])) continue;
        throw InvalidInput(fmt::format("the {} at {} is infinite or NaN",
                                       inside(i) ? "source" : "boundary value", describe_point(x)));
      }
    });
    return values;
  }

  /// Throws `InvalidInput` unless some equation has a term in `u` itself.
  void require_anchor() const {
    bool anchored = false;
    const std::vector<CollocatedOp>& parts = problem_.op.parts();
    const auto has_value = [](const CollocatedOp& op) {
      return !op.terms().empty() && op.terms().front().alpha.empty();
    };
    const bool reacts = std::any_of(parts.begin(), parts.end(), has_value);
    together([&] {
      for (Index i = 0; i < table_.rows() && !anchored; ++i) {
        anchored = inside(i) ? reacts && has_value(problem_.op.at(nodes_.own()[i]))
                             : condition(i).alpha(nodes_.own()[i]) != 0;
      }
    });
    require(detail::reduced(anchored ? 1 : 0, MPI_MAX) == 1,
            "this is a pure Neumann problem, whose solution is not unique: give a part of the "
            "boundary a Dirichlet or a Robin condition, or the operator a term in u");
  }

  /// Whether `matrix` met a Neumann or Robin condition on any rank.
  [[nodiscard]] bool has_flux_rows() const { return has_flux_rows_; }

  detail::Owned<Mat> matrix(const StencilOptions<double>& stencils, Solution& statistics) {
    std::vector<int> interior;
    std::vector<int> with_flux;
    together([&] {
      for (int i = 0; i < table_.rows(); ++i) {
        if (inside(i)) {
          interior.push_back(i);
        } else if (condition(i).beta(nodes_.own()[i]) != 0) {
          with_flux.push_back(i);
        } else {
          add_row(i, std::array{rows_.column_of(i)},
                  std::array{condition(i).alpha(nodes_.own()[i])});
        }
      }
    });
    has_flux_rows_ = detail::reduced(with_flux.empty() ? 0 : 1, MPI_MAX) == 1;
    collocate(stencils, std::move(interior), problem_.op.parts(), statistics,
              [&](int /*row*/, const Point<double>& x, std::size_t k) {
                return problem_.op.coefficients()[k](x);
              });
    std::vector<CollocatedOp> operators{CollocatedOp::identity()};
    for (int axis = 0; axis < nodes_.dimension(); ++axis) {
      operators.push_back(CollocatedOp::along(axis));
    }
    collocate(stencils, std::move(with_flux), operators, statistics,
              [&](int row, const Point<double>& x, std::size_t k) {
                return k == 0 ? condition(row).alpha(x) : condition(row).beta(x) * table_(row, k);
              });
    return std::move(rows_).assemble();
  }

 private:
  [[nodiscard]] bool inside(Index i) const { return table_(i, 0) == 0; }
  [[nodiscard]] Point<double> normal(Index i) const {
    return table_.row(i).tail(nodes_.dimension());
  }
  [[nodiscard]] const BoundaryCondition<double>& condition(Index i) const {
    return *conditions_[static_cast<std::size_t>(table_(i, 0)) - 1];
  }

  /// Adds the rows `sum_k factor(row, x, k) operators[k]`.
  void collocate(const StencilOptions<double>& stencils, std::vector<int> chosen,
                 const std::vector<CollocatedOp>& operators, Solution& statistics,
                 const std::function<double(int, const Point<double>&, std::size_t)>& factor) {
    const CollocatedOp value = CollocatedOp::identity();
    std::vector<double> entries;
    Point<double> x;
    const auto add = [&](int row, std::span<const PetscInt> columns, auto weights) {
      x = nodes_.own()[row];
      entries.assign(columns.size(), 0);
      for (std::size_t k = 0; k < operators.size(); ++k) {
        const double a = factor(row, x, k);
        if (operators[k] == value) {
          entries.front() += a;  // The nearest node is the row's own.
          continue;
        }
        for (std::size_t j = 0; j < entries.size(); ++j) entries[j] += a * weights[k][j];
      }
      add_row(row, columns, entries);
    };
    detail::for_each_stencil(nodes_, stencils,
                             {nodes_.own().subset(chosen), std::move(chosen), operators}, add,
                             statistics);
  }

  void add_row(int row, std::span<const PetscInt> columns, std::span<const double> entries) {
    const double largest =
        max_norm(Eigen::Map<const Vector<double>>(entries.data(), std::ssize(entries)));
    if (!(largest > 0 && isfinite(largest))) {
      throw InvalidInput(
          fmt::format("the equation at {} is zero, or has a coefficient that is not finite",
                      describe_point<double>(nodes_.own()[row])));
    }
    rows_.add(row, columns, entries);
  }

  const BoundaryValueProblem<double>& problem_;
  const Nodes& nodes_;
  Matrix<double> table_;
  std::vector<const BoundaryCondition<double>*> conditions_;
  detail::SparseRows rows_;
  bool has_flux_rows_ = false;
};

/// Checks the problem against the options, and fills in their defaults.
StencilOptions<double> collocation_stencils(const BoundaryValueProblem<double>& problem,
                                            const Nodes& nodes,
                                            const CollocationOptions<double>& options) {
  require(options.method == Method::kRbfFd, "on many ranks the method must be rbf-fd, not {}",
          method_name(options.method));
  require(options.solver != LinearSolver::kDirect,
          "on many ranks PETSc's options choose a direct solver: -ksp_type preonly -pc_type lu");
  int order = 0;
  for (const CollocatedOp& part : problem.op.parts()) {
    part.require_dimension(nodes.dimension());
    order = std::max(order, part.order());
  }
  require(order == 2, "one condition on each boundary suits an operator of order 2, not {}", order);
  check_collocation(options.method, options.degree, options.neighbours, nodes.dimension(),
                    nodes.size());
  const Index ample = 2 * polynomial_count(nodes.dimension(), options.degree) + 4;
  return {
      .kernel = options.kernel.value_or(polyharmonic<double>(5)),
      .degree = options.degree,
      .neighbours = options.neighbours.value_or(static_cast<int>(std::min(ample, nodes.size())))};
}

}  // namespace

BoundaryValueSolution solve(const BoundaryValueProblem<double>& problem, const DomainShare& share,
                            const CollocationOptions<double>& options) {
  BoundaryValueSolution solution{{}, Nodes(share)};
  const Nodes& nodes = solution.nodes;
  const StencilOptions<double> stencils = collocation_stencils(problem, nodes, options);
  detail::check_stencils(nodes, stencils, 3);
  std::optional<Collocation> equations;
  equations.emplace(problem, nodes, nodes.from_share(boundary_table(problem, share)));
  equations->require_anchor();
  const Vector<double> data = equations->data();
  detail::Owned<Mat> matrix = equations->matrix(stencils, solution);
  const bool has_flux_rows = equations->has_flux_rows();
  equations.reset();
  if (has_flux_rows && nodes.own().dimension() >= 3 && rank() == 0) {
    warn(
        "in three dimensions, Neumann and Robin conditions on a flat face can make the RBF-FD "
        "equations unstable: check the solution on a second set of nodes");
  }
  const detail::Krylov solver(std::move(matrix), options.iterative, has_flux_rows);
  solution.iterations = solver.solve(data, solution.values, true);
  return solution;
}

}  // namespace radialis::distributed
