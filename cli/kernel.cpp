#include <fmt/ranges.h>

#include "cli/commands.hpp"
#include "cli/deliver.hpp"
#include "cli/plots.hpp"
#include "radialis/kernels/kernel_spec.hpp"

namespace radialis::cli {
namespace {

struct KernelOptions {
  OutputOptions output;
  std::string spec;
  std::vector<std::string> radii;
};

Answer kernel_list() {
  std::vector<std::string> names, keys, formulas, examples;
  for (const KernelFamily& family : kernel_families()) {
    std::vector<std::string> words;
    for (const KernelParameter& parameter : family.parameters) {
      words.push_back(parameter.key + (parameter.fallback.empty() ? "" : "=" + parameter.fallback));
    }
    if (family.needs_scale) words.emplace_back("scale");
    names.push_back(family.name);
    keys.push_back(fmt::format("{}", fmt::join(words, " ")));
    formulas.push_back(family.formula);
    examples.push_back(family.example);
  }
  return {.rows = std::ssize(names),
          .columns = {literal_column("kernel", names), literal_column("keys", keys),
                      literal_column("formula", formulas), literal_column("example", examples)}};
}

template <Real T>
Answer kernel_answer(const KernelOptions& options) {
  const Kernel<T> kernel = parse_kernel<T>(options.spec);
  std::vector<T> radii;
  for (const std::string& text : options.radii) {
    radii.push_back(parse_real<T>(text));
    require(radii.back() >= 0, "--r takes distances, which cannot be {}", text);
  }
  const T natural_reach = kernel.scale() * (kernel.properties().compact ? 1 : 2);
  if (radii.empty()) {
    for (int k = 0; k <= 20; ++k) radii.push_back(natural_reach * k / 20);
  }
  std::vector<T> values;
  for (const T& r : radii) {
    values.push_back(kernel(r));
    require<NumericalFailure>(isfinite(values.back()),
                              "the kernel overflows at r = {}: raise the --precision",
                              to_double(r));
  }
  Answer answer{.rows = std::ssize(radii)};
  answer.columns.push_back(
      real_column<T>("r", Column::Role::kCoordinate, [radii](Index k) { return radii[k]; }));
  answer.columns.push_back(
      real_column<T>("value", Column::Role::kResult, [values](Index k) { return values[k]; }));
  answer.places = {answer.columns.front()};
  const T reach = std::max<T>(natural_reach, *std::max_element(radii.begin(), radii.end()));
  answer.figure = [kernel, reach, title = options.spec] {
    Series curve{"", Series::Style::kLine};
    for (int k = 0; k <= 400; ++k) curve.add(T(reach * k / 400), kernel(reach * k / 400));
    return single_figure({.title = title, .x = {"r"}, .y = {"value"}, .series = {curve}});
  };
  return answer;
}

void show_kernel(const KernelOptions& options) {
  options.output.check({});
  if (!options.spec.empty()) {
    deliver(options.output, [&]<Real T>() { return kernel_answer<T>(options); });
    return;
  }
  require(options.radii.empty() && options.output.plot.empty() && options.output.format() == ".csv",
          "name a kernel, as in: radialis kernel gaussian --r 0,0.5");
  write_answer(kernel_list(), options.output);
}

}  // namespace

Command kernel_command(CommandLine& program) {
  const auto options = std::make_shared<KernelOptions>();
  CommandLine line =
      program.subcommand("kernel", "The values of a kernel, or the list of kernels",
                         "radialis kernel wendland:d=3,k=1 --r 0,1/3,0.5 --precision 50");
  line.option("SPEC", options->spec, "name[:key=value,...]; without it, the list");
  line.option("--r", options->radii, "Distances (default: 21, over the support or two scales)");
  options->output.add_to(line, ".csv, .vtu or .mtx");
  return {line, [options] { show_kernel(*options); }};
}

}  // namespace radialis::cli
