#include "cli/axis_flags.hpp"
#include "cli/commands.hpp"
#include "cli/deliver.hpp"
#include "cli/geographic.hpp"
#include "cli/inputs.hpp"
#include "cli/operator_name.hpp"
#include "cli/plots.hpp"
#include "cli/weight_list.hpp"
#include "radialis/io/samples.hpp"
#include "radialis/kernels/kernel_spec.hpp"

namespace radialis::cli {
namespace {

struct WeightsOptions {
  TableOptions table;
  MethodOptions method;
  AxisFlags axes;
  OutputOptions output;
  std::string at;
  std::string op;
  std::string scheme = "rbf-fd";
  bool kernel_given = false;
};

/// Nothing for RBF-FD.
std::optional<LocalFit> local_fit(const std::string& scheme) {
  const int choice = choice_of("--method", scheme, {"rbf-fd", "mls", "gfdm"});
  if (choice == 0) return std::nullopt;
  return choice == 1 ? LocalFit::kMls : LocalFit::kGfdm;
}

template <Real T>
WeightMethod<T> method_of(const WeightsOptions& options) {
  return {
      local_fit(options.scheme),
      options.kernel_given ? std::optional(parse_kernel<T>(options.method.kernel)) : std::nullopt,
      options.method.degree(), options.method.neighbours(), options.method.stencil_choice()};
}

/// The stencil of the first point, seen along the first two axes.
Figure stencil_figure(const Answer& answer, const Point<double>& target, const std::string& op) {
  const std::vector<Column>& places = answer.places;
  const bool line = places.size() == 1;
  Panel panel{.title = fmt::format("Weights for {} at {}", op, describe_point(target)),
              .x = {places[0].name},
              .y = {line ? "weight" : places[1].name}};
  Series stems{"", Series::Style::kPoints};
  Field dots{Field::Style::kScatter, {"weight"}};
  for (Index row = 0; row < answer.rows && answer.columns[0].number(row) == 0; ++row) {
    const double weight = answer.columns[2].number(row);
    double x = places[0].number(row);
    if (answer.geographic) x = target[0] + std::remainder(x - target[0], 360);
    stems.add(x, weight);
    dots.add(x, places[line ? 0 : 1].number(row), weight);
  }
  if (line) {
    panel.series = {stems};
    return single_figure(panel);
  }
  Series centre{"", Series::Style::kPoints, 1};
  centre.add(target[0], target[1]);
  panel.series = {centre};
  double reach = 0;
  for (std::size_t k = 0; k < dots.x.size(); ++k) {
    reach = std::max({reach, 1.1 * abs(dots.x[k] - target[0]), 1.1 * abs(dots.y[k] - target[1])});
  }
  if (reach == 0) reach = 1;
  panel.x = {places[0].name, false, target[0] - reach, target[0] + reach};
  panel.y = {places[1].name, false, target[1] - reach, target[1] + reach};
  panel.field = std::move(dots);
  return single_figure(panel);
}

template <Real T>
Answer weights_answer(const WeightsOptions& options, const Inputs& inputs) {
  const std::vector<std::string> axes = inputs.axis_names();
  const DifferentialOperator<T> op = sum_of_partials<T>(parse_operator(options.op, axes));
  const Samples<T> samples = read_samples<T>(inputs.table, inputs.coordinates, {});
  const PointSet<T> points = read_points<T>(*inputs.points, inputs.point_coordinates);
  const auto nodes = std::make_shared<const PointSet<double>>(in_double(samples.nodes));
  inputs.check_nodes(*nodes, samples.rows);
  inputs.check_points(in_double(points));
  warn_if_far(inputs, *nodes, in_double(points), options.axes.wrapping(axes));
  const WeightMethod<T> method = method_of<T>(options);
  const int degree = method.degree_for(op);
  const AxisMap<T> map(samples.nodes, options.axes.read(samples.nodes, axes), degree);
  map.warn_of_constant_axes();
  map.warn_if_off_the_nodes(points);
  const std::vector<int> distinct =
      map.distinct_nodes(samples.nodes, samples.values, inputs.lines(samples.rows));
  const auto list = std::make_shared<WeightList<T>>(
      list_weights(method, map, degree, map.flat(samples.nodes.subset(distinct)), map.flat(points),
                   map.flat(op)));
  for (int& node : list->nodes) node = distinct[node];

  // A node keeps the index of its row, whichever rows before it were left out.
  std::vector<int> rows = list->nodes;
  for (int& node : rows) node = samples.rows[node];
  Answer answer{.rows = std::ssize(rows),
                .geographic = inputs.geographic,
                .sparse_shape = std::pair<Index, Index>(points.size(), inputs.table.rows())};
  answer.columns.push_back(index_column("point", list->points()));
  answer.columns.push_back(index_column("node", std::move(rows)));
  answer.columns.push_back(real_column<T>("weight", Column::Role::kResult,
                                          [list](Index row) { return list->weights(row); }));
  answer.places = coordinate_columns(axes, nodes);
  for (Column& place : answer.places) {
    place.number = [list, of_node = place.number](Index row) { return of_node(list->nodes[row]); };
  }
  answer.figure = [copy = answer, target = Point<double>(points[0].template cast<double>()),
                   name = options.op] { return stencil_figure(copy, target, name); };
  return answer;
}

void weights(const WeightsOptions& options) {
  require(!options.at.empty(), "say where the weights are wanted, with --at POINTS");
  require(!options.op.empty(), "--operator is needed: {}", kOperatorHelp);
  options.method.check();
  options.axes.refuse_auto();
  options.output.check({options.table.file, options.at});
  if (!local_fit(options.scheme)) options.method.warn_if_unscaled();
  const Inputs inputs(options.table, options.at, options.axes.geographic);
  if (inputs.geographic && total_degree(parse_operator(options.op, inputs.axis_names())[0]) > 0) {
    tell_of_geographic_derivatives();
  }
  require_vtk_dimension(options.output, inputs.dimension());
  deliver(options.output, [&]<Real T>() { return weights_answer<T>(options, inputs); });
}

}  // namespace

Command weights_command(CommandLine& program) {
  const auto options = std::make_shared<WeightsOptions>();
  CommandLine line = program.subcommand(
      "weights", "The weights that turn values at the nodes into a value or derivative at points",
      "radialis weights nodes.csv --at points.csv --operator laplacian --kernel "
      "polyharmonic:power=5 --neighbours 20 --out laplacian.mtx");
  options->table.add_to(line, "NODES", "A table of coordinates");
  line.option("--at", options->at, "A table of the points to find weights for");
  line.option("--operator", options->op, kOperatorHelp);
  line.option("--method", options->scheme,
              "rbf-fd, mls or gfdm. The last two are always local, have degree 2 by default, and "
              "take a compact --kernel as their window");
  options->method.add_to(line);
  options->axes.add_to(line, false);
  options->output.add_to(line, ".csv, .vtu or .mtx");
  return {line, [options, line] {
            options->kernel_given = line.given("--kernel");
            weights(*options);
          }};
}

}  // namespace radialis::cli
