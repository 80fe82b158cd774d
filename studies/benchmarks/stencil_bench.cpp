// Neighbour search and stencil weights: beside the peer, on two threads, and at scale.

#include "harness/score.hpp"
#include "problems/survey_layouts.hpp"
#include "radialis/approximation/polynomial_basis.hpp"
#include "radialis/approximation/stencils.hpp"
#include "radialis/geometry/nodes.hpp"
#include "radialis/numeric/error.hpp"
#include "radialis/numeric/precision.hpp"
#include "radialis/numeric/threads.hpp"
#include "stencil_trial.hpp"

namespace radialis::bench {
namespace {

using Op = DifferentialOperator<double>;
using peer::Recipe;

/// Multiplications and additions of the null-space method, without the assembly.
double solver_operations(double n, double m) {
  const double r = n - m;
  return m * m * (n - m / 3) + 2 * r * m * m + 2 * m * r * r + r * r * r / 3 + 2 * n * n;
}

Trial weights_trial(const Machine& machine, int dimension, const Recipe& recipe, Index wanted) {
  const auto peer = [=](const PointSet<double>& nodes, const PointSet<double>& targets,
                        const int* table, double* weights) {
    machine.peer.weights(dimension, recipe, raw(nodes), raw(targets), table, weights);
  };
  Trial trial = given_stencils_trial<double>(recipe, jittered(dimension, 40'000),
                                             jittered(dimension, wanted, 2), peer);
  trial.operations =
      trial.items * solver_operations(recipe.size, polynomial_count(dimension, recipe.degree));
  return trial;
}

/// The tree, the search and the weights at every node.
Trial operator_trial(const Machine& machine, int dimension, const Recipe& recipe, Index count) {
  const auto nodes = jittered(dimension, std::max<Index>(count, 400));
  const auto ours = std::make_shared<std::optional<StencilMatrix<double>>>();
  const auto theirs = std::make_shared<Matrix<double>>(recipe.size, nodes.size());
  const auto table = std::make_shared<NeighbourTable>(recipe.size, nodes.size());
  const auto run_peer = [=] {
    machine.peer.nearest(dimension, raw(nodes), raw(nodes), recipe.size, table->data());
    machine.peer.weights(dimension, recipe, raw(nodes), raw(nodes), table->data(), theirs->data());
  };
  // Nodes at one distance may come in either order.
  const auto difference = [=] {
    double worst = 0;
    for (Index i = 0; i < nodes.size(); ++i) {
      const auto row = (*ours)->row(i);
      if (!std::ranges::equal(row.nodes, table->col(i))) continue;
      const Eigen::Map<const Vector<double>> w(row.weights.data(), recipe.size);
      worst = larger(worst, max_norm(w - theirs->col(i)) / max_norm(w));
    }
    return worst > 0 ? worst : infinity<double>();
  };
  return {.items = nodes.size(),
          .reset = [=] { ours->reset(); },
          .ours =
              [=] {
                *ours = Stencils<double>(nodes, options_of<double>(recipe))
                            .weights(nodes, Op::laplacian(dimension));
              },
          .peer = [=] { return seconds_of(run_peer); },
          .difference = difference,
          .tolerance = 1e-7};
}

Trial search_trial(const Machine& machine, int dimension, int size, Index count) {
  const auto nodes = jittered(dimension, std::max<Index>(count, 400));
  // Targets in grid order, as departure points come: the peer's best case.
  const auto targets = jittered(dimension, count, 2);
  const auto ours = std::make_shared<NeighbourTable>();
  const auto theirs = std::make_shared<NeighbourTable>(size, targets.size());
  const auto mismatch = [=] {
    double worst = 0;
    for (Index k = 0; k < ours->size(); ++k) {
      if ((*ours)(k) == (*theirs)(k)) continue;
      const auto distance = [&](int node) { return (nodes[node] - targets[k / size]).norm(); };
      worst = larger(worst, abs(distance((*ours)(k)) / distance((*theirs)(k)) - 1));
    }
    return worst;
  };
  return {.items = targets.size(),
          .ours = [=] { *ours = NeighbourSearch(nodes).nearest(targets, size); },
          .peer =
              [=] {
                return seconds_of([&] {
                  machine.peer.nearest(dimension, raw(nodes), raw(targets), size, theirs->data());
                });
              },
          .difference = mismatch,
          .tolerance = 1e-14};
}

/// Search, assembly and solve on two threads. The peer is the same on one, and must agree exactly.
template <Real T>
Trial threads_trial(int size, Index count) {
  const Stencils<T> stencils(jittered_nodes(Box<T>::cube(2), {200, 200}), {.neighbours = size});
  const auto targets = random_nodes(Box<T>::cube(2), count);
  const auto results = std::make_shared<std::array<std::optional<StencilMatrix<T>>, 2>>();
  const auto on_threads = [=](int threads) {
    set_thread_count(threads);
    (*results)[threads - 1].reset();
    (*results)[threads - 1] = stencils.weights(targets);
  };
  return {.items = count,
          .ours = [=] { on_threads(2); },
          .peer = [=] { return seconds_of([&] { on_threads(1); }); },
          .difference =
              [=] {
                return to_double(max_norm(weights_of(*(*results)[0]) - weights_of(*(*results)[1])));
              },
          .tolerance = 0};
}

Trial scaling_trial(const PointSet<double>& nodes) {
  return {.items = nodes.size(),
          .ours = [=] { static_cast<void>(Stencils<double>(nodes).weights(nodes, Op::along(0))); }};
}

void add_peer_cases(Suite& suite) {
  for (const int d : {2, 3}) {
    for (const bool laplacian : {false, true}) {
      for (const int size : {10, 20, 40, 80, 160}) {
        if (laplacian && d == 3 && size == 10) continue;  // no more nodes than quadratics
        const Index count = suite.scaled(16'000'000 / (size * std::max(size, 20)));
        const double goal = d == 3                      ? 0
                            : size == 20                ? (laplacian ? 8 : 10)
                            : size == 160 && !laplacian ? 4
                                                        : 0;
        suite.cases.push_back(
            {"weights", fmt::format("{} {}D", laplacian ? "Laplacian" : "thin-plate", d),
             1.0 * size, goal, 5, true, [=](const Machine& machine) {
               return weights_trial(
                   machine, d,
                   laplacian ? Recipe{Recipe::kCubic, 2, size, true} : Recipe{.size = size}, count);
             }});
      }
    }
    for (const int size : {10, 20, 160}) {
      const Index count = suite.scaled(size < 100 ? 100'000 : 10'000);
      suite.cases.push_back(
          {"search", fmt::format("{}D", d), 1.0 * size, d == 2 && size == 20 ? 2.0 : 0, 3, true,
           [=](const Machine& machine) { return search_trial(machine, d, size, count); }});
    }
  }
}

void add_operator_cases(Suite& suite) {
  struct Shape {
    int dimension, degree, size;
    double goal;
    Index count;
  };
  for (const Shape& shape : {Shape{2, 2, 20, 8, 40'000}, Shape{2, 4, 34, 7, 40'000},
                             Shape{2, 6, 60, 5, 10'000}, Shape{3, 4, 74, 5, 8000}}) {
    const Index count = suite.scaled(shape.count);
    const Recipe recipe{Recipe::kCubic, shape.degree, shape.size, true};
    suite.cases.push_back(
        {"operators",
         fmt::format("degree {} on {} nodes, {}D", shape.degree, shape.size, shape.dimension), 0,
         shape.goal, 7, true, [=](const Machine& machine) {
           return operator_trial(machine, shape.dimension, recipe, count);
         }});
  }
}

void add_other_kernel_cases(Suite& suite) {
  // In spacings of the nodes, so that the systems keep most of their digits.
  constexpr double kSpacing = 1.0 / 199;
  const Index count = suite.scaled(40'000);
  const auto add = [&](const std::string& name, double goal, const Recipe& recipe) {
    suite.cases.push_back({"other-kernels", name, 0, goal, 7, true, [=](const Machine& machine) {
                             return weights_trial(machine, 2, recipe, count);
                           }});
  };
  for (const bool cholesky : {false, true}) {
    const std::string against = cholesky ? ", against Cholesky" : "";
    const double goal = cholesky ? 0 : 5;
    add("Gaussian" + against, goal, {Recipe::kGaussian, -1, 20, false, 1.5 * kSpacing, cholesky});
    add("Wendland" + against, goal, {Recipe::kWendland, -1, 20, false, 8 * kSpacing, cholesky});
  }
  add("multiquadric, with constants", 0, {Recipe::kMultiquadric, 0, 20, false, kSpacing});
}

}  // namespace

void add_stencil_cases(Suite& suite) {
  add_peer_cases(suite);
  add_operator_cases(suite);
  add_other_kernel_cases(suite);
  for (const int size : {20, 80}) {
    const Index count = suite.scaled(100'000'000 / (size * size));
    suite.cases.push_back({"threads", "double", 1.0 * size, 1.8, 7, false,
                           [=](const Machine&) { return threads_trial<double>(size, count); }});
  }
  const Index few = suite.scaled(6400);
  suite.cases.push_back({"threads", "50 digits", 20, 1.8, 5, false,
                         [=](const Machine&) { return threads_trial<Mpfr>(20, few); }});
  for (const std::string layout : {"jittered", "random", "clustered"}) {
    for (Index count = 10'000; count <= (suite.quick ? 10'000 : 10'000'000); count *= 10) {
      const int repeats = count > 1'000'000 ? 1 : count > 100'000 ? 3 : 7;
      suite.cases.push_back(
          {"scaling", layout, 1.0 * count, 0, repeats, false, [=](const Machine&) {
             return scaling_trial(
                 layout == "jittered"
                     ? jittered(2, count)
                     : survey_nodes(layout == "random" ? "uniform" : layout, 2, count));
           }});
    }
  }
}

}  // namespace radialis::bench
