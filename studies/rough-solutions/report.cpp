#include "rough-solutions/report.hpp"

namespace radialis {

std::string smoothness_title(double s) {
  if (!isfinite(s)) return "analytic";
  return fmt::format("s = {}{}", s, s == 0 ? " (jump)" : s == 1 ? " (kink)" : "");
}

const char* layout_title(Layout layout) {
  switch (layout) {
    case Layout::kFill:
    case Layout::kFibonacci:
      return "quasi-uniform nodes";
    case Layout::kJittered:
      return "a jittered grid";
    case Layout::kHalton:
      return "Halton's nodes";
    case Layout::kRandom:
      return "random nodes";
    case Layout::kGrid:
    case Layout::kIcosahedral:
      break;
  }
  return "a grid";
}

std::vector<RoughMethod> methods_of(const std::vector<RoughSequence>& sequences) {
  std::vector<RoughMethod> methods;
  for (const RoughSequence& sequence : sequences) {
    const RoughMethod& method = sequence.setting.method;
    if (std::ranges::count(methods, method) == 0) methods.push_back(method);
  }
  return methods;
}

Table rough_runs_table(const std::vector<RoughSequence>& sequences) {
  Table table({"scheme", "degree", "smoothness", "layout", "seed", "nodes", "turns", "steps",
               "max_error", "mean_error", "warned", "blew_up_at_step"});
  for (const auto& [setting, runs] : sequences) {
    for (const RoughRun& run : runs) {
      table.add({setting.method.scheme(), setting.method.degree, setting.smoothness,
                 layout_name(setting.layout), setting.seed, run.nodes, run.turns, run.steps,
                 run.largest, run.mean, run.warned ? "yes" : "no",
                 run.blew_up_at ? Cell(*run.blew_up_at) : Cell()});
    }
  }
  return table;
}

void report_rough_theory(Report& report) {
  report.text(
      "Theorem 3.2.2 of Hunt (2005) needs a solution with a continuous derivative, and section "
      "6.3.1 asks what happens to rougher ones. It names the two things that an answer needs: a "
      "bound for "
      "interpolating rough functions, and stability. This study derives an order from those, and "
      "measures it.");
  report.text(
      "A bump of radius 1/2 circles the middle of `[-1, 1]^2`, at the distance 0.3. At `r` radii "
      "from its "
      "centre it has the height `(1 - r^2)_+^s`. So it has a jump at its rim for `s = 0`, a kink "
      "for `s = 1`, and "
      "in general `s` derivatives. The analytic bump is `exp(-4 r^2)`. Departure points and inflow "
      "values are "
      "exact, so there is no error in time.");
  report.text(
      "Two schemes carry it, each with polynomials of degree `p`. The *thesis's* (3.1.10) "
      "interpolates with `r^(2p) log r` on `20 p` neighbours. The *stable* one is the library's "
      "default for a `TransportProblem`, which damps the roughest modes; unless told otherwise it "
      "takes `p = 5`. The errors are the largest at a node, and the mean modulus over the nodes, "
      "which stands for the norm of `L^1`.");
  report.heading("The prediction");
  report.text(
      "The bump has `sigma = s` derivatives in the maximum norm. It has `sigma = s + 1` in `L^1`, "
      "since it is rough only along a curve. Smoothing it over a width `w` changes it by "
      "`w^sigma`, and leaves derivatives of order `p + 1` of the size `w^(sigma - p - 1)`. By "
      "Theorem 2.7.9 a step errs on the smoothed bump by `h^(p+1)` times that. If the scheme is "
      "stable in the norm, `n` steps therefore err by at most\n\n"
      "    C (w^sigma + n h^(p+1) w^(sigma - p - 1)).\n\n"
      "The best width is `w = h n^(1/(p+1))`. With `sigma` capped at `p + 1`, it gives\n\n"
      "    error <= C (h n^(1/(p+1)))^sigma.");
  report.text(
      "So the predicted order in `h` is `sigma` for a fixed number of steps, and `sigma p / (p + "
      "1)` in a long run, whose `n` grows like `1 / h`. For a smooth solution this is the `h^m / "
      "dt` of Theorem 3.2.2; for a rough one it is better than the theorem's `s - 1`. The argument "
      "is ours and not the thesis's. It assumes stability, which is proved for neither scheme, and "
      "it is a bound, which a scheme may beat. At a jump it predicts no convergence of the largest "
      "error, so that case is shown and not scored. Independent random nodes leave gaps and "
      "clusters that worsen with their number, so they have a section of their own.");
}

}  // namespace radialis
