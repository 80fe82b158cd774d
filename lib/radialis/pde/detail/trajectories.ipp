#include "radialis/geometry/detail/cells.hpp"
#include "radialis/numeric/instantiate.hpp"
#include "radialis/pde/detail/sphere_trajectories.hpp"
#include "radialis/pde/detail/trajectories.hpp"

namespace radialis::detail {

template <Real T>
T length_of(const Point<T>& v) {
  return sqrt(v.squaredNorm());
}

template <Real T>
T mean_spacing(const Domain<T>& domain, Index nodes) {
  return pow(estimated_volume(domain) / nodes, T(1) / domain.intrinsic_dimension());
}

/// For the error of a way, over its length.
template <Real T>
T tracing_tolerance(const Domain<T>& domain, const T& spacing, int degree) {
  const Box<T>& box = domain.bounding_box();
  // Interpolation errs by about `1e4 (h / L)^p` of the way, on a solution of five waves across.
  return std::clamp<T>(100 * integer_power<T>(spacing / max_norm(box.upper - box.lower), degree),
                       pow(epsilon<T>(), T(3) / 4), T(1) / 100'000);
}

/// Follows one particle after another back through a step.
template <Real T>
class Tracer {
 public:
  /// Where the particle was, so long before the end of the step.
  struct Position {
    Point<T> y;
    T elapsed;
  };

  struct Way {
    Position start;
    T distance;
    /// Where it entered, if it did.
    std::optional<BoundaryPoint<T>> boundary;
  };

  Tracer(const Domain<T>& domain, const Flow<T>& flow, Index nodes, T t, T dt, int degree)
      : domain_(domain),
        flow_(flow),
        t_(std::move(t)),
        dt_(std::move(dt)),
        wraps_(max_norm(domain.periods()) > 0),
        spacing_(mean_spacing(domain, nodes)),
        resolution_(domain.resolution()),
        tolerance_(tracing_tolerance(domain, spacing_, degree)) {}

  /// Of the particle that ends at `x`, with the velocity `a`.
  Way trace(const Point<T>& x, const Point<T>& a) {
    end_ = x;
    Position at{x, 0};
    Position last_inside = at;
    Position last_near = at;
    T distance = 0;
    T span = dt_;
    Point<T> slope = a;
    for (int substeps = 0; at.elapsed < dt_; ++substeps) {
      require(substeps < kMostSubsteps, "the step {} is too long for the flow: take a shorter one",
              to_double(dt_));
      if (substeps > 0 && !flow_.departure) slope = velocity(at.y, at.elapsed);
      Position next = substep(at, slope, span);
      distance += length_of<T>(next.y - at.y);
      at = std::move(next);
      if (!domain_.contains(at.y, spacing_ / kGrazing)) {
        Way way = entry(last_inside, last_near, at);
        way.distance = distance * dt_ / at.elapsed;
        return way;
      }
      if (domain_.contains(at.y, resolution_)) last_inside = at;
      last_near = at;
    }
    return {std::move(at), distance};
  }

  /// Where the particle that departs from `y` entered, if that was just upstream and next to an
  /// edge. No node lies on an edge, so a stencil at `y` would extrapolate. It freezes the flow.
  [[nodiscard]] std::optional<Way> entry_near_edge(const Point<T>& y) const {
    if (domain_.dimension() == 1 || domain_.periods().minCoeff() > 0 ||
        !domain_.near_boundary(y, spacing_))
      return std::nullopt;
    const Flow<T> frozen{.velocity = [&](const Point<T>& x, const T& /*t*/) -> Point<T> {
      if (flow_.velocity) return velocity(x, dt_);
      return velocities(flow_, PointSet<T>::single(x), t_, dt_);
    }};
    const Point<T> a = frozen.velocity(y, t_);
    const T speed = length_of(a);
    if (speed == 0) return std::nullopt;
    const T span = 2 * spacing_ / speed;
    if (domain_.contains(y - span * a, spacing_ / kGrazing)) return std::nullopt;
    Way way = Tracer(*this, frozen, span).trace(y, a);
    if (!way.boundary || 10 * a.dot(way.boundary->normal) > -speed) return std::nullopt;
    // A spacing inside the face, only another face is nearer than that.
    const Point<T> inside = way.start.y - spacing_ * way.boundary->normal;
    if (domain_.contains(inside) && !domain_.near_boundary(inside, 2 * spacing_ / 3))
      return std::nullopt;
    way.start.elapsed += dt_;
    return way;
  }

 private:
  /// For another flow and step.
  Tracer(const Tracer& other, const Flow<T>& flow, T dt)
      : domain_(other.domain_),
        flow_(flow),
        t_(other.t_),
        dt_(std::move(dt)),
        wraps_(other.wraps_),
        spacing_(other.spacing_),
        resolution_(other.resolution_),
        tolerance_(other.tolerance_) {}

  /// A substep covers at most so many spacings, lest it jump over a hole.
  static constexpr int kStride = 4;
  /// Within this part of a spacing outside, a way counts as one along a wall.
  static constexpr int kGrazing = 100;
  /// Halving stops here, since a jump in the velocity never passes the test.
  static constexpr int kShortest = 1 << 16;
  static constexpr int kMostSubsteps = 1 << 20;

  [[nodiscard]] Point<T> velocity(const Point<T>& y, const T& elapsed) const {
    const T t = t_ - elapsed;
    return checked_flow(wraps_ ? flow_.velocity(domain_.wrapped(y), t) : flow_.velocity(y, t), y,
                        t);
  }

  /// Back by `span`, where `slope` is the velocity. It sets `error_`.
  Position moved(const Position& from, const Point<T>& slope, const T& span) {
    Position to{from.y, span < dt_ - from.elapsed ? T(from.elapsed + span) : dt_};
    if (flow_.departure) {
      to.y = checked_flow(flow_.departure(end_, t_, to.elapsed), end_, t_);
      return to;
    }
    const T half = span / 2;
    to.y = from.y - half * slope;
    const Point<T> k2 = velocity(to.y, from.elapsed + half);
    to.y = from.y - half * k2;
    const Point<T> k3 = velocity(to.y, from.elapsed + half);
    to.y = from.y - span * k3;
    const Point<T> k4 = velocity(to.y, to.elapsed);
    to.y = from.y - (span / 6) * (slope + T(2) * (k2 + k3) + k4);
    // If the velocity turns by `theta`, the stages bend by `theta^2 / 4`, and the rule errs by
    // `theta^4 / 120` of the way.
    const T speed = sqrt(std::max({slope.squaredNorm(), k2.squaredNorm(), k4.squaredNorm()}));
    const T bend = (slope - k2 - k3 + k4).squaredNorm();
    const T allowed = tolerance_ * (speed + spacing_ / (kGrazing * dt_));
    error_ = speed > 0 ? T(2 * bend / (15 * speed * allowed)) : T(0);
    return to;
  }

  /// The next substep that is short enough. `span` is the length to try, now and next time.
  Position substep(const Position& from, const Point<T>& slope, T& span) {
    const T stride = kStride * spacing_;
    const T speed = length_of(slope);
    if ((!flow_.departure || from.elapsed == 0) && speed * span > stride) span = stride / speed;
    while (true) {
      span = std::min<T>(span, dt_ - from.elapsed);
      Position to = moved(from, slope, span);
      // A map may wrap its result, which is no jump.
      const T way = flow_.departure && wraps_ ? T(0) : T(sqrt((to.y - from.y).squaredNorm()));
      if ((error_ <= 1 && way <= 2 * stride) || kShortest * span < dt_) {
        if (16 * error_ < 1 && 2 * way < stride && !(flow_.departure && wraps_)) span *= 2;
        return to;
      }
      span /= 2;
    }
  }

  /// Where the way came into the domain. One that runs along a wall is on either side of it by
  /// chance, so the domain is widened until the flow does enter at the crossing.
  Way entry(const Position& inside, const Position& near, const Position& outside) {
    const Point<T> heading = near.y - outside.y;
    const auto enters = [&](const BoundaryPoint<T>& part, const Position& at) {
      const Point<T> a = flow_.velocity ? velocity(at.y, at.elapsed) : heading;
      return kGrazing * a.dot(part.normal) < -length_of(a);
    };
    const Position exact = crossing(inside, outside, 0);
    const BoundaryPoint<T> nearest = domain_.boundary_at(exact.y);
    if (enters(nearest, exact)) return {exact, 0, nearest};
    const T widest = spacing_ / kGrazing;
    for (T margin = resolution_; margin < 32 * widest; margin *= 32) {
      if (!domain_.contains(near.y, std::min(margin, widest))) continue;
      const Position at = crossing(near, outside, std::min(margin, widest));
      // At a corner the nearest face may be the wall, but not a little way off it.
      Point<T> x = at.y;
      for (int face = 0; face < domain_.dimension(); ++face) {
        const BoundaryPoint<T> part = domain_.boundary_at(x);
        if (enters(part, at)) return {at, 0, part};
        x -= 4 * widest * part.normal;
      }
    }
    return {exact, 0, nearest};
  }

  /// Of the domain widened by `margin`, by bisection.
  Position crossing(Position inside, Position outside, const T& margin) {
    Point<T> slope;
    while (length_of<T>(outside.y - inside.y) > resolution_ &&
           outside.elapsed - inside.elapsed > 4 * epsilon<T>() * dt_) {
      if (slope.size() == 0 && !flow_.departure) slope = velocity(inside.y, inside.elapsed);
      Position middle = moved(inside, slope, (outside.elapsed - inside.elapsed) / 2);
      if (margin > 0 ? domain_.contains(middle.y, margin) : domain_.contains(middle.y)) {
        inside = std::move(middle);
        slope.resize(0);
      } else {
        outside = std::move(middle);
      }
    }
    inside.y = domain_.wrapped(std::move(inside.y));
    return inside;
  }

  const Domain<T>& domain_;
  const Flow<T>& flow_;
  T t_;
  T dt_;
  bool wraps_;
  T spacing_;
  T resolution_;
  /// For the error of a substep, over its length.
  T tolerance_;
  Point<T> end_;
  /// Of the last Runge-Kutta step, over what is allowed.
  T error_ = 0;
};

template <Real T>
Trajectories<T> trace_back_on_sphere(const Domain<T>& sphere, const Flow<T>& flow,
                                     const OwnNodes<T>& nodes, const T& t, const T& dt,
                                     int degree) {
  const T spacing = mean_spacing(sphere, nodes.total);
  // The estimate is for a rule of two orders less than the one taken, which errs far more.
  const T tolerance = std::min<T>(100 * tracing_tolerance(sphere, spacing, degree), T(1) / 100'000);
  Matrix<T> a;
  Matrix<T> starts;
  nodes.backend->together([&] {
    a = tangential_velocities(flow, nodes.points, t, dt);
    starts = sphere_departures<T>(flow, nodes.points, t, dt, tolerance, spacing / 100);
  });
  std::vector<int> all(nodes.size());
  Vector<T> distances(nodes.size());
  for (int i = 0; i < nodes.size(); ++i) {
    all[i] = i;
    // A way may close, or start from rest.
    distances[i] = sqrt(std::max<T>((starts.col(i) - nodes.points[i]).squaredNorm(),
                                    square(dt) * a.col(i).squaredNorm()));
  }
  return {PointSet<T>(starts), std::move(all), {}, std::move(distances), {}, starts};
}

template <Real T>
Trajectories<T> trace_back(const Domain<T>& domain, const Flow<T>& flow, const OwnNodes<T>& nodes,
                           const T& t, const T& dt, int degree, bool continues) {
  if (domain.is_sphere()) return trace_back_on_sphere(domain, flow, nodes, t, dt, degree);
  Matrix<T> a;
  nodes.backend->together([&] { a = velocities(flow, nodes.points, t, dt); });
  // Below this speed the flow runs along the boundary, but for errors in the normal or in itself.
  const T least_inflow = nodes.backend->largest(max_norm(a)) / 10'000;
  Tracer<T> tracer(domain, flow, nodes.total, t, dt, degree);
  std::vector<int> inner;
  std::vector<Entry<T>> entries;
  Matrix<T> starts = nodes.points.coordinates();
  Matrix<T> departures = starts;
  Vector<T> distances(nodes.size());
  Vector<T> outflows(nodes.outer.size());
  for (Index k = 0; k < outflows.size(); ++k)
    outflows[k] = nodes.boundary[k].normal.dot(a.col(nodes.outer[k]));
  nodes.backend->together([&] {
    Point<T> x;
    Point<T> velocity;
    for (int i = 0; i < nodes.size(); ++i) {
      x = nodes.points[i];
      velocity = a.col(i);
      if (!nodes.is_inner(i) && outflows[nodes.places[i]] < -least_inflow) {
        entries.push_back({i, nodes.boundary[nodes.places[i]], 0});
        distances[i] = dt * length_of(velocity);
        continue;
      }
      auto way = tracer.trace(x, velocity);
      distances[i] = way.distance;
      departures.col(i) = domain.wrapped(way.start.y);
      if (!way.boundary && continues) way = tracer.entry_near_edge(departures.col(i)).value_or(way);
      auto& [start, distance, boundary] = way;
      starts.col(i) = domain.wrapped(start.y);
      if (boundary) {
        entries.push_back({i, std::move(*boundary), start.elapsed});
      } else {
        inner.push_back(i);
      }
    }
  });
  return {PointSet<T>(std::move(starts)), std::move(inner),    std::move(entries),
          std::move(distances),           std::move(outflows), std::move(departures)};
}

RADIALIS_INSTANTIATE_FUNCTION(trace_back)

}  // namespace radialis::detail
