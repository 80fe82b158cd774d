#include "cli/axis_flags.hpp"
#include "cli/commands.hpp"
#include "cli/deliver.hpp"
#include "cli/geographic.hpp"
#include "cli/inputs.hpp"
#include "cli/measurements.hpp"
#include "cli/plots.hpp"
#include "cli/proofs.hpp"
#include "radialis/io/samples.hpp"
#include "radialis/kernels/kernel_spec.hpp"

namespace radialis::cli {
namespace {

struct DiagnoseOptions {
  [[nodiscard]] bool over_box() const {
    return choice_of("--domain", domain, {"hull", "box"}) == 1 || !axes.periodic.empty();
  }

  TableOptions table;
  MethodOptions method;
  AxisFlags axes;
  OutputOptions output;
  std::string domain = "hull";
  bool certify = false;
  std::string tolerance = "1e-6";
};

/// Named numbers, as text with all their digits.
struct Findings {
  void add(std::string name, std::string value) {
    names.push_back(std::move(name));
    values.push_back(std::move(value));
  }

  void add_estimate(std::string name, std::string value) {
    estimates.push_back(std::ssize(names));
    add(std::move(name), std::move(value));
  }

  [[nodiscard]] Answer answer() const {
    Answer answer{.rows = std::ssize(names),
                  .columns = {literal_column("quantity", names), literal_column("value", values)},
                  .estimates = estimates,
                  .figure = figure};
    answer.columns[1].role = Column::Role::kResult;
    return answer;
  }

