// Kernels, dense and sparse solves, each precision, and the processor's peak.

#include "radialis/approximation/gram_matrix.hpp"
#include "radialis/approximation/stencils.hpp"
#include "radialis/geometry/nodes.hpp"
#include "radialis/kernels/kernel_spec.hpp"
#include "radialis/numeric/cholesky.hpp"
#include "radialis/numeric/error.hpp"
#include "radialis/numeric/iterative.hpp"
#include "radialis/numeric/lu.hpp"
#include "radialis/numeric/precision.hpp"
#include "radialis/numeric/sparse_lu.hpp"
#include "stencil_trial.hpp"

namespace radialis::bench {
namespace {

Trial kernel_trial(const std::string& spec) {
  const Kernel<double> kernel = parse_kernel<double>(spec);
  const auto rows = halton_nodes(Box<double>::cube(2, 0, 0.7), 1000);
  const auto columns = random_nodes(Box<double>::cube(2, 0, 0.7), 20);
  return {.items = rows.size() * columns.size(),
          .ours = [=] { kernel_matrix(kernel, rows, columns); }};
}

Trial dense_trial(Index n, bool definite) {
  const auto nodes = halton_nodes(Box<double>::cube(2), n);
  const Matrix<double> a =
      kernel_matrix(parse_kernel<double>("wendland:d=3,k=1,scale=0.1"), nodes, nodes);
  const Matrix<double> b = Matrix<double>::Ones(n, 1);
  return {.items = n,
          .ours =
              [=] {
                static_cast<void>(definite ? Cholesky<double>(a).solve(b) : Lu<double>(a).solve(b));
              },
          .operations = pow(n, 3.0) * (definite ? 1 : 2) / 3};
}

Trial sparse_trial(Index count, bool iterative) {
  const auto nodes = jittered(2, count);
  const SparseMatrix<double> a = poisson_matrix(nodes);
  const Vector<double> b = Vector<double>::Ones(nodes.size());
  return {
      .items = nodes.size(), .ours = [=] {
        static_cast<void>(iterative ? IterativeSolver(a).solve(b).x : SparseLu<double>(a).solve(b));
      }};
}

/// Thin-plate stencils of 20 nodes, or Hermite ones of `r^3`. The peer is the generic solver.
Trial precision_trial(const Precision& precision, Index count, bool hermite) {
  return with_precision(precision, [&]<Real T>() -> Trial {
    const auto nodes = jittered_nodes(Box<T>::cube(2), {30, 30});
    const auto targets = random_nodes(Box<T>::cube(2), count);
    Functionals<T> data(nodes);
    for (Index i = 0; i < nodes.size() && hermite; i += 7) {
      data.set_op(i, DifferentialOperator<T>::directional(point<T>({3, 4})));
    }
    const auto sums = std::make_shared<std::array<Vector<T>, 2>>();
    const auto solve = [=](StencilSolver solver) {
      const ScopedDigits digits(std::max(precision.digits, Precision::kMinDigits));
      const Vector<T> values = nodes.coordinates().colwise().squaredNorm();
      (*sums)[static_cast<int>(solver)] =
          Stencils<T>(data, {.kernel = polyharmonic<T>(hermite ? 3 : 2), .solver = solver})
              .weights(targets) *
          values;
    };
    return {.items = count,
            .ours = [=] { solve(StencilSolver::kFast); },
            .peer = [=] { return seconds_of([&] { solve(StencilSolver::kGeneric); }); },
            .difference = [=] { return to_double(max_norm((*sums)[0] - (*sums)[1])); },
            .tolerance = pow(10.0, 3 - precision.digits)};
  });
}

}  // namespace

void add_component_cases(Suite& suite) {
  suite.cases.push_back(
      {"peak", "fused multiply-adds", 0, 0, 20, true, [](const Machine& machine) -> Trial {
         return {
             .items = 1, .ours = machine.peer.peak_loop, .operations = machine.peer.peak_loop()};
       }});
  for (const char* spec :
       {"thin-plate", "polyharmonic:power=3", "polyharmonic:power=2.5", "gaussian", "multiquadric",
        "inverse-multiquadric", "matern:nu=5/2", "matern:nu=1.3", "askey:power=2",
        "wendland:d=3,k=2", "missing-wendland:mu=3,alpha=3/2", "wu:l=2,k=1", "euclid-hat:d=2",
        "b-spline:order=4"}) {
    suite.cases.push_back({.group = "kernels", .name = spec, .prepare = [=](const Machine&) {
                             return kernel_trial(spec);
                           }});
  }
  for (const bool second : {false, true}) {
    const Index n = suite.quick ? 100 : 2000;
    suite.cases.push_back({"solves",
                           fmt::format("dense {}, order {}", second ? "Cholesky" : "LU", n), 0, 0,
                           3, false, [=](const Machine&) { return dense_trial(n, second); }});
  }
  for (const bool second : {false, true}) {
    const Index count = suite.scaled(40'000);
    suite.cases.push_back(
        {"solves", fmt::format("sparse {}, {} nodes", second ? "multigrid" : "LU", count), 0, 0, 2,
         false, [=](const Machine&) { return sparse_trial(count, second); }});
  }
  for (const char* name : {"double", "quad", "50", "100", "200"}) {
    const Precision precision = Precision::parse(name);
    const Index count = suite.scaled(precision == Precision() ? 10'000 : 400);
    for (const bool hermite : {false, true}) {
      suite.cases.push_back(
          {"precision", name + std::string(hermite ? ", Hermite" : ""), 0, 0, 3, false,
           [=](const Machine&) { return precision_trial(precision, count, hermite); }});
    }
  }
}

}  // namespace radialis::bench
