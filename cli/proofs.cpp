#include "cli/proofs.hpp"

#include <unistd.h>

#include <numeric>

#include "cli/operator_name.hpp"
#include "harness/flag_wording.hpp"
#include "harness/progress.hpp"
#include "radialis/approximation/axis_map.hpp"
#include "radialis/io/samples.hpp"
#include "radialis/kernels/rational_polynomial.hpp"
#include "radialis/numeric/precision.hpp"

namespace radialis::cli {
namespace {

[[maybe_unused]] void require_rows(const Inputs& inputs, int most) {
  require(std::cmp_less_equal(inputs.table.rows(), most),
          "--certify takes at most {} nodes, and {} has {}", most, inputs.table.source(),
          inputs.table.rows());
}

#ifdef RADIALIS_HAS_ARB
using Decimals = std::vector<std::vector<std::string>>;

/// With so many digits, only nodes that are truly the same are merged.
constexpr int kReadingDigits = 1000;

Decimals decimals_of(const TextTable& table, const std::vector<int>& rows,
                     const ColumnList& columns) {
  Decimals numbers;
  for (const int row : rows) {
    std::vector<std::string>& line = numbers.emplace_back();
    for (const std::size_t j : columns) line.push_back(*table.number(row, j));
  }
  return numbers;
}

Decimals points_of(const Inputs& inputs, const Answer& grid) {
  if (inputs.points) {
    std::vector<int> all(grid.rows);
    std::iota(all.begin(), all.end(), 0);
    return decimals_of(*inputs.points, all, inputs.point_coordinates);
  }
  Decimals points(grid.rows);
  for (Index row = 0; row < grid.rows; ++row) {
    for (const Column& place : grid.places) points[row].push_back(place.text(row));
  }
  return points;
}

template <std::copyable Entry>
std::vector<Entry> along(const std::vector<int>& axes, const std::vector<Entry>& all) {
  std::vector<Entry> kept;
  kept.reserve(axes.size());
  for (const int axis : axes) kept.push_back(axis < std::ssize(all) ? all[axis] : Entry());
  return kept;
}

/// A bar for one stage after another; in a log, a line every ten seconds or so.
class StageBars {
 public:
  void operator()(const std::string& stage, double done) {
    constexpr int kParts = 1000;
    if (std::exchange(stage_, stage) != stage) bar_.reset();
    // Until a stage can be counted, the seconds show instead.
    if (!bar_ && done > 0) bar_ = std::make_shared<Progress>("proving: " + stage, kParts);
    if (bar_) bar_->reach(std::lround(kParts * done));
    const auto now = std::chrono::steady_clock::now();
    if (isatty(STDERR_FILENO) != 0 || now - logged_at_ < std::chrono::seconds(10)) return;
    logged_at_ = now;
    print_message(fmt::format("proving: {}: {:.0f}%", stage, 100 * done));
  }