  std::vector<std::string> names;
  std::vector<std::string> values;
  std::vector<Index> estimates;
  std::function<Figure()> figure;
};

Figure lebesgue_figure(const Probe& f, const std::vector<std::string>& names,
                       const PointSet<double>& nodes, const Point<double>& peak,
                       const Point<double>& hole, bool geographic, bool fine) {
  const std::string label = "Lebesgue function";
  Panel panel = geographic ? geographic_panel(f, nodes, nodes, label, fine, {peak, hole})
                           : function_panel(f, nodes.bounding_box(), names, label, fine);
  if (nodes.dimension() == 2) panel.title = "Square: the maximum. Triangle: the largest hole";
  if (geographic) return single_figure(std::move(panel));
  mark_nodes(panel, nodes, Vector<double>::Ones(nodes.size()));
  if (nodes.dimension() == 2) {
    panel.series.emplace_back(feature_marks(0)).add(peak[0], peak[1]);
    panel.series.emplace_back(feature_marks(1)).add(hole[0], hole[1]);
  }
  return single_figure(std::move(panel));
}

/// Adds to `findings` row by row, so that it keeps what came before a failure.
template <Real T>
void measure(const DiagnoseOptions& options, const AxisMap<T>& axes, const PointSet<T>& nodes,
             Findings& findings) {
  const Kernel<T> kernel = parse_kernel<T>(options.method.kernel);
  const int degree = options.method.degree().value_or(kernel.least_degree());
  const std::optional<int> neighbours = options.method.neighbours();
  if (!neighbours) require_room_for_diagnosis(nodes);
  const Spacing<T> spacing = measure_spacing(axes, nodes, options.over_box());
  const ConvexRegion<T>& region = spacing.region;
  const Maximum<T>& hole = spacing.hole;
  findings.add("separation", to_string(spacing.separation));
  const auto add_spacing = spacing.is_exact ? &Findings::add : &Findings::add_estimate;
  (findings.*add_spacing)("fill-distance", to_string(hole.value));
  (findings.*add_spacing)("mesh-ratio", to_string<T>(hole.value / spacing.separation));

  const StencilOptions<T> local{.kernel = kernel,
                                .degree = degree,
                                .neighbours = neighbours.value_or(0),
                                .choice = options.method.stencil_choice()};
  const Lebesgue<T> lebesgue = neighbours ? measure_stencils(axes, nodes, local, region)
                                          : measure_system(axes, nodes, kernel, degree, region);
  const auto add = neighbours ? &Findings::add_estimate : &Findings::add;
  (findings.*add)("lebesgue-constant", to_string(lebesgue.peak.value));
  (findings.*add)("condition-number", to_string(lebesgue.condition));
  if (!neighbours) findings.add_estimate("solver-condition", to_string(*lebesgue.solver_condition));

  std::vector<std::string> names;
  for (const int axis : axes.kept()) {
    names.push_back(axes.name(axis) + (options.axes.scales.empty() ? "" : ", scaled"));
  }
  const auto within_region = [lebesgue, region, axes](PointSet<T> x) {
    if (axes.geographic()) x = axes.flat(x);  // A map has longitudes of its own.
    Vector<T> values = lebesgue.function(x);
    for (Index i = 0; i < x.size(); ++i) {
      if (region.retract(x[i]) != x[i]) values[i] = T(NAN);
    }
    return values;
  };
  findings.figure = [f = probe_of<T>(within_region), names, geographic = axes.geographic(),
                     plain = in_double(nodes),
                     top = Point<double>(lebesgue.peak.point.template cast<double>()),
                     gap = Point<double>(hole.point.template cast<double>())] {
    return lebesgue_figure(f, names, plain, top, gap, geographic, std::same_as<T, double>);
  };
}

/// The certified quantities. Each value is the one measured, if that lies within its bounds.
Answer certified_answer(const Findings& measured, const ProvedNodes& proved) {
  Findings findings{.figure = measured.figure};
  std::vector<std::string> lower, upper;
  const auto add = [&](const std::string& name, const certify::Bounds& bounds) {
    std::string value = bounds.middle;
    for (std::size_t k = 0; k < measured.names.size(); ++k) {
      const std::string& text = measured.values[k];
      if (measured.names[k] != name || !is_decimal(text)) continue;
      const Rational exact = parse_rational(text);
      if (exact >= parse_rational(bounds.lower) && exact <= parse_rational(bounds.upper)) {
        value = text;
      }
    }
    findings.add(name, value);
    lower.push_back(bounds.lower);
    upper.push_back(bounds.upper);
  };
  const std::string count = std::to_string(proved.count);
  const std::string dimension = std::to_string(proved.dimension);
  add("nodes", {count, count, count});
  add("dimension", {dimension, dimension, dimension});
  add("separation", proved.bounds.separation);
  add("fill-distance", proved.bounds.fill_distance);
  add("lebesgue-constant", proved.bounds.lebesgue_constant);
  add("condition-number", proved.bounds.condition_number);
  Answer answer = findings.answer();
  answer.columns.push_back(literal_column("lower", std::move(lower)));
  answer.columns.push_back(literal_column("upper", std::move(upper)));
  return answer;
}

template <Real T>
void measure_table(const DiagnoseOptions& options, const Inputs& inputs, Findings& findings) {
  const Samples<T> samples = read_samples<T>(inputs.table, inputs.coordinates, {});
  inputs.check_nodes(in_double(samples.nodes), samples.rows);
  // Whatever the degree, a region needs an interior. A proof is of the nodes as they stand.
  const AxisMap<T> axes(samples.nodes, options.axes.read(samples.nodes, inputs.axis_names()),
                        options.certify ? -1 : 1);
  axes.warn_of_constant_axes();
  const PointSet<T> nodes = axes.flat(samples.nodes.subset(
      axes.distinct_nodes(samples.nodes, samples.values, inputs.lines(samples.rows))));
  findings.add("nodes", std::to_string(nodes.size()));
  findings.add("dimension", std::to_string(nodes.dimension()));
  measure(options, axes, nodes, findings);
}

template <Real T>
Answer diagnose_answer(const DiagnoseOptions& options, const Inputs& inputs,
                       const std::optional<ProvedNodes>& proved) {
  Findings findings;
  if (!proved) {
    measure_table<T>(options, inputs, findings);
    return findings.answer();
  }
  measure_beside_proof([&] { measure_table<T>(options, inputs, findings); }, findings.figure,
                       !options.output.plot.empty());
  return certified_answer(findings, *proved);
}

void diagnose(const DiagnoseOptions& options) {
  options.method.check();
  options.output.check({options.table.file});
  require(options.output.format() == ".csv",
          "a diagnosis is a table of names and numbers: write it to a .csv file");
  require(!options.certify || !options.method.neighbours(),
          "--certify bounds the global interpolant: leave out --neighbours, or give the nodes of "
          "one stencil");
  require(!options.certify || !options.axes.given(),
          "--certify bounds the nodes as they stand: leave out --axis-scales, --periodic and "
          "--geographic");
  options.axes.refuse_auto();
  const bool over_box = options.over_box();
  options.method.warn_if_unscaled();
  const Inputs inputs(options.table, "", options.axes.geographic);
  constexpr int kMostHullDimensions = ConvexRegion<double>::kMaxHullDimension;
  require(over_box || inputs.dimension() <= kMostHullDimensions,
          "the nodes have {} coordinates, and a hull can have at most {}: give --domain box",
          inputs.dimension(), kMostHullDimensions);
  std::optional<ProvedNodes> proved;
  if (options.certify) {
    proved = prove_diagnosis(inputs, {options.method.kernel, options.method.degree(),
                                      over_box ? certify::Domain::kBox : certify::Domain::kHull,
                                      parse_real<double>(options.tolerance)});
  }
  deliver(options.output, [&]<Real T>() { return diagnose_answer<T>(options, inputs, proved); });
}

}  // namespace

Command diagnose_command(CommandLine& program) {
  const auto options = std::make_shared<DiagnoseOptions>();
  CommandLine line = program.subcommand(
      "diagnose", "The spacing, Lebesgue constant and condition number of a set of nodes",
      "radialis diagnose nodes.csv --kernel wendland:d=3,k=1,scale=0.4 --certify");
  options->table.add_to(line, "NODES", "A table of coordinates");
  options->method.add_to(line);
  options->axes.add_to(line, false);
  line.option("--domain", options->domain,
              "Where maxima are taken: the nodes' convex hull, or their box");
  line.flag("--certify", options->certify, "Add rigorous lower and upper bounds");
  line.option("--tolerance", options->tolerance, "The relative width of the bounds on a maximum");
  options->output.add_to(line, ".csv");
  return {line, [options] { diagnose(*options); }};
}

}  // namespace radialis::cli
