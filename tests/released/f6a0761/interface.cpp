// Uses the released option structs, with every member in its released order, and each scheme and
// solver on a small problem: with its defaults, and with other options.

#include <cstdio>
#include <string>
#include <type_traits>

#include "radialis/approximation/interpolant.hpp"
#include "radialis/approximation/local_interpolant.hpp"
#include "radialis/approximation/moving_least_squares.hpp"
#include "radialis/approximation/scale_choice.hpp"
#include "radialis/approximation/sparse_interpolant.hpp"
#include "radialis/geometry/nodes.hpp"
#include "radialis/io/text_table.hpp"
#include "radialis/kernels/kernel_spec.hpp"
#include "radialis/numeric/condition.hpp"
#include "radialis/numeric/error.hpp"
#include "radialis/numeric/iterative.hpp"
#include "radialis/numeric/memory.hpp"
#include "radialis/pde/adaptive_advection.hpp"
#include "radialis/pde/backward_characteristics.hpp"
#include "radialis/pde/boundary_value_solver.hpp"
#include "radialis/pde/elasticity.hpp"
#include "radialis/pde/hermite_scheme.hpp"
#include "radialis/pde/local_scheme.hpp"
#include "radialis/pde/semi_lagrangian.hpp"

using namespace radialis;

namespace {

using T = double;
using X = const Point<T>&;
using Operator = DifferentialOperator<T>;

void show(const std::string& name, double value) {
  std::printf("%s: %.10g\n", name.c_str(), value);
}

/// Three sums, in which every entry and its place count.
void show(const std::string& name, const Matrix<T>& values) {
  double sum = 0;
  double squares = 0;
  double weighted = 0;
  for (Index i = 0; i < values.size(); ++i) {
    sum += values.data()[i];
    squares += square(values.data()[i]);
    weighted += values.data()[i] * static_cast<double>(1 + i % 7);
  }
  std::printf("%s: %.10g %.10g %.10g\n", name.c_str(), sum, squares, weighted);
}

template <class Exception, class Action>
bool throws(Action action) {
  try {
    action();
  } catch (const Exception&) {
    return true;
  }
  return false;
}

Box<T> unit_box() {
  return {.lower = point<T>({0, 0}), .upper = point<T>({1, 1})};
}
PointSet<T> nodes() {
  return jittered_nodes(unit_box(), {12, 12}, 3, 0.25);
}
PointSet<T> targets() {
  return PointSet<T>{{0.31, 0.42}, {0.55, 0.63}, {0.72, 0.27}};
}
T bump(X x) {
  return exp(-12 * (square(x[0] - 0.43) + square(x[1] - 0.56)));
}
T forcing(X x, const T& t) {
  return x[0] * (1 + t) / 10;
}
T outside(X x, const T& t) {
  return bump(x) + t / 10;
}
bool inside(X x) {
  return unit_box().contains(x, 1e-9);
}
Flow<T> wind() {
  return {.velocity =
              [](X x, const T&) {
                return point<T>({0.3 + x[1] / 5, -0.2});
              },
          .departure = {},
          .steady = true};
}
Advection<T> advection() {
  return {.flow = wind(), .forcing = forcing, .inflow = outside};
}
AdaptionRules<T> rules() {
  return {.coarsen = 0.05,
          .refine = 0.3,
          .passes = 1,
          .max_nodes = 2000,
          .neighbours = 13,
          .safeguarded = true,
          .min_spacing = 0.031,
          .max_spacing = 0.17,
          .grading = 0.37,
          .tolerance = 1e-6};
}
IterativeOptions iterative() {
  return {.tolerance = 1e-13,
          .max_iterations = 300,
          .restart = 40,
          .preconditioner = Preconditioner::kIncompleteLu};
}

void interpolants() {
  const Vector<T> u = sample(bump, nodes());
  show("Interpolant, defaults", Interpolant<T>(nodes(), u).evaluate(targets()));
  const Interpolant<T> global(nodes(), u,
                              {.kernel = polyharmonic<T>(3), .degree = 2, .smoothing = 1e-4});
  show("Interpolant", global.evaluate(targets(), Operator::along(0)));
  show("Interpolant at a point", global(point<T>({0.4, 0.5})));

  const Kernel<T> compact = parse_kernel<T>("wendland:d=3,k=1,scale=0.4");
  const SparseInterpolant<T> sparse(nodes(), u, {.kernel = compact, .degree = 0, .smoothing = 0});
  show("SparseInterpolant", sparse.evaluate(targets()));

  show("LocalInterpolant, defaults", LocalInterpolant<T>(nodes(), u).evaluate(targets()));
  for (const StencilSolver solver : {StencilSolver::kFast, StencilSolver::kGeneric}) {
    const StencilOptions<T> options{.kernel = polyharmonic<T>(5),
                                    .degree = 3,
                                    .neighbours = 24,
                                    .smoothing = 1e-8,
                                    .solver = solver};
    show("LocalInterpolant", LocalInterpolant<T>(nodes(), u, options).evaluate(targets()));
    show("Stencils", Stencils<T>(nodes(), options).weights(targets(), Operator::laplacian(2)) * u);
  }

  const ScaleChoice<T> choice = choose_scale(nodes(), u,
                                             {.kernel = compact,
                                              .degree = 0,
                                              .smoothing = 0,
                                              .neighbours = 15,
                                              .support_nodes = std::nullopt,
                                              .max_condition = 1e5});
  show("choose_scale", choice.best.scale);
}

void least_squares() {
  const Vector<T> u = sample(bump, nodes());
  show("MovingLeastSquares, defaults", MovingLeastSquares<T>(nodes()).weights(targets()) * u);
  show("Shepard", MovingLeastSquares<T>::shepard(nodes(), 8).weights(targets()) * u);
  for (const LocalFit method : {LocalFit::kMls, LocalFit::kRkpm, LocalFit::kGfdm}) {
    const MovingLeastSquares<T> fit(nodes(), {.method = method,
                                              .degree = 3,
                                              .neighbours = 28,
                                              .radii = {},
                                              .window = peaked_window<T>(2, 0.3),
                                              .volumes = {}});
    show("MovingLeastSquares", fit.weights(targets(), Operator::along(1)) * u);
  }
}

void transport() {
  const SemiLagrangian<T> plain(nodes(), {.flow = rotation<T>(point<T>({0.5, 0.5}), 1)});
  show("SemiLagrangian, defaults", plain.solve(bump, 0.125, 0.5));
  show("SemiLagrangian, step matrix", plain.step_matrix(0.125, 0.125));
  show("SemiLagrangian, global",
       SemiLagrangian<T>(nodes(), advection(), {.neighbours = kGlobal}).solve(bump, 0.125, 0.5));
  for (const Limiter limiter : {Limiter::kNone, Limiter::kStencil, Limiter::kNearest}) {
    const SemiLagrangianOptions<T> options{.kernel = polyharmonic<T>(3),
                                           .degree = 2,
                                           .neighbours = 16,
                                           .runge_kutta_order = 1,
                                           .inside = inside,
                                           .solver = StencilSolver::kGeneric,
                                           .limiter = limiter,
                                           .growth_limit = 20};
    check_semi_lagrangian(nodes().size(), 2, options);
    double seen = 0;
    const auto observer = [&](int step, const T& t, const Vector<T>& u) {
      seen += step * t * u[70];
    };
    const SemiLagrangian<T> scheme(nodes(), advection(), options);
    show("SemiLagrangian", scheme.advance(sample(bump, nodes()), 0.125, 1.5, 1, observer));
    show("SemiLagrangian, observed", seen);
  }
}

void diffusion() {
  const AdvectionDiffusion<T> plain{.flow = wind(), .diffusivity = 0.01};
  const AdvectionDiffusion<T> full{
      .flow = wind(),
      .diffusivity = 0.02,
      .forcing = forcing,
      .boundary = outside,
      .inflow = [](X x, const T&) { return bump(x); },
      .inside = inside,
      .on_boundary = [](X x) { return !unit_box().contains(x, -1e-9); }};

  const LocalScheme<T> local(nodes(), plain);
  show("LocalScheme, defaults", local.solve(bump, 0.125, 0.5));
  show("LocalScheme, default stencil", local.stencil_options().neighbours);
  show("LocalScheme", LocalScheme<T>(nodes(), full,
                                     {.kernel = polyharmonic<T>(3),
                                      .degree = 3,
                                      .neighbours = 22,
                                      .runge_kutta_order = 1,
                                      .growth_limit = 20})
                          .advance(sample(bump, nodes()), 0.125, 1.5, 1));

  show("HermiteScheme, defaults", HermiteScheme<T>(nodes(), plain).solve(bump, 0.125, 0.5));
  for (const Splitting splitting : {Splitting::kAdvectFirst, Splitting::kDiffuseFirst}) {
    const HermiteScheme<T> scheme(nodes(), full,
                                  {.kernel = polyharmonic<T>(5),
                                   .degree = 3,
                                   .splitting = splitting,
                                   .extrapolate = true,
                                   .runge_kutta_order = 1,
                                   .growth_limit = 20});
    show("HermiteScheme", scheme.advance(sample(bump, nodes()), 0.125, 1.5, 1));
  }
}

void adaptive() {
  const NodalField<T> start{.nodes = nodes(), .values = sample(bump, nodes())};
  const auto run = [&](const std::string& name, const auto& scheme, T dt) {
    double seen = 0;
    const auto observer = [&](int step, const T& t, const NodalField<T>&) { seen += step * t; };
    const NodalField<T> end = scheme.advance(start, dt, 1 + 2 * dt, 1, observer);
    show(name, scheme.evaluate(end, targets()));
    show(name + ", nodes", static_cast<double>(end.nodes.size()));
    show(name + ", observed", seen);
  };

  run("AdaptiveAdvection, fixed nodes",
      AdaptiveAdvection<T>(unit_box(), advection(), {.adaption = std::nullopt}), 0.125);
  run("AdaptiveAdvection",
      AdaptiveAdvection<T>(unit_box(), advection(),
                           {.kernel = polyharmonic<T>(3),
                            .degree = 2,
                            .neighbours = 17,
                            .limiter = Limiter::kStencil,
                            .widening = 2,
                            .adaption = rules(),
                            .runge_kutta_order = 1,
                            .growth_limit = 20}),
      0.125);

  const auto speed = [](const T& u) { return point<T>({u / 2, u / 3}); };
  const ViscousConservationLaw<T> law{
      .flux_derivative = speed, .viscosity = 0.03, .forcing = forcing, .boundary = outside};
  run("BackwardCharacteristics, defaults", BackwardCharacteristics<T>(unit_box(), law), 1.0 / 64);
  run("BackwardCharacteristics",
      BackwardCharacteristics<T>(unit_box(), law,
                                 {.scheme = ViscousScheme::kAlgorithm2,
                                  .kernel = polyharmonic<T>(3),
                                  .degree = 3,
                                  .neighbours = 23,
                                  .substeps = 4,
                                  .steepening = 0.25,
                                  .adaption = rules(),
                                  .adapt_every = 2,
                                  .growth_limit = 20}),
      1.0 / 64);
}

void boundary_values() {
  const DomainNodes<T> plate = Domain<T>::box(unit_box()).fill(0.1, 2);
  const BoundaryValueProblem<T> problem{
      .op = -Operator::laplacian(2),
      .source = bump,
      .boundary = {{"left", dirichlet<T>([](X x) { return x[1]; })},
                   {"right", neumann<T>([](X x, X n) { return x.dot(n); })},
                   {"bottom", robin<T>(2, 1, 0.5)},
                   {"top", BoundaryCondition<T>{.alpha = 1, .beta = 0, .g = 1}}}};
  show("solve, defaults", solve(problem, plate).values());
  for (const Method method : {Method::kRbfFd, Method::kHermiteRbfFd, Method::kMls, Method::kGfdm,
                              Method::kKansa, Method::kSymmetric}) {
    const BoundaryValueSolver<T> solver(problem, plate, {.method = method, .degree = 3});
    show("BoundaryValueSolver, " + method_name(method),
         solver.solve(problem.data(plate)).evaluate(targets()));
  }
  for (const LinearSolver solver : {LinearSolver::kDirect, LinearSolver::kIterative}) {
    const BoundaryValueSolution<T> u = solve(problem, plate,
                                             {.method = Method::kRbfFd,
                                              .degree = 3,
                                              .kernel = polyharmonic<T>(3),
                                              .neighbours = 25,
                                              .solver = solver,
                                              .iterative = iterative()});
    show("solve", u.values());
    show("solve, iterated", u.iterations() > 0);
    show("solve, has a condition", u.condition().has_value());
  }

  using Condition = ElasticCondition<T>;
  const ElasticityProblem<T> body{
      .material = {.lambda = 1.5, .mu = 1},
      .body_force =
          [](X x) {
            return point<T>({0, -x[0]});
          },
      .boundary = {{"left", Condition::displacement()},
                   {"right", Condition::traction([](X, X n) -> Vector<T> { return n / 10; })},
                   {"bottom", Condition::symmetry()},
                   {"top", Condition{.kind = Condition::Kind::kTraction, .data = {}}}}};
  const ElasticSolution<T> square_system(body, plate);
  show("ElasticSolution, defaults", square_system.displacement(targets()));
  show("ElasticSolution, stress", square_system.stress(targets())[1]);
  const ElasticSolution<T> oversampled(body, plate, Domain<T>::box(unit_box()).fill(0.07),
                                       {.method = Method::kMls, .degree = 3});
  show("ElasticSolution, least squares", oversampled.displacement(targets()));
}

void iteration() {
  constexpr int kOrder = 300;
  SparseMatrix<double> a(kOrder, kOrder);
  for (int i = 0; i < kOrder; ++i) {
    a.insert(i, i) = 2.1;
    if (i > 0) a.insert(i, i - 1) = -1.2;
    if (i + 1 < kOrder) a.insert(i, i + 1) = -0.8;
  }
  a.makeCompressed();
  const Vector<double> b = Vector<double>::Ones(kOrder);
  show("IterativeSolver, defaults", IterativeSolver(a).solve(b).x);
  const auto [x, iterations, residual] = IterativeSolver(a, iterative()).solve(b, b);
  show("IterativeSolver", x);
  show("IterativeSolver, converged", iterations > 0 && residual < 1e-10);
}

template <class Exception, class Base>
bool keeps_its_message() {
  static_assert(std::is_base_of_v<Base, Exception>);
  const std::string text = "cause";
  return Exception("cause").what() == text && Exception(text).what() == text;
}

// The library's own wording is not promised, so only what the caller put in is looked for.
void errors() {
  show("Error", keeps_its_message<Error, std::runtime_error>());
  show("InvalidInput", keeps_its_message<InvalidInput, Error>());
  show("NotUnisolvent", keeps_its_message<NotUnisolvent, InvalidInput>());
  show("NumericalFailure", keeps_its_message<NumericalFailure, Error>());
  show("SingularMatrix", keeps_its_message<SingularMatrix, NumericalFailure>());
  static_assert(std::is_base_of_v<NumericalFailure, BlowUp>);
  const BlowUp blow_up("cause", 7, {0.25, 0.5});
  show("BlowUp", blow_up.step() + blow_up.place()[1]);

  show("require", throws<InvalidInput>([] { require(false, "{} and {}", 1, "two"); }));
  show("require, of a class", throws<SingularMatrix>([] { require<SingularMatrix>(false, "no"); }));
  require_memory(array_bytes<T>(10, 10), "a table", "use a smaller one");
  show("require_memory", throws<InvalidInput>([] {
         require_memory(2 * memory_limit(), std::string("a table"), "use a smaller one");
       }));
  show("require_solvable", throws<SingularMatrix>([] { require_solvable(1e20, "the system"); }));
  const std::string description = describe_condition(1e14, "my system");
  show("describe_condition", description.find("my system") != std::string::npos);
  show("digits_left", digits_left(1e10));
  show("BlowUpCheck", throws<BlowUp>([] {
         BlowUpCheck<T> check(Vector<T>::Ones(3), "cause", kGrowthLimit);
         check.allow_value(2);
         check.allow_increase(1);
         check.check(1, 0.5, targets(), Vector<T>::Constant(3, 100));
       }));

  take_warnings();
  warn("first");
  show("take_warnings", take_warnings() == std::vector<std::string>{"first"});
  std::vector<std::string> heard;
  const WarningHandler before =
      set_warning_handler([&](const std::string& message) { heard.push_back(message); });
  warn(std::string("second"));
  warn_if_ill_conditioned(1e14, "my system");
  const WarningHandler own = set_warning_handler(before);
  own("third");
  show("set_warning_handler",
       !before && heard.size() == 3 && heard[0] == "second" && take_warnings().empty());
  set_warning_handler({});
}

}  // namespace

int main() {
  [[maybe_unused]] const TableFormat format{.separator = ';',
                                            .decimal = DecimalMark::kComma,
                                            .encoding = "windows-1250",
                                            .skip = 1,
                                            .header = true};
  interpolants();
  least_squares();
  transport();
  diffusion();
  adaptive();
  boundary_values();
  iteration();
  errors();
}
