#include "radialis/approximation/detail/local_space.hpp"
#include "radialis/numeric/error.hpp"
#include "radialis/numeric/instantiate.hpp"
#include "radialis/pde/adaptivity.hpp"
#include "radialis/pde/blow_up.hpp"
#include "radialis/pde/detail/adaptive_runs.hpp"
#include "radialis/pde/detail/faces.hpp"
#include "radialis/pde/detail/node_selection.hpp"

namespace radialis {
namespace detail {

/// An indicator within this many roundings of the values is noise: a stencil's weights sum to some
/// tens in modulus, and carry the error of their solve.
inline constexpr int kIndicatorRoundings = 1024;
/// While there are too many nodes, each pass widens all spacings by this factor: a third fewer
/// nodes in the plane, so that the last pass does not fall far below the limit.
inline constexpr double kThinning = 1.2;
/// So many such passes widen the spacings by 1e5, and more would not help.
inline constexpr int kMostThinningPasses = 64;
/// Passes end once they change less than one node in this many: some always flicker.
inline constexpr int kSettledNodes = 200;

inline int indicator_size(std::optional<int> neighbours, int dimension) {
  return stencil_size(StencilUse::kErrorIndicator, neighbours, dimension, 1);
}

template <Real T>
StencilMatrix<T> indicator_weights(const NodalField<T>& u, std::optional<int> neighbours) {
  const int size = indicator_size(neighbours, u.nodes.dimension());
  require(u.values.size() == u.nodes.size(), "there are {} values for {} nodes", u.values.size(),
          u.nodes.size());
  require(u.nodes.size() > size, "an indicator on {} neighbours needs more nodes than {}", size,
          u.nodes.size());
  return Stencils<T>(u.nodes, {.neighbours = size}).leave_one_out();
}

/// The domain in `double`, moved to the origin and scaled to a longest side of 1. Faces map to
/// faces exactly, both ways.
template <Real T>
class UnitDomain {
 public:
  explicit UnitDomain(const Box<T>& box)
      : box_(box),
        unit_(max_norm(box.upper - box.lower)),
        sides_(Point<T>((box.upper - box.lower) / unit_).template cast<double>()) {}

  [[nodiscard]] const Point<double>& sides() const { return sides_; }

  [[nodiscard]] SpacingLimits limits(const AdaptionRules<T>& rules) const {
    const double most =
        rules.max_spacing ? to_double<T>(*rules.max_spacing / unit_) : sides_.minCoeff() / 25;
    const double least = rules.min_spacing ? to_double<T>(*rules.min_spacing / unit_) : most / 10;
    return {least, most, to_double(rules.grading), rules.max_nodes};
  }

  [[nodiscard]] PointSet<double> to_unit(const PointSet<T>& points) const {
    const T margin = face_margin(box_);
    Matrix<double> x(points.dimension(), points.size());
    for (Index i = 0; i < x.cols(); ++i) {
      for (Index a = 0; a < x.rows(); ++a) {
        const T offset = points[i][a] - box_.lower[a];
        x(a, i) = offset <= margin ? 0 : to_double<T>(offset / unit_);
        if (box_.upper[a] - points[i][a] <= margin) x(a, i) = sides_[a];
      }
    }
    return PointSet<double>(std::move(x));
  }

  [[nodiscard]] PointSet<T> from_unit(const std::vector<Point<double>>& points) const {
    Matrix<T> x(box_.dimension(), std::ssize(points));
    for (Index i = 0; i < x.cols(); ++i) {
      for (Index a = 0; a < x.rows(); ++a) {
        x(a, i) =
            points[i][a] == sides_[a] ? box_.upper[a] : box_.lower[a] + unit_ * T(points[i][a]);
      }
    }
    return PointSet<T>(std::move(x));
  }

