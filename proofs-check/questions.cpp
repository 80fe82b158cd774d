#include "questions.hpp"

#include <iostream>

#include "cone_tables.hpp"
#include "harness/progress.hpp"
#include "radialis/certify/detail/decimal_bounds.hpp"
#include "radialis/certify/positive_definite.hpp"
#include "radialis/io/files.hpp"
#include "result_folder.hpp"

namespace radialis::certify::proofs {
namespace {

struct DefinitenessOptions {
  std::string kernel;
  std::vector<std::string> polynomial;
  std::string power = "0";
  int dimension = 0;
  std::string certificate;
};

int decide_definiteness(const CommandLine& line, const DefinitenessOptions& options) {
  require(line.given("--kernel") != line.given("--polynomial"),
          "positive-definite needs either --kernel or --polynomial");
  require(!line.given("--power") || line.given("--polynomial"), "--power goes with --polynomial");
  require(line.given("--dimension"), "positive-definite needs --dimension");
  std::optional<AtomicFile> file;  // So that a bad path fails before the work.
  if (line.given("--certificate")) file.emplace(options.certificate);

  std::vector<Rational> coefficients(options.polynomial.size());
  std::ranges::transform(options.polynomial, coefficients.begin(), parse_rational);
  const Certificate certificate =
      line.given("--kernel")
          ? certify_positive_definite(KernelSpec::parse(options.kernel), options.dimension)
          : certify_positive_definite(RationalPolynomial(std::move(coefficients)),
                                      parse_rational(options.power), options.dimension);
  std::cout << name_of(certificate.finding.verdict) << "\n" << certificate.finding.evidence << "\n";
  if (!file) return 0;
  file->stream() << certificate.json();
  file->commit();
  if (!certificate.proof) {
    warn(
        "the certificate has no proof for the checker, which covers only kernels that are "
        "polynomials, "
        "with no fractional power");
  }
  return 0;
}

struct ConeOptions {
  int side = 15;
  std::string neighbours = "20";
  int k = 2;
  std::string dt = "0.01";
  bool all = false;
  int largest = 240;
  std::string out;
};

int enclose_one_cone(const ConeOptions& options) {
  const ConeCase c{options.side, options.k, options.dt, parse_neighbours(options.neighbours)};
  Ball error;
  try {
    constexpr int kParts = 1000;
    Progress progress("cone", kParts, Progress::kAlsoInLogs);
    error = cone_error(c, [&](double done) { progress.reach(std::lround(kParts * done)); });
  } catch (const Undecided& reason) {
    std::cout << name_of(Verdict::kUndecided) << "\n" << reason.what() << "\n";
    return 1;
  }
  const Bounds bounds = detail::bounds_of(error);
  std::cout << "lower,upper\n"
            << (error.positive() ? bounds.lower : "0") << "," << bounds.upper << "\n";
  return 0;
}

int enclose_printed_cones(const CommandLine& line, const ConeOptions& options) {
  std::vector<Record> cells = published("hunt-chapter-4");
  const bool partial = std::erase_if(cells, [&](const Record& cell) {
                         return printed_case(cell).side > options.largest;
                       }) > 0;
  require(!cells.empty(), "no cell has a side of {} or less", options.largest);
  const ResultFolder folder("cone-proofs", partial,
                            line.given("--out") ? std::optional(options.out) : std::nullopt);
  Report report(folder.path,
                "The rotating cone in exact arithmetic: Hunt (2005), Tables 4.1 to 4.4", "");
  prove_cells(cells, report);
  return folder.finish(report);
}

int enclose_cones(const CommandLine& line, const ConeOptions& options) {
  for (const char* name : {"--side", "--neighbours", "--k", "--dt"}) {
    require(!options.all || !line.given(name), "--all takes the printed cases: leave out {}", name);
  }
  for (const char* name : {"--largest-side", "--out"}) {
    require(options.all || !line.given(name), "{} goes with --all", name);
  }
  return options.all ? enclose_printed_cones(line, options) : enclose_one_cone(options);
}

}  // namespace

Question definiteness_question(CommandLine& program) {
  const auto options = std::make_shared<DefinitenessOptions>();
  CommandLine line = program.subcommand(
      "positive-definite", "Decides whether a kernel is positive definite",
      "proofs-check positive-definite --polynomial 1,0,-10,20,-15,4 --dimension 3");
  line.option("--kernel", options->kernel, "A specification, such as wendland:d=3,k=1");
  line.option("--polynomial", options->polynomial,
              "C0,C1,... for C0 + C1 r + ... on [0, 1], and zero beyond");
  line.option("--power", options->power,
              "Multiply the polynomial by (1 - r) to this power, which may be a fraction");
  line.option("--dimension", options->dimension, "Of the space");
  line.option("--certificate", options->certificate, "Write the certificate to this JSON file");
  return {line, [line, options] { return decide_definiteness(line, *options); }};
}

Question cone_question(CommandLine& program) {
  const auto options = std::make_shared<ConeOptions>();
  CommandLine line = program.subcommand(
      "cone", "Encloses the error that the rotating cone has in exact arithmetic",
      "proofs-check cone --side 30 --neighbours 20 --k 2 --dt 0.01");
  line.option("--side", options->side, "Nodes per side (default: 15)");
  line.option("--neighbours,--neighbors", options->neighbours, "The size of a stencil, or global");
  line.option("--k", options->k, "The kernel r^(2k-2) log r, with degree k-1 (default: 2)");
  line.option("--dt", options->dt, "The time step, which must divide 0.5; a decimal or a fraction");
  line.flag("--all", options->all, "Every cell of the thesis's Tables 4.1 to 4.4, as a report");
  line.option("--largest-side", options->largest, "With --all: leave out the finer grids");
  line.option("--out", options->out,
              "With --all: the output folder (default: results/cone-proofs, or "
              "build/results/cone-proofs for a partial run)");
  line.threads_option();
  return {line, [line, options] { return enclose_cones(line, *options); }};
}

}  // namespace radialis::certify::proofs
