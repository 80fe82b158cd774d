#include "precision/thesis_cells.hpp"

#include "harness/study.hpp"
#include "problems/cone_cases.hpp"
#include "radialis/numeric/condition.hpp"

namespace radialis {
namespace {

/// At most those that `double` has.
double right_digits(const Quad& difference, const Quad& size) {
  return smaller(digits_left(1.0), -to_double<Quad>(log10(difference / size)));
}

double median_of(std::vector<double> values) {
  std::ranges::sort(values);
  return (values[(values.size() - 1) / 2] + values[values.size() / 2]) / 2;
}

}  // namespace

void report_thesis_cells(bool quick, Report& report) {
  std::vector<Record> cells = published("hunt-chapter-4");
  std::erase_if(cells, [&](const Record& cell) {
    const ConeCase c = printed_case(cell);
    return !c.neighbours || (quick && (c.side > 15 || c.neighbours > 20));
  });
  Index work = 0;
  for (const Record& cell : cells) work += printed_case(cell).work();
  Progress progress("cells of chapter 4", work);
  Table table({"table", "nodes", "neighbours", "printed error", "error in double", "error in quad",
               "right digits of the error", "right digits of the solution"});
  std::vector<double> of_errors;
  std::vector<double> of_solutions;
  int matching = 0;
  for (const Record& cell : cells) {
    const ConeCase c = printed_case(cell);
    const TurnedCone<double> plain(c);
    const TurnedCone<Quad> wide(c);
    of_errors.push_back(right_digits(abs(plain.error - wide.error), wide.error));
    of_solutions.push_back(right_digits(max_norm(plain.u.cast<Quad>() - wide.u), max_norm(wide.u)));
    matching += rounds_to(wide.error, cell.at("error")) ? 1 : 0;
    table.add({cell.at("table"), c.nodes(), c.neighbours.value_or(0), cell.at("error"),
               Cell::scientific(plain.error, 16), Cell::scientific(wide.error, 16),
               Cell::fixed(of_errors.back(), 1), Cell::fixed(of_solutions.back(), 1)});
    progress.advance(c.work());
  }
  report.heading("The thesis's tables in quad");
  report.text(fmt::format(
      "{} local cells of Hunt (2005), Tables 4.1 to 4.4, each run in double and in quad. A "
      "result's right digits are -log10 of its difference from that in quad, relative to the error "
      "itself or to the solution's largest value. The errors in double have from {:.1f} to {:.1f} "
      "right digits, with a median of {:.1f}; the solutions from {:.1f} to {:.1f}, with a median "
      "of "
      "{:.1f}.",
      cells.size(), std::ranges::min(of_errors), std::ranges::max(of_errors), median_of(of_errors),
      std::ranges::min(of_solutions), std::ranges::max(of_solutions), median_of(of_solutions)));
  report.table("chapter-4", "The largest error after one turn of the cone.", table);
  report.score({"Local cells of chapter 4 whose error in quad rounds to the printed one",
                Criterion::exactly(std::ssize(cells)), matching});
  report.score({"Fewest right digits of such an error in double, of which four are printed",
                Criterion::at_least(4), Cell::fixed(std::ranges::min(of_errors))});
}

}  // namespace radialis
