#include "radialis/numeric/instantiate.hpp"
#include "radialis/pde/blow_up.hpp"

namespace radialis {

template <Real T>
BlowUpCheck<T>::BlowUpCheck(const Vector<T>& initial, std::string likely_cause,
                            const T& growth_limit)
    : likely_cause_(std::move(likely_cause)),
      growth_limit_(growth_limit),
      bound_(max_norm(initial)) {
  require(isfinite(bound_), "the initial values hold an infinite or NaN one");
  require(growth_limit > 1, "the growth limit must exceed 1, not {}", to_double(growth_limit));
}

template <Real T>
void BlowUpCheck<T>::allow_value(const T& value) {
  if (isfinite(value)) {
    bound_ = std::max<T>(bound_, abs(value));
  } else {
    bad_data_ = "a boundary or inflow value";
  }
}

template <Real T>
void BlowUpCheck<T>::allow_increase(const T& amount) {
  if (isfinite(amount)) {
    bound_ += abs(amount);
  } else {
    bad_data_ = "the forcing";
  }
}

template <Real T>
void BlowUpCheck<T>::check(int step, const T& t, const PointSet<T>& nodes, const Vector<T>& u) {
  require(u.size() == nodes.size(), "there are {} values for {} nodes", u.size(), nodes.size());
  const T largest = max_norm(u);
  const bool watches_growth = isfinite(growth_limit_);
  const bool stops = !isfinite(largest) || (watches_growth && largest > growth_limit_ * bound_);
  if (!stops && (warned_ || !watches_growth || largest <= 2 * bound_)) return;

  Index worst = 0;
  while (!isnan(u[worst]) && abs(u[worst]) != largest) ++worst;
  const Point<T> x = nodes[worst];
  const std::string finding = fmt::format(
      "at step {} (t = {:g}): u = {:.3g} at the node {}, but the data allow only |u| <= {:.3g}. "
      "Likely cause: {}",
      step, to_double(t), to_double(u[worst]), describe_point(x), to_double(bound_),
      bad_data_.empty() ? likely_cause_ : bad_data_ + " is infinite or NaN");
  if (stops) {
    std::vector<double> place;
    for (const T& coordinate : x) place.push_back(to_double(coordinate));
    throw BlowUp("the solution blew up " + finding, step, std::move(place));
  }
  warn("the solution overshoots " + finding);
  warned_ = true;
}

RADIALIS_INSTANTIATE_CLASS(BlowUpCheck)

}  // namespace radialis
