#include "cli/solve/comparisons.hpp"

#include <iostream>
#include <set>

#include "harness/digits.hpp"
#include "harness/orders.hpp"
#include "radialis/cases/case_geometry.hpp"

namespace radialis::cli {
namespace {

/// The decimal logarithm of a cell of any precision. Nothing unless it is positive and finite.
std::optional<double> decades_of(const Cell& cell) {
  if (!is_decimal(cell.exact)) return std::nullopt;
  const std::size_t mark = std::min(cell.exact.find_first_of("eE"), cell.exact.size());
  const auto significand = parse_real<double>(cell.exact.substr(0, mark));
  if (significand <= 0) return std::nullopt;
  return log10(significand) +
         (mark < cell.exact.size() ? std::stoi(cell.exact.substr(mark + 1)) : 0);
}

/// The runs of one method, at each of the sweep's sizes.
struct Curve {
  std::string label;
  /// By the size that was asked for: the sums of the logarithms of the count and of the error, over
  /// the seeds.
  struct Sums {
    double count = 0;
    double error = 0;
    int seeds = 0;
  };
  std::map<std::tuple<std::optional<Index>, std::filesystem::path, std::optional<int>>, Sums> sizes;
};

std::vector<Curve> curves_of(const Case& c, const std::vector<RunRecord>& records,
                             Cell RunRecord::*quantity, bool by_nodes) {
  std::vector<Curve> curves;
  for (std::size_t k = 0; k < records.size(); ++k) {
    const std::optional<double> decades = decades_of(records[k].*quantity);
    if (!decades) continue;
    const CaseRun& asked = c.runs()[k];
    const std::string label = describe_method_of(asked, c.runs());
    auto curve = std::ranges::find(curves, label, &Curve::label);
    if (curve == curves.end()) curve = curves.insert(curve, {label});
    Curve::Sums& sums = curve->sizes[{asked.nodes, asked.table, asked.steps}];
    sums.count += log10(by_nodes ? *records[k].run.nodes : *records[k].run.steps);
    sums.error += *decades;
    ++sums.seeds;
  }
  return curves;
}

}  // namespace

void report_orders(const Case& c, const std::vector<RunRecord>& records, Report& report) {
  const std::vector<CaseRun>& runs = c.runs();
  const bool by_nodes = std::ranges::any_of(runs, [&](const CaseRun& run) {
    return run.nodes != runs[0].nodes || run.table != runs[0].table;
  });
  const bool has_errors =
      std::ranges::any_of(records, [](const RunRecord& r) { return !r.error.exact.empty(); });
  const std::string quantity = has_errors ? "error" : "estimate";
  const std::string against = by_nodes ? "spacing" : "time step";
  const double d = by_nodes ? case_domain<double>(c).intrinsic_dimension() : 1;
  Panel panel{.x = {by_nodes ? "nodes" : "steps", true},
              .y = {has_errors ? "largest error at a node" : "estimate of the error", true},
              .legend = Panel::Legend::kBelow};
  Table table({"runs", "quantity", "against", "order", "last_order"});
  std::set<long> slopes;
  for (const Curve& curve :
       curves_of(c, records, has_errors ? &RunRecord::error : &RunRecord::estimate, by_nodes)) {
    std::map<double, double> decades;
    for (const auto& [size, sums] : curve.sizes)
      decades[sums.count / sums.seeds] = sums.error / sums.seeds;
    if (decades.size() < 2) continue;
    Series& series =
        panel.series.emplace_back(Series{curve.label.empty() ? quantity : curve.label});
    std::vector<double> h;
    std::vector<double>
        errors;  // Relative to the first, since they may lie beyond a double's range.
    for (const auto& [count, error] : decades) {
      series.add(pow(10.0, count), pow(10.0, error));
      h.push_back(pow(10.0, -count / d));
      errors.push_back(pow(10.0, error - decades.begin()->second));
    }
    const double order = fitted_order(h, errors);
    const double last =
        fitted_order<double>({h.end() - 2, h.end()}, {errors.end() - 2, errors.end()});
    table.add({curve.label.empty() ? "all" : curve.label, quantity, against, Cell::fixed(order),
               Cell::fixed(last)});
    if (order > 0.5 && isfinite(order)) slopes.insert(std::lround(order));
  }
  if (table.rows().empty()) return;
  constexpr std::size_t kMostSlopes = 3;
  while (slopes.size() > kMostSlopes) slopes.erase(std::next(slopes.begin()));
  for (const long p : slopes) panel.slopes.push_back({-p / d, fmt::format("order {}", p)});
  report.heading("Convergence");
  report.table(
      "orders",
      fmt::format("The order of the {} in the {}, by least squares and from the last two "
                  "sizes alone. Seeds enter by their geometric mean.{}",
                  quantity, against,
                  by_nodes ? " The spacing of N nodes in d dimensions counts as N^(-1/d)." : ""),
      table);
  report.figure("convergence",
                fmt::format("The {} of each run, with slopes of whole orders.", quantity),
                {.panels = {panel}, .panel_width = 720, .panel_height = 540});
  std::cout << "\n" << table.markdown();
}

void report_digits(const Case& c, const std::vector<RunRecord>& records, Report& report) {
  Table table({"run", "precision", "against", "digits_kept", "digits_lost"});
  for (const RunRecord& record : records) {
    const RunRecord* best = &record;
    for (const RunRecord& other : records) {
      if (other.twin == record.twin && other.values.size() == record.values.size() &&
          other.run.precision.digits > best->run.precision.digits) {
        best = &other;
      }
    }
    if (best == &record || record.values.empty()) continue;
    const double kept =
        std::clamp(agreeing_digits(record.values, best->values, best->run.precision.digits), 0.0,
                   record.run.precision.digits + 1.0);
    table.add({describe_run(record.run, c.runs()), record.run.precision.name(),
               best->run.precision.name(), Cell::fixed(kept, 1),
               Cell::fixed(std::max(0.0, record.run.precision.digits + 1 - kept), 1)});
  }
  if (table.rows().empty()) return;
  report.heading("Precisions");
  report.table(
      "digits",
      "The digits kept: those in which a run's nodal values, or its eigenvalues, agree with "
      "those of the highest precision, beside the largest of them.",
      table);
  std::cout << "\n" << table.markdown();
}

}  // namespace radialis::cli
