// The weights of operators, and the diagnosis of nodes.

#include "cli/measurements.hpp"
#include "cli/weight_list.hpp"
#include "parts.hpp"
#include "radialis/kernels/kernel_spec.hpp"

namespace radialis::python {
namespace {

template <std::integral I>
using Indices = nb::ndarray<nb::numpy, I, nb::ndim<1>>;

template <std::integral I>
Indices<I> indices_of(std::vector<I> list) {
  auto* const held = new std::vector(std::move(list));
  const nb::capsule owner(held, [](void* p) noexcept { delete static_cast<std::vector<I>*>(p); });
  return {held->data(), {held->size()}, owner};
}

/// The members of a `WeightList`.
std::tuple<Indices<Index>, Indices<int>, Found> operator_weights(
    const Given& given_nodes, const Given& at, const std::string& text, const std::string& method,
    const std::optional<std::string>& kernel, std::optional<int> degree,
    std::optional<int> neighbours, bool nearest, const GivenAxes& axes,
    const std::string& precision) {
  std::vector<Index> starts;
  std::vector<int> columns;
  const Found weights = with_precision(Precision::parse(precision), [&]<Real T>() {
    const WithoutLock unlocked;
    const PointSet<T> nodes = points_of<T>(given_nodes);
    const PointSet<T> points = points_of<T>(at);
    const auto op = operator_of<T>(text, nodes.dimension());
    cli::WeightMethod<T> how{{}, {}, degree, neighbours, stencil_choice(nearest)};
    if (method != "rbf-fd") how.fit = method == "mls" ? LocalFit::kMls : LocalFit::kGfdm;
    if (kernel) how.kernel = parse_kernel<T>(*kernel);
    const AxisMap<T> map(nodes, axes_of(axes, nodes), how.degree_for(op));
    map.warn_of_constant_axes();
    map.warn_if_off_the_nodes(points);
    const std::vector<int> distinct = map.distinct_nodes(nodes, Matrix<T>(nodes.size(), 0));
    cli::WeightList<T> list =
        cli::list_weights(how, map, how.degree_for(op), map.flat(nodes.subset(distinct)),
                          map.flat(points), map.flat(op));
    for (int& node : list.nodes) node = distinct[node];
    starts = std::move(list.starts);
    columns = std::move(list.nodes);
    return Found::of<T>(std::move(list.weights));
  });
  return {indices_of(std::move(starts)), indices_of(std::move(columns)), weights};
}

Record diagnose_nodes(const Given& given_nodes, const std::string& spec, std::optional<int> degree,
                      std::optional<int> neighbours, bool nearest, bool over_box,
                      const GivenAxes& given_axes, const std::string& precision) {
  return with_precision(Precision::parse(precision), [&]<Real T>() {
    const PointSet<T> all = points_of<T>(given_nodes);
    const AxisMap<T> axes(all, axes_of(given_axes, all), 1);
    axes.warn_of_constant_axes();
    const PointSet<T> nodes =
        axes.flat(all.subset(axes.distinct_nodes(all, Matrix<T>(all.size(), 0))));
    const Kernel<T> kernel = parse_kernel<T>(spec);
    const int polynomials = degree.value_or(kernel.least_degree());
    if (!neighbours) cli::require_room_for_diagnosis(nodes);
    const cli::Spacing<T> spacing = cli::measure_spacing(axes, nodes, over_box);
    const StencilOptions<T> local{.kernel = kernel,
                                  .degree = polynomials,
                                  .neighbours = neighbours.value_or(0),
                                  .choice = stencil_choice(nearest)};
    const cli::Lebesgue<T> lebesgue =
        neighbours ? cli::measure_stencils(axes, nodes, local, spacing.region)
                   : cli::measure_system(axes, nodes, kernel, polynomials, spacing.region);
    Record found{{"nodes", nodes.size()},
                 {"dimension", Index{nodes.dimension()}},
                 {"separation", Found::one<T>(spacing.separation)},
                 {"fill-distance", Found::one<T>(spacing.hole.value)},
                 {"mesh-ratio", Found::one<T>(spacing.hole.value / spacing.separation)},
                 {"lebesgue-constant", Found::one<T>(lebesgue.peak.value)},
                 {"condition-number", Found::one<T>(lebesgue.condition)}};
    if (!neighbours) found["solver-condition"] = Found::one<T>(*lebesgue.solver_condition);
    return found;
  });
}

}  // namespace

void bind_operators(nb::module_& module) {
  module.def("weights", operator_weights);
  module.def("diagnose", diagnose_nodes, Unlocked());
}

}  // namespace radialis::python
