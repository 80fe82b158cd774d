#include "sphere/diagnostics.hpp"

#include <boost/math/tools/minima.hpp>

#include "problems/sphere_flows.hpp"

namespace radialis {
namespace {

constexpr double kLeast = 0.1;
constexpr double kGreatest = 1;

double on_curve(double x) {
  return Deformation<double>::correlation(x);
}

double distance_from_curve(double x, double y) {
  const auto distance = [&](double s) {
    return std::hypot((x - s) / (kGreatest - kLeast),
                      (y - on_curve(s)) / (on_curve(kLeast) - on_curve(kGreatest)));
  };
  // Most pairs lie within rounding of an end, where a search is good to half the digits only.
  const double found =
      boost::math::tools::brent_find_minima(distance, kLeast, kGreatest, 26).second;
  return std::min(found, distance(std::clamp(x, kLeast, kGreatest)));
}

}  // namespace

ErrorNorms::ErrorNorms(const Vector<double>& error, const Vector<double>& exact,
                       const Vector<double>& areas)
    : l1(areas.dot(error.cwiseAbs()) / areas.dot(exact.cwiseAbs())),
      l2(sqrt(areas.dot(error.cwiseAbs2()) / areas.dot(exact.cwiseAbs2()))),
      largest(max_norm(error) / max_norm(exact)) {}

double filament_percent(const Vector<double>& u, const Vector<double>& start,
                        const Vector<double>& areas, double threshold) {
  const auto area = [&](const Vector<double>& values) {
    constexpr double kRounding = 1e-12;  // The background lies on the lowest threshold.
    return (values.array() >= threshold - kRounding).select(areas, 0).sum();
  };
  return area(start) > 0 ? 100 * area(u) / area(start) : 0;
}

Mixing::Mixing(const Vector<double>& first, const Vector<double>& second,
               const Vector<double>& areas) {
  const auto within = [](double value, double low, double high) {
    constexpr double kSlack = 1e-7;  // As in the program that comes with the suite.
    return value > low - kSlack && value < high + kSlack;
  };
  const double total = areas.sum();
  for (Index i = 0; i < areas.size(); ++i) {
    const double x = first[i];
    const double y = second[i];
    const double chord =
        std::lerp(on_curve(kLeast), on_curve(kGreatest), (x - kLeast) / (kGreatest - kLeast));
    const bool in_range =
        within(x, kLeast, kGreatest) && within(y, on_curve(kGreatest), on_curve(kLeast));
    (within(y, chord, on_curve(x)) ? real
     : in_range                    ? unmixing
                                   : overshooting) += distance_from_curve(x, y) * areas[i] / total;
  }
}

}  // namespace radialis
