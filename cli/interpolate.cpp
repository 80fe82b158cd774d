#include "cli/commands.hpp"
#include "cli/deliver.hpp"
#include "cli/grid.hpp"
#include "cli/inputs.hpp"
#include "cli/operator_name.hpp"
#include "cli/plots.hpp"
#include "harness/progress.hpp"
#include "radialis/approximation/interpolant.hpp"
#include "radialis/approximation/local_interpolant.hpp"
#include "radialis/approximation/scale_choice.hpp"
#include "radialis/approximation/sparse_interpolant.hpp"
#include "radialis/geometry/nodes.hpp"
#include "radialis/io/samples.hpp"
#include "radialis/kernels/kernel_spec.hpp"
#include "radialis/numeric/blocks.hpp"
#include "radialis/numeric/memory.hpp"

namespace radialis::cli {
namespace {

/// From this many nodes on, a kernel of small support gets a sparse system.
constexpr Index kLeastSparseNodes = 3000;

struct InterpolateOptions {
  TableOptions table;
  MethodOptions method;
  OutputOptions output;
  std::vector<std::string> values;
  std::string at;
  std::string grid;
  std::vector<std::string> bounds;
  std::string smoothing = "0";
  std::string op = "value";
};

template <Real T>
using Evaluator = std::function<Matrix<T>(const PointSet<T>&)>;

class Interpolation {
 public:
  explicit Interpolation(const InterpolateOptions& options)
      : options_(options),
        spec_(KernelSpec::parse(options.method.kernel)),
        inputs_(options.table, options.at, options.values),
        axes_(inputs_.axis_names()),
        partials_(parse_operator(options.op, axes_)) {
    if (!options.grid.empty()) sides_ = parse_grid(options.grid, inputs_.dimension());
    require_vtk_dimension(options.output, inputs_.dimension());
  }

  template <Real T>
  Answer answer() {
    const T smoothing = parse_real<T>(options_.smoothing);
    require(smoothing >= 0, "--smoothing must be 0 or positive, not {}", options_.smoothing);
    const auto samples = std::make_shared<const Samples<T>>(
        read_samples<T>(inputs_.table, inputs_.coordinates, inputs_.values,
                        smoothing > 0 ? RepeatedNodes::kKeep : RepeatedNodes::kMerge));
    warn_of_odd_samples(inputs_, in_double(samples->nodes), samples->values.template cast<double>(),
                        samples->rows);
    const Box<T> box = frame(samples->nodes);
    const auto points = std::make_shared<const PointSet<T>>(
        inputs_.points ? read_points<T>(*inputs_.points, inputs_.point_coordinates)
                       : grid_nodes(box, sides_));
    if (inputs_.points) warn_if_far(inputs_, in_double(samples->nodes), in_double(*points));
    const Evaluator<T> evaluate = fit(*samples, smoothing, *points);
    const auto values = std::make_shared<const Matrix<T>>(in_blocks(evaluate, *points));

    Answer answer{
        .rows = points->size(), .places = coordinate_columns(axes_, points), .grid = sides_};
    for (const int axis : inputs_.printing_order())
      answer.columns.push_back(as_given(answer.places[axis], axis));
    for (Index k = 0; k < values->cols(); ++k) {
      answer.columns.push_back(
          real_column<T>(result_name(k), Column::Role::kResult,
                         [values, k](Index row) { return (*values)(row, k); }));
    }
    const Box<double> view{box.lower.template cast<double>(), box.upper.template cast<double>()};
    answer.magnitude = to_double(max_norm(samples->values)) /
                       pow((view.upper - view.lower).norm(), total_degree(partials_.front()));
    answer.figure = [this, samples, evaluate, view] {
      const auto first = [&](const PointSet<T>& x) -> Vector<T> { return evaluate(x).col(0); };
      return figure(probe_of<T>(first), view, in_double(samples->nodes),
                    samples->values.col(0).template cast<double>(), std::same_as<T, double>);
    };
    return answer;
  }

 private:
  /// CSV has dates as the table of points spells them.
  [[nodiscard]] Column as_given(Column column, int axis) const {
    if (!inputs_.table.has_dates(inputs_.coordinates[axis])) return column;
    if (!inputs_.points || options_.output.format() != ".csv") {
      warn(fmt::format("{} is written in days from 1 January 1970", column.name));
      return column;
    }
    column.role = Column::Role::kLiteral;
    column.text = [&points = *inputs_.points, j = inputs_.point_coordinates[axis]](Index row) {
      return std::string(points.cell(row, j));
    };
    return column;
  }

  /// The box of the grid and of the plot.
  template <Real T>
  [[nodiscard]] Box<T> frame(const PointSet<T>& nodes) const {
    Box<T> box = nodes.bounding_box();
    const std::vector<std::string>& bounds = options_.bounds;
    if (bounds.empty()) return box;
    require(std::ssize(bounds) == 2 * box.dimension(),
            "--bounds needs {} numbers, the least and the greatest on each axis, not {}",
            2 * box.dimension(), bounds.size());
    for (int axis = 0; axis < box.dimension(); ++axis) {
      box.lower[axis] = parse_real<T>(bounds[2 * axis]);
      box.upper[axis] = parse_real<T>(bounds[2 * axis + 1]);
      require(box.lower[axis] <= box.upper[axis], "--bounds runs backwards, from {} to {}",
              bounds[2 * axis], bounds[2 * axis + 1]);
    }
    return box;
  }

