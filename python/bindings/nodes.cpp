// Kernels and sets of nodes.

#include "radialis/geometry/nodes.hpp"

#include "parts.hpp"
#include "radialis/geometry/sphere_nodes.hpp"
#include "radialis/kernels/kernel_spec.hpp"

namespace radialis::python {
namespace {

/// Each as its name, formula and example.
std::vector<std::tuple<std::string, std::string, std::string>> listed_families() {
  std::vector<std::tuple<std::string, std::string, std::string>> all;
  for (const KernelFamily& family : kernel_families()) {
    all.emplace_back(family.name, family.formula, family.example);
  }
  return all;
}

Record describe_kernel(const std::string& text) {
  const KernelSpec spec = KernelSpec::parse(text);
  const KernelProperties properties = make_kernel<double>(spec).properties();
  Record record{{"spec", spec.text()},
                {"formula", kernel_family(spec.family).formula},
                {"order", Index{properties.order}},
                {"compact", properties.compact},
                {"lacks_scale", spec.needs_scale() && !spec.scale}};
  for (const auto& [name, value] : {std::pair("max_dimension", properties.max_dimension),
                                    {"smoothness", properties.smoothness}}) {
    if (value != KernelProperties::kUnlimited) record[name] = Index{value};
  }
  return record;
}

Found kernel_values(const std::string& spec, const Given& radii, const std::string& precision) {
  return with_precision(Precision::parse(precision), [&]<Real T>() {
    const Kernel<T> kernel = parse_kernel<T>(spec);
    Vector<T> values = vector_of<T>(radii);
    for (T& r : values) r = kernel(r);
    return Found::of<T>(values);
  });
}

/// `bounds` has a row per axis. `sizes` are the sides of a grid, or else the one count.
Found node_set(const std::string& layout, const Given& bounds, const std::vector<int>& sizes,
               std::uint64_t seed, const std::string& precision) {
  return with_precision(Precision::parse(precision), [&]<Real T>() {
    if (layout == "fibonacci") return Found::of(fibonacci_nodes<T>(sizes.at(0)));
    if (layout == "icosahedral") return Found::of(icosahedral_nodes<T>(sizes.at(0)));
    const Matrix<T> ends = matrix_of<T>(bounds);
    const Box<T> box{ends.col(0), ends.col(1)};
    return Found::of(layout == "grid"       ? grid_nodes(box, sizes)
                     : layout == "jittered" ? jittered_nodes(box, sizes, seed)
                     : layout == "halton"   ? halton_nodes(box, sizes.at(0))
                                            : random_nodes(box, sizes.at(0), seed));
  });
}

}  // namespace

void bind_nodes(nb::module_& module) {
  module.def("kernel_families", listed_families);
  module.def("describe_kernel", describe_kernel, Unlocked());
  module.def("kernel_values", kernel_values, Unlocked());
  module.def("node_set", node_set, Unlocked());
}

}  // namespace radialis::python
