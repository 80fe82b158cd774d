#include "cli/commands.hpp"
#include "cli/deliver.hpp"
#include "cli/fit_flags.hpp"
#include "cli/geographic.hpp"
#include "cli/grid.hpp"
#include "cli/inputs.hpp"
#include "cli/operator_name.hpp"
#include "cli/plots.hpp"
#include "cli/proofs.hpp"
#include "harness/progress.hpp"
#include "radialis/approximation/data_fit.hpp"
#include "radialis/geometry/nodes.hpp"

namespace radialis::cli {
namespace {

struct InterpolateOptions {
  TableOptions table;
  FitFlags fit;
  OutputOptions output;
  std::vector<std::string> values;
  std::string at;
  std::string grid;
  std::vector<std::string> bounds;
  std::string op = "value";
  bool deviations = false;
  bool certify = false;
};

class Interpolation {
 public:
  explicit Interpolation(const InterpolateOptions& options)
      : options_(options),
        inputs_(options.table, options.at, options.fit.axes.geographic, options.values),
        axes_(inputs_.axis_names()),
        wraps_(options.fit.axes.wrapping(axes_)),
        partials_(parse_operator(options.op, axes_)) {
    require(of_values() || options.fit.clamp.empty(),
            "--clamp bounds values, not their derivatives: leave out --clamp or --operator");
    if (!options.grid.empty()) sides_ = parse_grid(options.grid, inputs_.dimension());
    require_vtk_dimension(options.output, inputs_.dimension());
    if (options.certify) require_provable(inputs_);
    if (inputs_.geographic && !of_values()) tell_of_geographic_derivatives();
  }

  template <Real T>
  Answer answer() {
    const auto samples = std::make_shared<const Samples<T>>(rounded_samples<T>());
    inputs_.check_nodes(in_double(samples->nodes), samples->rows);
    warn_of_odd_samples(inputs_, in_double(samples->nodes), samples->values.template cast<double>(),
                        samples->rows, wraps_);
    const Box<T> box = frame(samples->nodes);
    const auto points = std::make_shared<const PointSet<T>>(
        inputs_.points ? read_points<T>(*inputs_.points, inputs_.point_coordinates)
                       : grid_nodes(box, sides_));
    if (inputs_.geographic) inputs_.check_points(in_double(*points));
    if (inputs_.points) warn_if_far(inputs_, in_double(samples->nodes), in_double(*points), wraps_);
    DataFitOptions<T> method = fit_options(*samples, *points);
    Answer answer{.rows = points->size(),
                  .places = coordinate_columns(axes_, points),
                  .grid = sides_,
                  .geographic = inputs_.geographic};
    for (const int axis : inputs_.printing_order())
      answer.columns.push_back(as_given(answer.places[axis], axis));
    const auto fit = [&] {
      add_fit(answer, DataFit<T>(samples->nodes, samples->values, method), samples, *points, box);
    };
    if (!options_.certify || options_.deviations) {
      fit();
    } else {
      measure_beside_proof(fit, answer.figure, true);
    }
    if (options_.certify) add_proof(answer, method);
    return answer;
  }

 private:
  template <Real T>
  [[nodiscard]] Samples<T> rounded_samples() const {
    const auto read = [&](bool keep) {
      return read_samples<T>(inputs_.table, inputs_.coordinates, inputs_.values,
                             keep ? RepeatedNodes::kKeep : RepeatedNodes::kMerge);
    };
    if (!options_.certify) return read(options_.fit.smooths());
    // A proof reads the table again, and says itself which rows are missing or truly repeated.
    HeldWarnings warnings;
    std::optional<Samples<T>> samples;
    try {
      samples = read(options_.fit.smooths());
    } catch (const InvalidInput&) {
      if (options_.deviations || options_.fit.leaves_open()) throw;
      samples = read(true);
    }
    warnings.discard();
    return std::move(*samples);
  }

  template <Real T>
  void add_proof(Answer& answer, const DataFitOptions<T>& method) const {
    std::vector<std::string> names(inputs_.values.size());
    for (Index k = 0; k < std::ssize(names); ++k) names[k] = result_name(k);
    // Two digits more than the type holds tell its numbers apart.
    const int digits = options_.output.rounding().value_or(precision_digits<T>() + 2);
    add_bounds(answer,
               prove_values(inputs_, answer,
                            {.kernel = options_.fit.kernel_text(to_double(method.kernel.scale())),
                             .degree = method.degree_or_default(),
                             .smoothing = options_.fit.smoothing_text(to_double(method.smoothing)),
                             .partials = of_values() ? std::vector<MultiIndex>() : partials_,
                             .digits = digits}),
               names);
    if (options_.output.format() != ".vtu") print_exact_points(answer, inputs_);
  }

