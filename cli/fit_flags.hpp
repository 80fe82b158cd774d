#pragma once

#include "cli/axis_flags.hpp"
#include "cli/deliver.hpp"
#include "cli/inputs.hpp"
#include "radialis/approximation/fit_choice.hpp"
#include "radialis/io/samples.hpp"
#include "radialis/io/text.hpp"
#include "radialis/kernels/kernel_spec.hpp"
#include "radialis/numeric/memory.hpp"

namespace radialis::cli {

/// The flags of `interpolate` that describe the fit.
struct FitFlags {
  void add_to(CommandLine& line);
  /// Refuses what is malformed, before any file is read.
  void check() const;

  [[nodiscard]] bool smooths() const {
    return chooses_smoothing() || parse_real<Quad>(smoothing) > 0;
  }

  [[nodiscard]] bool partitions() const;
  [[nodiscard]] GlobalSolver global_solver() const;

  /// Whether the kernel's scale or the smoothing is to be chosen from the data.
  [[nodiscard]] bool leaves_open() const {
    const KernelSpec spec = KernelSpec::parse(method.kernel);
    return chooses_smoothing() || (spec.needs_scale() && !spec.scale);
  }

  /// With what is left open chosen from the data. If `tell`, a note gives the flags that fix it.
  template <Real T>
  [[nodiscard]] DataFitOptions<T> options(const Inputs& inputs, const Samples<T>& samples,
                                          bool tell) const {
    const KernelSpec spec = KernelSpec::parse(method.kernel);
    const auto [low, high] = clamp_ends();
    DataFitOptions<T> given{
        .kernel = make_kernel<T>(spec),
        .degree = method.degree(),
        .neighbours = method.neighbours(),
        .smoothing = chooses_smoothing() ? T(0) : parse_real<T>(smoothing),
        .axes = axes.read(samples.nodes, inputs.axis_names()),
        .least = low.empty() ? std::nullopt : std::optional(parse_real<T>(low)),
        .greatest = high.empty() ? std::nullopt : std::optional(parse_real<T>(high)),
        .stencils = method.stencil_choice(),
        .lines = inputs.lines(samples.rows),
        .solver = global_solver(),
        .tolerance = tolerance_number(),
        .partition = partitions()};
    for (std::size_t k = 0; k < inputs.values.size(); ++k) {
      given.value_names.push_back(inputs.value_name(k));
    }
    const Index count = samples.nodes.size();
    const bool may_be_fast = std::same_as<T, double> && given.solver != GlobalSolver::kDense &&
                             samples.nodes.dimension() <= 3;
    if (!given.neighbours && !given.partition && !given.kernel.properties().compact &&
        !may_be_fast) {
      require_memory(array_bytes<T>(count, count), fmt::format("a dense system on {} nodes", count),
                     "use local stencils, such as --neighbours 30");
    }
    const Box<T> box = samples.nodes.bounding_box();
    const FitUnknowns open{.scale = spec.needs_scale() && !spec.scale && box.lower != box.upper,
                           .smoothing = chooses_smoothing(),
                           .axis_scales = axes.scales_are("auto")};
    if (!open.scale && !open.smoothing && !open.axis_scales) return given;
    FitChoice<T> choice = choose_fit(samples.nodes, samples.values, std::move(given), open);
    if (tell) {
      const DataFitOptions<T>& chosen = choice.options;
      tell_of_choice(open, chosen.axes.scales.template cast<double>(),
                     to_double(chosen.kernel.scale()), to_double(chosen.smoothing),
                     to_double(choice.errors[0]));
    }
    return std::move(choice.options);
  }

  /// The kernel and the smoothing, exactly as given; or where that is left open, with the digits of
  /// these choices that fix them.
  [[nodiscard]] std::string kernel_text(double chosen_scale) const;
  [[nodiscard]] std::string smoothing_text(double chosen) const;

  MethodOptions method;
  AxisFlags axes;
  std::string smoothing = "0";
  std::string clamp;
  std::string kind;
  std::string solver;
  std::string tolerance;

 private:
  [[nodiscard]] bool chooses_smoothing() const { return same_but_for_case(smoothing, "auto"); }
  [[nodiscard]] double tolerance_number() const;
  /// Refuses flags that belong to another method.
  void check_method() const;
  /// Each is empty if it is left out.
  [[nodiscard]] std::pair<std::string, std::string> clamp_ends() const;
  void tell_of_choice(const FitUnknowns& open, const Vector<double>& axis_scales, double scale,
                      double chosen_smoothing, double error) const;
};

}  // namespace radialis::cli