 private:
  std::string stage_;
  std::shared_ptr<Progress> bar_;
  std::chrono::steady_clock::time_point logged_at_ = std::chrono::steady_clock::now();
};
#else
InvalidInput without_arb() {
  return InvalidInput(
      "--certify needs Arb, and this radialis was built without it: install FLINT 3 or Arb and "
      "build again, as ./run build does");
}
#endif

}  // namespace

#ifdef RADIALIS_HAS_ARB
ProvedNodes prove_diagnosis(const Inputs& inputs, certify::DiagnosisOptions options) {
  require_rows(inputs, certify::DiagnosisOptions::kMaxNodes);
  const ScopedDigits digits(kReadingDigits);
  const std::vector<int> rows = read_samples<Mpfr>(inputs.table, inputs.coordinates, {}).rows;
  const Activity activity("proving");
  options.progress = StageBars();
  return {std::ssize(rows), inputs.dimension(),
          certify::diagnose(decimals_of(inputs.table, rows, inputs.coordinates), options)};
}

void require_provable(const Inputs& inputs) {
  require_rows(inputs, certify::InterpolantBoundsOptions::kMaxNodes);
}

std::vector<std::vector<certify::Bounds>> prove_values(const Inputs& inputs, const Answer& grid,
                                                       certify::InterpolantBoundsOptions options) {
  Decimals points = points_of(inputs, grid);
  const ScopedDigits digits(kReadingDigits);
  const bool smooths = parse_rational(options.smoothing) > 0;
  const Samples<Mpfr> samples =
      read_samples<Mpfr>(inputs.table, inputs.coordinates, inputs.values,
                         smooths ? RepeatedNodes::kKeep : RepeatedNodes::kMerge);
  const AxisMap<Mpfr> axes(samples.nodes, {.names = inputs.axis_names()}, options.degree.value());
  axes.warn_of_constant_axes();
  for (std::vector<std::string>& x : points) x = along(axes.kept(), x);
  if (!options.partials.empty()) {
    const DifferentialOperator<Mpfr> op = axes.flat(sum_of_partials<Mpfr>(options.partials));
    options.partials.clear();
    for (const auto& term : op.terms()) options.partials.push_back(term.alpha);
  }
  options.progress = StageBars();
  return certify::bound_interpolant(
      decimals_of(inputs.table, samples.rows, along(axes.kept(), inputs.coordinates)),
      decimals_of(inputs.table, samples.rows, inputs.values), points, options);
}
#else
ProvedNodes prove_diagnosis(const Inputs&, certify::DiagnosisOptions) {
  throw without_arb();
}

void require_provable(const Inputs&) {
  throw without_arb();
}

std::vector<std::vector<certify::Bounds>> prove_values(const Inputs&, const Answer&,
                                                       certify::InterpolantBoundsOptions) {
  throw without_arb();
}
#endif

void measure_beside_proof(const std::function<void()>& measure, std::function<Figure()>& figure,
                          bool warns) {
  std::vector<Message> held;
  {
    HeldWarnings warnings;
    try {
      measure();
    } catch (const Error& error) {
      figure = [obstacle = error.message().text(flag_wording())]() -> Figure {
        throw NumericalFailure("the bounds are written, but no plot: in floating point, " +
                               obstacle);
      };
    }
    held = warnings.take();
  }
  const auto advises_precision = [](const Message::Part& part) {
    const auto* remedy = std::get_if<Remedy>(&part);
    return remedy != nullptr && remedy->setting == Setting::kPrecision;
  };
  for (const Message& message : held) {
    if (warns && std::ranges::none_of(message.parts(), advises_precision)) warn_message(message);
  }
}

void add_bounds(Answer& answer, std::vector<std::vector<certify::Bounds>> bounds,
                const std::vector<std::string>& names) {
  const auto shared = std::make_shared<const decltype(bounds)>(std::move(bounds));
  const auto column = [&](std::string name, std::size_t k, std::string certify::Bounds::*part,
                          mpfr_rnd_t rounding) {
    const auto text = [shared, k, part](Index row) { return (*shared)[row][k].*part; };
    // VTK holds `double`s, which must still be bounds.
    const auto number = [text, rounding](Index row) {
      Mpfr exact(0, precision_digits<Quad>());
      mpfr_set_str(exact.backend().data(), text(row).c_str(), 10, rounding);
      return mpfr_get_d(exact.backend().data(), rounding);
    };
    return Column{std::move(name), Column::Role::kLiteral, text, number};
  };
  const std::size_t first = answer.places.size();
  answer.columns.resize(std::max(answer.columns.size(), first + names.size()));
  for (std::size_t k = 0; k < names.size(); ++k) {
    const auto end = [&](const std::string& word) {
      return names.size() == 1 ? word : fmt::format("{}({})", word, names[k]);
    };
    answer.columns[first + k] = column(names[k], k, &certify::Bounds::middle, MPFR_RNDN);
    answer.columns.push_back(column(end("lower"), k, &certify::Bounds::lower, MPFR_RNDD));
    answer.columns.push_back(column(end("upper"), k, &certify::Bounds::upper, MPFR_RNDU));
  }
}

void print_exact_points(Answer& answer, const Inputs& inputs) {
  auto column = answer.columns.begin();
  for (const int axis : inputs.printing_order()) {
    Column& place = *column++;
    const bool is_date =
        std::exchange(place.role, Column::Role::kLiteral) == Column::Role::kLiteral;
    if (is_date || !inputs.points) continue;
    place.plain = false;
    place.text = [rounded = place.text, &points = *inputs.points,
                  j = inputs.point_coordinates[axis]](Index row) {
      const std::string given = *points.number(row, j);
      return parse_rational(rounded(row)) == parse_rational(given) ? rounded(row) : given;
    };
  }
}

}  // namespace radialis::cli