  template <Real T>
  void add_fit(Answer& answer, const DataFit<T>& fit,
               const std::shared_ptr<const Samples<T>>& samples, const PointSet<T>& points,
               const Box<T>& box) const {
    const DifferentialOperator<T> op = sum_of_partials<T>(partials_);
    const auto values = std::make_shared<const Matrix<T>>(results(fit, points, op));
    for (Index k = 0; k < values->cols(); ++k) {
      const Index count = std::ssize(inputs_.values);
      answer.columns.push_back(real_column<T>(
          k < count ? result_name(k) : "std(" + result_name(k - count) + ")", Column::Role::kResult,
          [values, k](Index row) { return (*values)(row, k); }));
    }
    const Box<double> view{box.lower.template cast<double>(), box.upper.template cast<double>()};
    answer.magnitude = to_double(max_norm(samples->values)) /
                       pow((view.upper - view.lower).norm(), total_degree(partials_.front()));
    answer.figure = [this, samples, fit, op, view] {
      const auto first = [&](const PointSet<T>& x) -> Vector<T> {
        return fit.evaluate_unchecked(x, op).col(0);
      };
      return figure(probe_of<T>(first), view, in_double(samples->nodes),
                    samples->values.col(0).template cast<double>(), std::same_as<T, double>);
    };
  }

  /// CSV has dates as the table of points spells them.
  [[nodiscard]] Column as_given(Column column, int axis) const {
    if (!inputs_.table.has_dates(inputs_.coordinates[axis])) return column;
    if (!inputs_.points || options_.output.format() != ".csv") {
      warn(fmt::format("{} is written in days from 1 January 1970", column.name));
      return column;
    }
    column.role = Column::Role::kLiteral;
    column.plain = false;
    column.text = [&points = *inputs_.points, j = inputs_.point_coordinates[axis]](Index row) {
      return std::string(points.cell(row, j));
    };
    return column;
  }

  /// The box of the grid and of the plot.
  template <Real T>
  [[nodiscard]] Box<T> frame(const PointSet<T>& nodes) const {
    Box<T> box = inputs_.geographic ? geographic_box(nodes) : nodes.bounding_box();
    const std::vector<std::string>& bounds = options_.bounds;
    if (bounds.empty()) return box;
    require(std::ssize(bounds) == 2 * box.dimension(),
            "--bounds needs {} numbers, the least and the greatest on each axis, not {}",
            2 * box.dimension(), bounds.size());
    for (int axis = 0; axis < box.dimension(); ++axis) {
      box.lower[axis] = parse_real<T>(bounds[2 * axis]);
      box.upper[axis] = parse_real<T>(bounds[2 * axis + 1]);
      if (inputs_.geographic && axis == 0 && box.upper[0] < box.lower[0]) box.upper[0] += 360;
      require(box.lower[axis] <= box.upper[axis], "--bounds runs backwards, from {} to {}",
              bounds[2 * axis], bounds[2 * axis + 1]);
    }
    return box;
  }

  template <Real T>
  DataFitOptions<T> fit_options(const Samples<T>& samples, const PointSet<T>& points) {
    DataFitOptions<T> options = options_.fit.options(inputs_, samples, !std::exchange(told_, true));
    const KernelSpec spec = KernelSpec::parse(options_.fit.method.kernel);
    if (spec.scale && options.kernel.properties().order == 0) {
      const AxisMap<T> map(samples.nodes, options.axes, options.degree_or_default());
      const PointSet<T> nodes = map.flat(samples.nodes);
      // A sparse interpolant gives this warning itself.
      if (!options.is_sparse_on(nodes)) {
        warn_if_out_of_reach(make_kernel<double>(spec), in_double(map.bent(nodes)),
                             in_double(map.bent(map.flat(points))), in_double(points));
      }
    }
    return options;
  }

  /// The columns of the values, and then any of their standard deviations.
  template <Real T>
  [[nodiscard]] Matrix<T> results(const DataFit<T>& fit, const PointSet<T>& points,
                                  const DifferentialOperator<T>& op) const {
    const Index parts = options_.deviations ? 2 : 1;
    const Index columns = std::ssize(inputs_.values);
    require_memory(array_bytes<T>(points.size(), points.dimension() + parts * columns),
                   fmt::format("the answer at {} points", points.size()), "use fewer points");
    Progress progress("evaluating", parts * points.size());
    const auto advance = [&](Index done) { progress.advance(done); };
    if (!options_.deviations) return fit.evaluate(points, op, advance);
    Matrix<T> both(points.size(), 2 * columns);
    both.leftCols(columns) = fit.evaluate(points, op, advance);
    both.rightCols(columns) = fit.standard_deviations(points, op, advance);
    return both;
  }

