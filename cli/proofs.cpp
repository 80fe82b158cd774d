#include "cli/proofs.hpp"

#include <numeric>

#include "cli/operator_name.hpp"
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

/// A bar for one stage after another.
certify::StageObserver stage_bars() {
  static constexpr int kParts = 1000;
  return [bar = std::make_shared<std::optional<Progress>>(),
          shown = std::make_shared<std::string>()](const std::string& stage, double done) {
    if (std::exchange(*shown, stage) != stage) bar->reset();
    // Until a stage can be counted, the seconds show instead.
    if (!*bar && done > 0) bar->emplace("proving: " + stage, kParts, Progress::kAlsoInLogs);
    if (*bar) (*bar)->reach(std::lround(kParts * done));
  };
}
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
  options.progress = stage_bars();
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
  options.progress = stage_bars();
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
