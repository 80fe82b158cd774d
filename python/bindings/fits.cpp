// Interpolants: the plain ones behind SciPy's class, and fits to measured data.

#include "parts.hpp"
#include "radialis/approximation/data_fit.hpp"
#include "radialis/approximation/fit_choice.hpp"
#include "radialis/approximation/interpolant.hpp"
#include "radialis/approximation/local_interpolant.hpp"
#include "radialis/kernels/kernel_spec.hpp"

namespace radialis::python {
namespace {

/// Of any class and precision.
struct Fit {
  /// For points and an operator. The flag asks a plain fit for doubles, and another for deviations.
  std::function<Found(const Given&, const std::string&, bool)> function;
  Precision precision;
  Record choices;
  /// The nodes and the values, transposed, if they came as doubles. They outlive the caller's
  /// arrays.
  std::vector<std::optional<Found>> data;

  static Fit of(const Given& nodes, const Given& values, const std::string& precision) {
    const auto copy = [](const Given& given) {
      return std::holds_alternative<Doubles>(given)
                 ? std::optional(Found::of(transposed<double>(given)))
                 : std::nullopt;
    };
    return {.precision = Precision::parse(precision), .data = {copy(nodes), copy(values)}};
  }

  [[nodiscard]] Found evaluate(const Given& points, const std::string& op, bool flag) const {
    const ScopedDigits digits(std::max(precision.digits, Precision::kMinDigits));
    return function(points, op, flag);
  }
};

GlobalSolver solver_named(const std::string& name) {
  return name == "fast"    ? GlobalSolver::kFast
         : name == "dense" ? GlobalSolver::kDense
                           : GlobalSolver::kAutomatic;
}

/// Calls `work`, but does not warn of a degree that is too low, for which SciPy has its own rule.
template <Real T, std::invocable Work>
auto despite_degree(const Kernel<T>& kernel, int dimension, int degree, Work work) {
  HeldWarnings outer;
  kernel.warn_if_unsuited(dimension, degree);
  const std::vector<Message> known = outer.take();
  auto result = work();
  for (const Message& message : outer.take()) {
    if (known.empty() || message.parts() != known[0].parts()) warn_message(message);
  }
  return result;
}

Fit plain_fit(const Given& nodes, const Given& values, const Given& smoothing,
              const std::string& spec, int degree, std::optional<int> neighbours,
              const std::string& precision) {
  Fit fit = Fit::of(nodes, values, precision);
  with_precision(fit.precision, [&]<Real T>() {
    const Kernel<T> kernel = parse_kernel<T>(spec);
    Functionals<T> data = points_of<T>(nodes);
    const Vector<T> each = vector_of<T>(smoothing);
    const T common = each.size() == 1 ? each[0] : T(0);
    if (each.size() != 1) data = std::move(data).with_smoothing(each);
    const auto keep = [&](auto interpolant) {
      fit.function = [s = std::move(interpolant)](const Given& points, const std::string& /*op*/,
                                                  bool narrow) {
        Matrix<T> found = s.evaluate(points_of<T>(points));
        if constexpr (!std::same_as<T, double>) {
          if (narrow) return Found::of<double>(found.template cast<double>());
        }
        return Found::of<T>(std::move(found));
      };
      return true;
    };
    despite_degree(kernel, data.dimension(), degree, [&] {
      if (!neighbours) {
        return keep(Interpolant<T>(data, matrix_of<T>(values), {kernel, degree, common}));
      }
      return keep(LocalInterpolant<T>(std::move(data), matrix_of<T>(values),
                                      {.kernel = kernel,
                                       .degree = degree,
                                       .neighbours = *neighbours,
                                       .smoothing = common,
                                       .choice = StencilChoice::kNearest}));
    });
  });
  return fit;
}

/// Without a `smoothing`, that is chosen.
Fit data_fit(const Given& given_nodes, const Given& given_values, const std::string& kernel,
             std::optional<int> degree, std::optional<int> neighbours,
             const std::optional<Given>& smoothing, const GivenAxes& axes, bool choose_axes,
             const std::optional<Given>& least, const std::optional<Given>& greatest, bool nearest,
             bool partition, const std::string& solver, double tolerance, bool check,
             const std::string& precision) {
  Fit fit = Fit::of(given_nodes, given_values, precision);
  const KernelSpec spec = KernelSpec::parse(kernel);
  with_precision(fit.precision, [&]<Real T>() {
    const PointSet<T> nodes = points_of<T>(given_nodes);
    const Matrix<T> values = matrix_of<T>(given_values);
    const auto number = [](const std::optional<Given>& given) {
      return given ? std::optional<T>(vector_of<T>(*given)[0]) : std::nullopt;
    };
    DataFitOptions<T> options{.kernel = make_kernel<T>(spec),
                              .degree = degree,
                              .neighbours = neighbours,
                              .smoothing = number(smoothing).value_or(0),
                              .axes = axes_of(axes, nodes),
                              .least = number(least),
                              .greatest = number(greatest),
                              .stencils = stencil_choice(nearest),
                              .check = check,
                              .solver = solver_named(solver),
                              .tolerance = tolerance,
                              .partition = partition};
    const Box<T> box = nodes.bounding_box();
    const FitUnknowns open{.scale = spec.needs_scale() && !spec.scale && box.lower != box.upper,
                           .smoothing = !smoothing,
                           .axis_scales = choose_axes};
    if (open.scale || open.smoothing || open.axis_scales) {
      options = choose_fit(nodes, values, std::move(options), open).options;
    }
    fit.choices = {{"kernel", open.scale ? kernel_spec(options.kernel) : spec.text()},
                   {"degree", Index{options.degree_or_default()}},
                   {"smoothing", Found::one<T>(options.smoothing)},
                   {"axis_scales", Found::of<T>(options.axes.scales)}};
    fit.function = [s = DataFit<T>(nodes, values, options)](const Given& given,
                                                            const std::string& text, bool std) {
      const PointSet<T> points = points_of<T>(given);
      const auto op = operator_of<T>(text, points.dimension());
      const auto advance = [&, done = Index{0}](Index more) mutable {
        report_progress(static_cast<double>(done += more) / static_cast<double>(points.size()));
      };
      return Found::of<T>(std ? s.standard_deviations(points, op, advance)
                              : s.evaluate(points, op, advance));
    };
  });
  return fit;
}

}  // namespace

void bind_fits(nb::module_& module) {
  nb::class_<Fit>(module, "Fit")
      .def("evaluate", &Fit::evaluate, Unlocked())
      .def("data", [](const Fit& fit) { return fit.data; })
      .def("choices", [](const Fit& fit) { return fit.choices; });
  module.def("plain_fit", plain_fit, Unlocked());
  module.def("data_fit", data_fit, Unlocked());
}

}  // namespace radialis::python
