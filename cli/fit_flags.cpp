#include "cli/fit_flags.hpp"

#include <fmt/ranges.h>

namespace radialis::cli {
namespace {

/// In the widest range of exponents, since the precision is not yet set.
Mpfr number_for(std::string_view what, const std::string& text) {
  try {
    return parse_real<Mpfr>(text);
  } catch (const InvalidInput&) {
    throw InvalidInput(fmt::format("{}, not {}", what, quoted_excerpt(text)));
  }
}

}  // namespace

void FitFlags::add_to(CommandLine& line) {
  method.add_to(line);
  line.option(
      "--smoothing", smoothing,
      "Added to the diagonal of the kernel block; auto to choose it by leave-one-out error");
  axes.add_to(line, true);
  line.option("--clamp", clamp,
              "Keep the results within LOW,HIGH; either may be left out, as in 0,");
  line.option("--method", kind,
              "global; local, which --neighbours implies; or partition, a smooth blend of patches "
              "of that many nodes");
  line.option("--solver", solver,
              "For the global system: dense or fast (default: fast beyond 10,000 nodes)");
  line.option("--tolerance", tolerance,
              "Of the fast solver: the largest residual at a node, over the range of the values "
              "(default: 1e-8)");
}

bool FitFlags::partitions() const {
  return !kind.empty() && choice_of("--method", kind, {"global", "local", "partition"}) == 2;
}

GlobalSolver FitFlags::global_solver() const {
  if (solver.empty()) return GlobalSolver::kAutomatic;
  constexpr std::array kSolvers{GlobalSolver::kDense, GlobalSolver::kFast,
                                GlobalSolver::kAutomatic};
  return kSolvers[choice_of("--solver", solver, {"dense", "fast", "auto"})];
}

double FitFlags::tolerance_number() const {
  if (tolerance.empty()) return kDefaultFitTolerance;
  constexpr std::string_view kTolerance = "--tolerance must be from 1e-15 to below 1";
  const double number = to_double(number_for(kTolerance, tolerance));
  require(number >= 1e-15 && number < 1, "{}, not {}", kTolerance, tolerance);
  return number;
}

void FitFlags::check_method() const {
  const bool local = method.neighbours().has_value();
  if (!kind.empty() && !partitions()) {
    const bool wants_local = choice_of("--method", kind, {"global", "local"}) == 1;
    require(!wants_local || local, "--method local needs the size of a stencil: --neighbours 30");
    require(wants_local || !local, "--method global takes all nodes: leave out --neighbours");
  }
  require(!(local || partitions()) || (solver.empty() && tolerance.empty()),
          "--solver and --tolerance are for the global method, and do not go with {}",
          partitions() ? "--method partition" : "--neighbours");
  require(tolerance.empty() || global_solver() != GlobalSolver::kDense,
          "--tolerance is for the fast solver: leave it out, or --solver dense");
  static_cast<void>(global_solver());
  static_cast<void>(tolerance_number());
}

void FitFlags::check() const {
  method.check();
  check_method();
  constexpr std::string_view kSmoothing = "--smoothing must be auto, 0 or positive";
  require(chooses_smoothing() || number_for(kSmoothing, smoothing) >= 0, "{}, not {}", kSmoothing,
          smoothing);
  if (clamp.empty()) return;
  constexpr std::string_view kClamp =
      "--clamp takes LOW,HIGH, or one of them with the comma, as in '0,'";
  require(std::ranges::count(clamp, ',') == 1 && clamp != ",", "{}, not {}", kClamp,
          quoted_excerpt(clamp));
  const auto [low, high] = clamp_ends();
  const Mpfr least = low.empty() ? -infinity<Mpfr>() : number_for(kClamp, low);
  const Mpfr greatest = high.empty() ? infinity<Mpfr>() : number_for(kClamp, high);
  require(least <= greatest, "--clamp runs backwards, from {} to {}", low, high);
}

std::pair<std::string, std::string> FitFlags::clamp_ends() const {
  std::string text = clamp;
  std::erase(text, ' ');
  const std::size_t comma = text.find(',');
  if (comma == std::string::npos) return {};
  return {text.substr(0, comma), text.substr(comma + 1)};
}

std::string FitFlags::kernel_text(double chosen_scale) const {
  KernelSpec spec = KernelSpec::parse(method.kernel);
  if (spec.needs_scale() && !spec.scale) {
    spec.scale = parse_rational(fmt::format("{:.12g}", chosen_scale));
  }
  return spec.text();
}

std::string FitFlags::smoothing_text(double chosen) const {
  return chooses_smoothing() ? fmt::format("{:.4g}", chosen) : smoothing;
}

void FitFlags::tell_of_choice(const FitUnknowns& open, const Vector<double>& axis_scales,
                              double scale, double chosen_smoothing, double error) const {
  std::vector<std::string> nouns;
  std::vector<std::string> flags;
  if (open.axis_scales) {
    nouns.emplace_back("the axis scales");
    flags.push_back(fmt::format("--axis-scales {:.4g}",
                                fmt::join(axis_scales.begin(), axis_scales.end(), ",")));
  }
  if (open.scale) {
    nouns.emplace_back("the scale");
    flags.push_back("--kernel " + kernel_text(scale));
  }
  if (open.smoothing) {
    nouns.emplace_back("the smoothing");
    flags.push_back("--smoothing " + smoothing_text(chosen_smoothing));
  }
  note(fmt::format("{} {} chosen by leave-one-out error ({:.3g} root mean square): {}",
                   fmt::join(nouns, " and "), nouns.size() > 1 || open.axis_scales ? "are" : "is",
                   error, fmt::join(flags, " ")));
}

}  // namespace radialis::cli