  [[nodiscard]] bool of_values() const { return total_degree(partials_.front()) == 0; }

  [[nodiscard]] std::string result_name(Index k) const {
    const std::string name = inputs_.value_name(k);
    return of_values() ? name : fmt::format("{}({})", options_.op, name);
  }

  [[nodiscard]] Figure figure(const Probe& f, const Box<double>& box, const PointSet<double>& nodes,
                              const Vector<double>& values, bool fine) const {
    if (inputs_.geographic) {
      const PointSet<double> shown = options_.bounds.empty() ? nodes : grid_nodes(box, {20, 20});
      Panel map = geographic_panel(f, shown, nodes, result_name(0), fine);
      if (of_values()) clip_colours(*map.field, values);
      return single_figure(std::move(map));
    }
    Panel panel = function_panel(f, box, axes_, result_name(0), fine);
    if (of_values() || nodes.dimension() > 1) mark_nodes(panel, nodes, values);
    if (of_values() && panel.field) clip_colours(*panel.field, values);
    if (!options_.bounds.empty() && box.lower[0] < box.upper[0]) {
      panel.x = {panel.x.label, false, box.lower[0], box.upper[0]};
      if (box.dimension() > 1 && box.lower[1] < box.upper[1]) {
        panel.y = {panel.y.label, false, box.lower[1], box.upper[1]};
      }
    }
    return single_figure(std::move(panel));
  }

  const InterpolateOptions& options_;
  Inputs inputs_;
  std::vector<std::string> axes_;
  std::vector<bool> wraps_;
  std::vector<MultiIndex> partials_;
  std::vector<int> sides_;
  bool told_ = false;  ///< Of the choices, which every precision makes alike.
};

void interpolate(const InterpolateOptions& options) {
  require(options.at.empty() != options.grid.empty(),
          "say where to evaluate, with one of --at POINTS and --grid 200x100");
  options.fit.check();
  options.output.check({options.table.file, options.at});
  require(!options.certify || !options.fit.method.neighbours(),
          "--certify bounds the global interpolant: leave out --neighbours");
  require(!options.certify || !options.fit.partitions(),
          "--certify bounds the global interpolant: leave out --method partition");
  require(
      options.fit.global_solver() != GlobalSolver::kFast || options.output.precision == "double",
      "the fast solver works in double alone: leave out --solver fast or --precision");
  require(!options.certify || (!options.fit.axes.given() && options.fit.clamp.empty()),
          "--certify bounds the interpolant of the data as they stand: leave out --axis-scales, "
          "--periodic, --geographic and --clamp");
  Interpolation interpolation(options);
  OutputOptions output = options.output;
  if (options.certify && output.precision == "auto" && !options.deviations) {
    // A proof finds its own precision. This one only reads and prints.
    output.precision =
        Precision::holding(output.rounding().value_or(precision_digits<double>())).name();
  }
  deliver(output, [&]<Real T>() { return interpolation.answer<T>(); });
}

}  // namespace

Command interpolate_command(CommandLine& program) {
  const auto options = std::make_shared<InterpolateOptions>();
  CommandLine line = program.subcommand(
      "interpolate", "Interpolate or smooth scattered data, and evaluate it or a derivative",
      "radialis interpolate data.csv --at points.csv --neighbours 30 --precision auto");
  options->table.add_to(line, "DATA", "A table of coordinates followed by a value");
  line.option("--values", options->values,
              "Columns of the values, by name, from 1, or as in 3-200");
  line.option("--at", options->at, "A table of the points to evaluate at");
  line.option("--grid", options->grid, "Evaluate on a grid, such as 200x100, over the nodes");
  line.option("--bounds", options->bounds,
              "The box of the grid and the plot: xmin,xmax,ymin,ymax,...");
  options->fit.add_to(line);
  line.flag("--std", options->deviations, "Add the standard deviation of each prediction");
  line.flag("--certify", options->certify, "Add rigorous lower and upper bounds");
  line.option("--operator", options->op, kOperatorHelp);
  options->output.add_to(line, ".csv, .vtu or .mtx");
  return {line, [options] { interpolate(*options); }};
}

}  // namespace radialis::cli
