#include "shear-flow/cases.hpp"

#include "harness/command_line.hpp"
#include "harness/flag_wording.hpp"
#include "problems/grid_kernels.hpp"
#include "problems/shear_flow.hpp"
#include "radialis/pde/hermite_scheme.hpp"
#include "radialis/pde/local_scheme.hpp"
#include "shear-flow/folded_spectrum.hpp"

namespace radialis {
namespace {

template <Real T>
Kernel<T> grid_kernel(const ShearCase& c) {
  return kernel_for_spacing<T>(c.kernel, T(ShearFlow<T>::kLength) / (c.size - 1));
}

template <Real T>
HermiteScheme<T> hermite_scheme(const ShearCase& c) {
  require(c.size >= 3 && c.size <= 1000, "--side must be from 3 to 1000, not {}", c.size);
  const bool stated = c.scheme == "stated";
  return {ShearFlow<T>::grid(c.size),
          ShearFlow<T>::equation(),
          {.kernel = grid_kernel<T>(c),
           .degree = c.degree,
           .splitting = stated ? Splitting::kAdvectFirst : Splitting::kDiffuseFirst,
           .extrapolate = true,
           .sparse = c.scheme == "sparse",
           .solver = c.solver}};
}

template <Real T>
LocalScheme<T> local_scheme(const ShearCase& c) {
  require(c.size >= 40, "--nodes must be at least 40, not {}", c.size);
  LocalSchemeOptions<T> options{.degree = c.degree.value_or(6), .neighbours = c.neighbours};
  const T spacing = sqrt(T(ShearFlow<T>::kLength) * ShearFlow<T>::kWidth / c.size);
  if (!c.kernel.empty()) options.kernel = kernel_for_spacing<T>(c.kernel, spacing);
  return {ShearFlow<T>::scattered(c.size), ShearFlow<T>::equation(), options};
}

template <Real T>
ShearRun run_case(ShearCase c) {
  using Problem = ShearFlow<T>;
  const T dt = parse_real<T>(c.dt);
  T error = 0;
  const auto run_with = [&](const auto& scheme, int degree, std::optional<int> neighbours) {
    const Vector<T> u = scheme.solve(Problem::initial, dt, Problem::kEnd, Problem::kStart);
    error = max_norm(u - sample(Problem::final, scheme.nodes()));
    return ShearRun{c,
                    dt,
                    Cell::scientific(error),
                    to_double(error),
                    PointSet<double>(scheme.nodes().coordinates().template cast<double>()),
                    u.template cast<double>(),
                    degree,
                    neighbours};
  };
  if (c.local()) {
    const LocalScheme<T> scheme = local_scheme<T>(c);
    const StencilOptions<T>& stencils = scheme.stencil_options();
    if (c.kernel.empty()) c.kernel = stencils.kernel.properties().name;
    return run_with(scheme, *stencils.degree, stencils.neighbours);
  }
  ShearRun run =
      run_with(hermite_scheme<T>(c), c.degree.value_or(parse_kernel<T>(c.kernel).least_degree()),
               std::nullopt);
  for (const Record& cell : published("hunt-chapter-5")) {
    if (printed_shear_case(cell) != c) continue;
    run.printed = cell;
    run.matches = rounds_to(error, cell.at("error"));
  }
  return run;
}

}  // namespace

bool ShearCase::same_method(const ShearCase& other) const {
  return scheme == other.scheme && degree == other.degree && neighbours == other.neighbours &&
         parse_real<double>(dt) == parse_real<double>(other.dt) &&
         KernelSpec::parse(kernel) == KernelSpec::parse(other.kernel);
}

ShearCase printed_shear_case(const Record& cell) {
  const auto side = static_cast<int>(std::lround(sqrt(parse_integer(cell.at("nodes"), "nodes"))));
  return {"thesis", side, cell.at("kernel"), cell.at("dt")};
}

const ShearRun* find_run(const std::vector<ShearRun>& runs, const ShearCase& c) {
  const auto found = std::ranges::find(runs, c, &ShearRun::c);
  return found == runs.end() ? nullptr : &*found;
}

void check_shear_case(const ShearCase& c, const Precision& precision) {
  with_precision(precision, [&]<Real T>() {
    step_count<T>(ShearFlow<T>::kEnd - ShearFlow<T>::kStart, parse_real<T>(c.dt));
    c.local() ? static_cast<void>(local_scheme<T>(c)) : static_cast<void>(hermite_scheme<T>(c));
  });
}

ShearRun run_shear_case(const ShearCase& c, const Precision& precision) {
  return with_precision(precision, [&]<Real T>() { return run_case<T>(c); });
}

ShearAttempt attempt_shear_case(const ShearCase& c, const Precision& precision) {
  ShearAttempt attempt;
  HeldWarnings warnings;
  const auto remark = [&](const Message& message) {
    attempt.remarks.push_back(fmt::format("{}, side {}, dt = {}: {}", c.kernel, c.size, c.dt,
                                          message.text(flag_wording())));
  };
  try {
    attempt.run = run_shear_case(c, precision);
    std::ranges::for_each(warnings.take(), remark);
  } catch (const BlowUp& error) {
    attempt.stop = "blows up";
    remark(error.message());
  } catch (const SingularMatrix& error) {
    attempt.stop = "no digit left";
    remark(error.message());
  }
  warnings.discard();
  return attempt;
}

Cell shear_condition(const ShearCase& c, const Precision& precision) {
  return with_precision(precision, [&]<Real T>() {
    const Functionals<T> functionals = hermite_scheme<T>(c).functionals(parse_real<T>(c.dt));
    return Cell::scientific(kernel_block_condition(grid_kernel<T>(c), functionals, c.size));
  });
}

}  // namespace radialis
