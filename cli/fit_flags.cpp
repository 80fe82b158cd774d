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
}

void FitFlags::check() const {
  method.check();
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