 private:
  Box<T> box_;
  T unit_;
  Point<double> sides_;
};

/// The decision of one pass.
template <Real T>
NodeSelection select_nodes(const NodalField<T>& u, const UnitDomain<T>& domain,
                           const AdaptionRules<T>& rules, double shortfall) {
  const StencilMatrix<T> weights = indicator_weights(u, rules.neighbours);
  const Vector<T> eta = (u.values - weights * u.values).cwiseAbs();
  const T largest = max_norm(eta);
  IndicatedNodes state{domain.sides(), domain.to_unit(u.nodes), Vector<double>::Zero(eta.size())};
  // The thresholds are relative, and would make features of rounding errors.
  if (largest > kIndicatorRoundings * epsilon<T>() * max_norm(u.values)) {
    const T scale = std::max<T>(largest, rules.safeguarded ? rules.tolerance / rules.refine : T(0));
    state.eta = Vector<T>(eta / scale).template cast<double>();
    state.coarsen_below = to_double(rules.coarsen);
    state.refine_above = to_double(rules.refine);
  }
  if (!rules.safeguarded) return select_as_printed(state);
  for (Index i = 0; i < eta.size(); ++i) state.neighbours.push_back(weights.row(i).nodes);
  return select_with_safeguards(state, domain.limits(rules), shortfall);
}

template <Real T>
void check_nodal_field(const NodalField<T>& u, const Box<T>& domain) {
  require(u.values.size() == u.nodes.size(), "there are {} values for {} nodes", u.values.size(),
          u.nodes.size());
  require(u.nodes.dimension() == domain.dimension(), "the nodes have {} coordinates, the domain {}",
          u.nodes.dimension(), domain.dimension());
  const T margin = face_margin(domain);
  Point<T> x;
  for (Index i = 0; i < u.nodes.size(); ++i) {
    x = u.nodes[i];
    if (domain.contains(x, margin) && isfinite(u.values[i])) continue;
    throw InvalidInput(fmt::format(
        "the node {} {}", describe_point(x),
        isfinite(u.values[i]) ? "lies outside the domain" : "has an infinite or NaN value"));
  }
}

template <Real T>
NodalField<T> adapt_in_step(int step, const T& t, const NodalField<T>& u, const Box<T>& domain,
                            const std::type_identity_t<Sampler<T>>& values_at,
                            const AdaptionRules<T>& rules) {
  try {
    return adapt_nodes(u, domain, values_at, rules);
  } catch (const BlowUp&) {
    throw;
  } catch (const NumericalFailure& failure) {
    Index worst = 0;
    error_indicator(u, rules.neighbours).maxCoeff(&worst);
    const Point<T> x = u.nodes[worst];
    std::vector<double> place(x.size());
    std::transform(x.begin(), x.end(), place.begin(), to_double<T>);
    throw BlowUp(Message(fmt::format("the nodes could not be adapted at step {} (t = {:g}), with "
                                     "the largest indicator at {}. Likely cause: ",
                                     step, to_double(t), describe_point(x)),
                         failure.message()),
                 step, std::move(place));
  }
}

RADIALIS_INSTANTIATE_FUNCTION(check_nodal_field)
RADIALIS_INSTANTIATE_FUNCTION(adapt_in_step)

}  // namespace detail

template <Real T>
void check_adaption(const AdaptionRules<T>& rules, const Box<T>& domain) {
  const int d = domain.dimension();
  require(d >= 1 && domain.upper.size() == d && (domain.upper - domain.lower).minCoeff() > 0 &&
              isfinite(max_norm(domain.upper - domain.lower)),
          "the domain must be a finite box whose lower corner lies below its upper one");
  require(0 < rules.coarsen && rules.coarsen < rules.refine && rules.refine < 1,
          "the thresholds must satisfy 0 < coarsen < refine < 1, but are {} and {}",
          to_double(rules.coarsen), to_double(rules.refine));
  require(rules.passes >= 1, "an adaption needs at least one pass, not {}", rules.passes);
  const int size = detail::indicator_size(rules.neighbours, d);
  require(rules.max_nodes > size, "at most {} nodes are too few for an indicator on {} neighbours",
          rules.max_nodes, size);
  if (!rules.safeguarded) return;
  require(rules.grading > 0 && rules.grading <= 1,
          "the grading must be above 0 and at most 1, not {}", to_double(rules.grading));
  require(rules.tolerance >= 0, "the tolerance cannot be {}", to_double(rules.tolerance));
  const detail::UnitDomain<T> unit(domain);
  const detail::SpacingLimits limits = unit.limits(rules);
  const double length = to_double(max_norm(domain.upper - domain.lower));
  require(limits.least > 0 && limits.least <= limits.most,
          "the spacings must satisfy 0 < least <= greatest, but are {:g} and {:g}",
          limits.least * length, limits.most * length);
  // Nodes whose largest empty ball has the radius r lie about 5 r / 4 apart.
  const double background = (unit.sides().array() / (1.25 * limits.most) + 1).prod();
  require(background > 2 * size,
          "a greatest spacing of {:g} leaves too few nodes in flat regions: choose a smaller one",
          limits.most * length);
  require(background <= static_cast<double>(rules.max_nodes),
          "a greatest spacing of {:g} alone needs about {:.0f} nodes, but at most {} are allowed: "
          "raise one of the two",
          limits.most * length, background, rules.max_nodes);
}

template <Real T>
Vector<T> error_indicator(const NodalField<T>& u, std::optional<int> neighbours) {
  const StencilMatrix<T> weights = detail::indicator_weights(u, neighbours);
  return (u.values - weights * u.values).cwiseAbs();
}

template <Real T>
NodalField<T> adapt_nodes(NodalField<T> u, const Box<T>& domain,
                          const std::type_identity_t<Sampler<T>>& values_at,
                          const AdaptionRules<T>& rules) {
  check_adaption(rules, domain);
  detail::check_nodal_field(u, domain);
  require(static_cast<bool>(values_at), "the function that gives new nodes a value is missing");
  const detail::UnitDomain<T> unit(domain);
  double shortfall = 1;
  for (int pass = 0; pass < rules.passes || u.nodes.size() > rules.max_nodes; ++pass) {
    const detail::NodeSelection selection = detail::select_nodes(u, unit, rules, shortfall);
    const Index kept = std::ssize(selection.kept);
    const Index count = kept + std::ssize(selection.inserted);
    require<NumericalFailure>(
        count > detail::indicator_size(rules.neighbours, domain.dimension()),
        "coarsening left only {} nodes: lower its threshold or the greatest spacing", count);
    require<NumericalFailure>(
        count <= rules.max_nodes ||
            (rules.safeguarded && pass < rules.passes + detail::kMostThinningPasses),
        "adaption needs {} nodes, but at most {} are allowed: {}", count, rules.max_nodes,
        rules.safeguarded ? "raise that limit or the greatest spacing"
                          : "without safeguards, refinement at a jump never ends");
    NodalField<T> fresh{unit.from_unit(selection.inserted), {}};
    if (count > kept) fresh.values = values_at(fresh.nodes);
    detail::check_nodal_field(fresh, domain);
    Vector<T> values(count);
    for (Index k = 0; k < kept; ++k) values[k] = u.values[selection.kept[k]];
    values.tail(count - kept) = fresh.values;
    const Index changes = u.nodes.size() - kept + fresh.nodes.size();
    u = {u.nodes.subset(selection.kept).joined(fresh.nodes), std::move(values)};
    shortfall = count > rules.max_nodes ? detail::kThinning * shortfall : selection.shortfall;
    if (shortfall == 1 && detail::kSettledNodes * changes <= count) break;
  }
  return u;
}

template <Real T>
NodalField<T> adapt_to_function(const std::type_identity_t<Function<T>>& f,
                                const PointSet<T>& nodes, const Box<T>& domain,
                                const AdaptionRules<T>& rules) {
  require(static_cast<bool>(f), "the function to adapt to is missing");
  const auto values_at = [&](const PointSet<T>& points) { return sample(f, points); };
  return adapt_nodes<T>({nodes, values_at(nodes)}, domain, values_at, rules);
}

RADIALIS_INSTANTIATE_FUNCTION(check_adaption)
RADIALIS_INSTANTIATE_FUNCTION(error_indicator)
RADIALIS_INSTANTIATE_FUNCTION(adapt_nodes)
RADIALIS_INSTANTIATE_FUNCTION(adapt_to_function)

}  // namespace radialis
