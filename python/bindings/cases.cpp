// Cases, and the domains that they describe.

#include <nanobind/stl/function.h>

#include "parts.hpp"
#include "radialis/cases/case_geometry.hpp"
#include "radialis/cases/case_solver.hpp"
#include "radialis/cases/detail/case_data.hpp"
#include "radialis/numeric/detail/interrupt.hpp"

namespace radialis::python {
namespace {

/// By name: the arguments, and a function from an array with a column for each.
using Callbacks =
    std::map<std::string,
             std::pair<std::vector<std::string>, std::function<std::vector<double>(Found)>>>;

/// From the `text`, or if there is none from the file.
Case read_with_callbacks(const std::optional<std::string>& text, const std::string& path,
                         const std::vector<std::string>& settings, const Callbacks& callbacks) {
  CaseFunctions functions;
  for (const auto& [name, callback] : callbacks) {
    functions[name] = {callback.first, [call = callback.second](const Matrix<double>& x) {
                         detail::stop_if_interrupted();
                         const std::vector<double> values = call(Found::of(x));
                         return Vector<double>(
                             Eigen::Map<const Vector<double>>(values.data(), std::ssize(values)));
                       }};
  }
  return text ? Case::parse(*text, path, settings, functions)
              : Case::read(path, settings, functions);
}

Record describe_run(const Case& c, std::size_t k) {
  const CaseRun& run = c.runs().at(k);
  Record record{{"layout", run.layout},
                {"seed", Index{run.seed}},
                {"method", run.method},
                {"precision", run.precision.name()}};
  if (!run.kernel.empty()) record["kernel"] = run.kernel;
  if (run.neighbours) record["neighbours"] = Index{*run.neighbours};
  return record;
}

Record solve_run(const Case& c, std::size_t k) {
  const CaseRun& run = c.runs().at(k);
  return with_precision(run.precision, [&]<Real T>() {
    const CaseSolution<T> s = solve<T>(c, run, {.progress = report_progress});
    Record record{{"nodes", Found::of(s.u.nodes)},
                  {"values", Found::of<T>(s.u.values)},
                  {"degree", Index{s.degree}},
                  {"misses_tolerance", s.misses_tolerance}};
    if (s.steps) record["steps"] = Index{*s.steps};
    for (const auto& [name, number] : {std::pair("error", &s.error),
                                       {"l2_error", &s.l2_error},
                                       {"estimate", &s.estimate},
                                       {"minimum", &s.minimum},
                                       {"maximum", &s.maximum},
                                       {"mass_change", &s.mass_change}}) {
      if (*number) record[name] = Found::one<T>(**number);
    }
    if (s.probes) record["probes"] = Found::of<T>(s.probes->values);
    if (s.modes) {
      record["eigenvalues"] = Found::of<T>(s.modes->values);
      record["imaginary_parts"] = Found::of<T>(s.modes->imaginary_parts);
      record["modes"] = Found::of<T>(s.modes->modes);
    }
    return record;
  });
}

/// The case that only has a domain and these `settings`.
detail::CaseData bare_case(const std::vector<std::string>& settings) {
  return detail::read_case("equation = 'u_t = 0'\ninitial = 0\nend_time = 1\n", "domain", settings);
}

/// The points, the outward normals of the last of them, and their labels.
std::tuple<Found, Found, std::vector<std::string>> fill_domain(
    const std::vector<std::string>& settings, Index count, const std::string& precision) {
  detail::CaseData data = bare_case(settings);
  data.runs[0].nodes = count;  // As a setting, it would have to suffice for a solver.
  return with_precision(Precision::parse(precision), [&]<Real T>() {
    const DomainNodes<T> nodes = detail::nodes_of(data, detail::domain_of<T>(data), data.runs[0]);
    Matrix<T> normals(nodes.size() - nodes.interior_count(), nodes.dimension());
    std::vector<std::string> labels(normals.rows());
    for (Index k = 0; k < normals.rows(); ++k) {
      normals.row(k) = nodes.normal(nodes.interior_count() + k).transpose();
      labels[k] = nodes.label(nodes.interior_count() + k);
    }
    return std::tuple(Found::of(nodes.points()), Found::of<T>(normals), labels);
  });
}

/// A row per axis.
Found domain_bounds(const std::vector<std::string>& settings) {
  const Box<double> box = detail::domain_of<double>(bare_case(settings)).bounding_box();
  return Found::of((Matrix<double>(box.dimension(), 2) << box.lower, box.upper).finished());
}

std::vector<bool> domain_contains(const std::vector<std::string>& settings, const Given& given) {
  const Domain<double> domain = detail::domain_of<double>(bare_case(settings));
  const PointSet<double> points = points_of<double>(given);
  std::vector<bool> inside(points.size());
  for (Index i = 0; i < points.size(); ++i)
    inside[i] = domain.contains(points[i], domain.resolution());
  return inside;
}

}  // namespace

void bind_cases(nb::module_& module) {
  nb::class_<Case>(module, "Case")
      .def("title", &Case::title)
      .def("summary", &Case::summary, Unlocked())
      .def("run_count", [](const Case& c) { return c.runs().size(); })
      .def("describe", describe_run)
      .def("solve", solve_run, Unlocked());
  module.def("read_case", read_with_callbacks, Unlocked());
  module.def("fill_domain", fill_domain, Unlocked());
  module.def("domain_bounds", domain_bounds, Unlocked());
  module.def("domain_contains", domain_contains, Unlocked());
}

}  // namespace radialis::python
