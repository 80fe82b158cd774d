#include "radialis/distributed/local_scheme.hpp"

#include "radialis/approximation/polynomial_basis.hpp"
#include "radialis/distributed/detail/krylov.hpp"
#include "radialis/distributed/detail/sparse_rows.hpp"
#include "radialis/distributed/detail/time_loop.hpp"

namespace radialis::distributed {
namespace {

StencilOptions<double> diffusion_stencils(int dimension,
                                          const LocalSchemeOptions<double>& options) {
  const int degree = options.degree;
  require(degree >= 2 || (options.kernel && !options.kernel->function().polyharmonic_power() &&
                          options.neighbours),
          "degree {} needs a kernel that is not polyharmonic, and the number of neighbours: "
          "otherwise use degree 2 or more",
          degree);
  const int odd_power = degree / 2 * 2 + 1;
  const Kernel<double> kernel = options.kernel ? *options.kernel : polyharmonic<double>(odd_power);
  kernel.require_smoothness(2);
  const Index ample = std::min<Index>(polynomial_count(dimension, degree), 1'000'000'000) * 2;
  return {.kernel = kernel,
          .degree = degree,
          .neighbours = options.neighbours.value_or(static_cast<int>(ample))};
}

/// The Laplacian at the inner nodes. The others get a diagonal entry of zero, for `MatShift`.
detail::Owned<Mat> inner_laplacian(const Nodes& nodes, const StencilOptions<double>& stencils,
                                   const std::vector<bool>& on_boundary, Solution& statistics) {
  detail::SparseRows rows(nodes);
  std::vector<int> inner;
  for (int i = 0; i < nodes.own().size(); ++i) {
    if (on_boundary[i]) {
      rows.add(i, std::array{rows.column_of(i)}, std::array{0.0});
    } else {
      inner.push_back(i);
    }
  }
  detail::for_each_stencil(
      nodes, stencils,
      {nodes.own().subset(inner),
       inner,
       {DifferentialOperator<double>::laplacian(nodes.dimension())}},
      [&](int row, auto columns, auto weights) { rows.add(row, columns, weights.front()); },
      statistics);
  return std::move(rows).assemble();
}

/// The solver of `u - diffusion D u = b`, which takes over the matrix `D`.
detail::Krylov implicit_solver(detail::Owned<Mat> a, double diffusion, const Nodes& nodes) {
  detail::check(MatScale(a.get(), -diffusion));
  detail::check(MatShift(a.get(), 1));
  Vector<double> diagonal(nodes.own().size());
  detail::check(MatGetDiagonal(a.get(), detail::view_of(diagonal).get()));
  // As in the serial scheme, coarse grids pay only once the diagonal is large.
  const bool stiff = sum_over_ranks(diagonal.lpNorm<1>()) > 50 * static_cast<double>(nodes.size());
  return {std::move(a),
          {.preconditioner = stiff ? Preconditioner::kMultigrid : Preconditioner::kIncompleteLu}};
}

}  // namespace

LocalScheme::LocalScheme(Nodes nodes, AdvectionDiffusion<double> equation,
                         LocalSchemeOptions<double> options)
    : nodes_(std::move(nodes)),
      equation_(std::move(equation)),
      options_(std::move(options)),
      stencils_(diffusion_stencils(nodes_.dimension(), options_)) {
  require(equation_.diffusivity >= 0 && isfinite(equation_.diffusivity),
          "the diffusivity must be 0 or positive, not {}", equation_.diffusivity);
  detail::check_stencils(nodes_, stencils_, 4);
  if (!equation_.inflow) equation_.inflow = equation_.boundary;
  if (!equation_.inside) equation_.inside = detail::in_box_of(nodes_, +1);
  const PointPredicate<double> off_the_faces = detail::in_box_of(nodes_, -1);
  together([&] {
    Point<double> x;
    for (Index i = 0; i < nodes_.own().size(); ++i) {
      x = nodes_.own()[i];
      on_boundary_.push_back(equation_.on_boundary ? equation_.on_boundary(x) : !off_the_faces(x));
    }
  });
  const auto count = detail::reduced<std::int64_t>(
      std::count(on_boundary_.begin(), on_boundary_.end(), true), MPI_SUM);
  // Any cloud touches each face of its bounding box, but that does not make the box its domain.
  const Index least = equation_.on_boundary || nodes_.dimension() == 1 ? 0 : 2 * nodes_.dimension();
  require(count > least && count < nodes_.size(),
          "{} of {} nodes lie on the boundary: put nodes both on it and inside, and name the "
          "former with `on_boundary` unless the domain is their bounding box",
          count, nodes_.size());
}

double LocalScheme::add_data(Vector<double>& values, double t, double dt, double weight,
                             double& largest_value) const {
  double increase = 0;
  together([&] {
    Point<double> x;
    for (Index i = 0; i < values.size(); ++i) {
      x = nodes_.own()[i];
      if (on_boundary_[i]) {
        values[i] = equation_.boundary ? equation_.boundary(x, t) : 0;
        detail::raise_to(largest_value, values[i]);
      } else if (equation_.forcing) {
        const double increment = dt * equation_.forcing(x, t);
        values[i] += weight * increment;
        detail::raise_to(increase, increment);
      }
    }
  });
  return increase;
}

Solution LocalScheme::advance(Vector<double> initial, double dt, double end_time, double start_time,
                              const StepObserver<double>& observer,
                              const Checkpoints& checkpoints) const {
  const detail::Upstream::Setting setting{equation_.flow, options_.runge_kutta_order,
                                          equation_.inside, stencils_};
  std::vector<Vector<double>> fields(3, Vector<double>::Zero(nodes_.own().size()));
  fields[0] = std::move(initial);
  detail::TimeLoop loop(
      nodes_, std::move(fields),
      {dt, end_time, start_time,
       fmt::format("diffusivity {} {}", equation_.diffusivity, describe_upstream(setting)),
       fmt::format("stencils of {} neighbours and degree {} amplify. Use more neighbours, a lower "
                   "degree or more even nodes",
                   stencils_.neighbours, options_.degree),
       options_.growth_limit},
      checkpoints);
  Vector<double>& u = loop.field(0);
  Vector<double>& older = loop.field(1);   // P u^(n-1)
  Vector<double>& change = loop.field(2);  // What diffusion did in the last step: the next guess.

  // A node that departs from outside reads both time levels from the inflow data.
  ScalarField<double> earlier_inflow;
  if (equation_.inflow) {
    earlier_inflow = [&](const Point<double>& y, const double& s) {
      const PointSet<double> z = departure_points(equation_.flow, PointSet<double>::single(y), s,
                                                  dt, options_.runge_kutta_order);
      return equation_.inflow(z[0], s - dt);
    };
  }

  Solution solution;
  std::optional<detail::Upstream> upstream;
  std::optional<detail::Krylov> implicit;
  detail::Owned<Mat> laplacian;
  const auto step = [&](int n, double t) {
    if (!upstream || !equation_.flow.steady) upstream.emplace(nodes_, setting, t, dt, solution);
    double largest_value = 0;
    Vector<double> newer = upstream->values(u, equation_.inflow, t - dt, largest_value);
    Vector<double> b = newer;
    if (n > 1) b = (4 * newer - upstream->values(older, earlier_inflow, t - dt, largest_value)) / 3;
    older = std::move(newer);
    const double weight = n == 1 ? 1 : 2.0 / 3;
    const double increase = add_data(b, t, dt, weight, largest_value);
    loop.allow(largest_value, increase);
    loop.check(n, t, b);

    if (!implicit || n == 2) {
      implicit.reset();
      if (!laplacian) laplacian = inner_laplacian(nodes_, stencils_, on_boundary_, solution);
      // Only the first step has another weight, so the later ones can use up the Laplacian.
      auto a = n == 1 ? detail::created<Mat>(MatDuplicate, laplacian.get(), MAT_COPY_VALUES)
                      : std::move(laplacian);
      implicit = implicit_solver(std::move(a), weight * dt * equation_.diffusivity, nodes_);
    }
    u = b + change;
    solution.iterations += implicit->solve(b, u, false);
    change = u - b;
  };
  loop.run(step, observer, solution);
  return solution;
}

Solution LocalScheme::solve(const Function<double>& initial, double dt, double end_time,
                            double start_time, const StepObserver<double>& observer,
                            const Checkpoints& checkpoints) const {
  return advance(detail::sample_initial(initial, nodes_), dt, end_time, start_time, observer,
                 checkpoints);
}

}  // namespace radialis::distributed