  template <Real T>
  Evaluator<T> fit(const Samples<T>& samples, const T& smoothing, const PointSet<T>& points) {
    const Box<T> box = samples.nodes.bounding_box();
    const T extent = (box.upper - box.lower).maxCoeff();
    const Index count = samples.nodes.size();
    const std::optional<int> degree = options_.method.degree();
    const std::optional<int> neighbours = options_.method.neighbours();
    Kernel<T> kernel = make_kernel<T>(spec_);
    const bool choose = spec_.needs_scale() && !spec_.scale;
    const bool sparse = !neighbours && kernel.properties().compact && count >= kLeastSparseNodes &&
                        (choose || 4 * kernel.scale() < extent);
    if (!neighbours && !sparse) {
      require_memory(array_bytes<T>(count, count), fmt::format("a dense system on {} nodes", count),
                     "use local stencils, such as --neighbours 30");
    }
    if (choose && extent > 0) {
      if (relative_scale_.empty()) {
        choose_relative_scale(in_double(samples.nodes), samples.values.template cast<double>(),
                              to_double(smoothing), to_double(extent), sparse);
      }
      kernel = kernel.with_scale(parse_real<T>(relative_scale_) * extent);
    }

    // A sparse interpolant gives this warning itself.
    if (spec_.scale && kernel.properties().order == 0 && !sparse) {
      warn_if_out_of_reach(make_kernel<double>(spec_), in_double(samples.nodes), in_double(points));
    }

    const auto evaluator = [op = sum_of_partials<T>(partials_)](auto interpolant) -> Evaluator<T> {
      return [interpolant, op](const PointSet<T>& x) { return interpolant->evaluate(x, op); };
    };
    if (neighbours) {
      return evaluator(std::make_shared<LocalInterpolant<T>>(
          samples.nodes, samples.values,
          StencilOptions<T>{kernel, degree, *neighbours, smoothing}));
    }
    const InterpolantOptions<T> global{kernel, degree, smoothing};
    if (sparse) {
      return evaluator(
          std::make_shared<SparseInterpolant<T>>(samples.nodes, samples.values, global));
    }
    return evaluator(std::make_shared<Interpolant<T>>(samples.nodes, samples.values, global));
  }

  /// Chooses in `double`, and keeps four digits of the scale over the extent of the nodes. Every
  /// precision and every unit of length then gets exactly the same interpolant.
  void choose_relative_scale(const PointSet<double>& nodes, const Matrix<double>& values,
                             double smoothing, double extent, bool sparse) {
    ScaleOptions<double> search{make_kernel<double>(spec_), options_.method.degree(), smoothing,
                                options_.method.neighbours()};
    constexpr int kMostSupportNodes = 200;  // A wider support is more accurate, but less sparse.
    if (sparse) search.support_nodes = kMostSupportNodes;
    const ScaleTrial<double> best = choose_scale(nodes, values, search).best;
    relative_scale_ = fmt::format("{:.4g}", best.scale / extent);
    KernelSpec chosen = spec_;
    chosen.scale =
        parse_rational(fmt::format("{:.12g}", parse_real<double>(relative_scale_) * extent));
    note(fmt::format(
        "the scale is chosen by leave-one-out error ({:.3g} root mean square): --kernel {}",
        best.errors[0], chosen.text()));
  }

  template <Real T>
  [[nodiscard]] Matrix<T> in_blocks(const Evaluator<T>& evaluate, const PointSet<T>& points) const {
    // Large enough for the threads, and small enough for the progress bar to move.
    const Index block = std::same_as<T, double> ? 1 << 16 : 1 << 10;
    const Index columns = std::ssize(inputs_.values);
    require_memory(array_bytes<T>(points.size(), points.dimension() + columns),
                   fmt::format("the answer at {} points", points.size()), "use fewer points");
    Matrix<T> values(points.size(), columns);
    Progress progress("evaluating", points.size());
    for_each_block(points.size(), block, [&](Index begin, Index end) {
      values.middleRows(begin, end - begin) = evaluate(points.slice(begin, end));
      progress.advance(end - begin);
    });
    return values;
  }

  [[nodiscard]] bool of_values() const { return total_degree(partials_.front()) == 0; }

  [[nodiscard]] std::string result_name(Index k) const {
    const std::string name = inputs_.value_name(k);
    return of_values() ? name : fmt::format("{}({})", options_.op, name);
  }

  [[nodiscard]] Figure figure(const Probe& f, const Box<double>& box, const PointSet<double>& nodes,
                              const Vector<double>& values, bool fine) const {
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
  KernelSpec spec_;
  Inputs inputs_;
  std::vector<std::string> axes_;
  std::vector<MultiIndex> partials_;
  std::vector<int> sides_;
  std::string relative_scale_;  ///< Empty until it is chosen.
};

void interpolate(const InterpolateOptions& options) {
  require(options.at.empty() != options.grid.empty(),
          "say where to evaluate, with one of --at POINTS and --grid 200x100");
  options.method.check();
  options.output.check({options.table.file, options.at});
  Interpolation interpolation(options);
  deliver(options.output, [&]<Real T>() { return interpolation.answer<T>(); });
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
  options->method.add_to(line);
  line.option("--smoothing", options->smoothing, "Added to the diagonal of the kernel block");
  line.option("--operator", options->op, kOperatorHelp);
  options->output.add_to(line, ".csv, .vtu or .mtx");
  return {line, [options] { interpolate(*options); }};
}

}  // namespace radialis::cli
