#include "radialis/numeric/instantiate.hpp"
#include "radialis/pde/detail/transport_stepper.hpp"

namespace radialis::detail {

template <Real T>
LinearMap<T> nearest_inner_values(const OwnNodes<T>& nodes, const WeightSource<T>& weights) {
  NodalRows<T> rows = weights.interpolation(nodes.points, nodes.outer);
  Vector<T> inside = Vector<T>::Zero(nodes.size());
  for (const int i : nodes.inner) inside[i] = 1;
  inside = rows.held(inside);
  std::vector<int> sources;
  for (Index k = 0; k < rows.matrix.rows(); ++k) {
    const std::span<const int> stencil = rows.matrix.row(k).nodes;
    const auto found = std::ranges::find_if(stencil, [&](int j) { return inside[j] != 0; });
    sources.push_back(found != stencil.end() ? *found : stencil.front());
  }
  return [rows = std::move(rows), sources](const Vector<T>& u) -> Vector<T> {
    return rows.held(u)(sources);
  };
}

template <Real T>
TransportStepper<T>::TransportStepper(const TransportProblem<T>& problem, OwnNodes<T> nodes,
                                      const TransportOptions<T>& options,
                                      std::optional<Vector<T>> weights)
    : problem_(problem),
      nodes_(std::move(nodes)),
      options_(options),
      space_(transport_space(options, nodes_.intrinsic_dimension(), nodes_.total)),
      weights_(nodes_.weights(nodes_.points, space_)),
      steadiness_(problem.flow),
      system_(problem.source, nodes_, weights_->first_column()) {
  if (weights) fixer_.emplace(std::move(*weights), nodes_);
  if (diffuses()) {
    Vector<T> least;
    backend().together([&] {
      least = sample(
          [&](const Point<T>& x) -> T { return problem.diffusivity(x).diagonal().minCoeff(); },
          nodes_.points);
    });
    least_diffusivity_ = ValueRange<T>::of(least).over(backend()).least;
  }
  if (!has_flow(problem.flow)) return;
  const auto fits = damping_stencils(problem.domain.bounding_box(), nodes_.intrinsic_dimension(),
                                     *options.degree, nodes_.total);
  damping_.emplace(*nodes_.weights(nodes_.points, fits), nodes_.points,
                   nodes_.intrinsic_dimension(), nodes_.make_map);
  if (diffuses() || !problem.source.is_zero()) {
    from_inside_ = nearest_inner_values(nodes_, *weights_);
  }
  if (!diffuses()) return;
  depths_.setZero(std::ssize(nodes_.outer));
  for (int axis = 0; axis < nodes_.dimension(); ++axis) {
    const Vector<T> x = nodes_.points.coordinates().row(axis);
    const Vector<T> offsets = x(nodes_.outer) - from_inside_(x);
    for (Index k = 0; k < depths_.size(); ++k)
      depths_[k] += offsets[k] * nodes_.boundary[k].normal[axis];
  }
}

template <Real T>
StepperTraits<T> TransportStepper<T>::traits() const {
  return {.identity = fmt::format("transport problem {} limiter {} conserve {} diffusivity {}",
                                  spelt_space(space_.kernel, space_.degree, space_.neighbours),
                                  static_cast<int>(options_.limiter), options_.conserve,
                                  spelt(least_diffusivity_)),
          .likely_cause = fmt::format(
              "the nodes are too uneven for stencils of {} neighbours and degree {}. Take even "
              "nodes, such as those of the layout `fill`, more neighbours or a lower degree",
              space_.neighbours, *options_.degree),
          .growth_limit = options_.growth_limit,
          .history = kTransportHistorySize};
}

template <Real T>
void TransportStepper<T>::trace(const Step<T>& step) {
  interpolation_.reset();  // So that two sets of weights never take memory at once.
  const auto shortens_steps = [&] {
    return ways_ && std::ranges::any_of(ways_->entries, [&](const Entry<T>& entry) {
             return nodes_.is_inner(entry.node) || !diffuses();
           });
  };
  const bool shortened = shortens_steps();
  ways_ = trace_back(problem_.domain, problem_.flow, nodes_, step.t, step.dt, *options_.degree,
                     !diffuses());
  if (backend().any(shortened || shortens_steps())) posed_ = false;
  interpolation_ = weights_->interpolation(ways_->starts, ways_->inner);
  damping_->set_step(ways_->distances);
  entry_conditions_.clear();
  open_entries_.clear();
  backend().together([&] {
    for (const auto& [node, boundary, elapsed] : ways_->entries) {
      entry_conditions_.push_back(condition_at<T>(problem_, ways_->starts[node], boundary, true));
      if (nodes_.is_inner(node) && !entry_conditions_.back().gives_value()) {
        open_entries_.push_back(node);
      }
    }
  });
  at_open_entries_ = weights_->interpolation(ways_->starts, open_entries_);
}

template <Real T>
bool TransportStepper<T>::has_thin_layer(Index k, const NodeCondition<T>& condition) const {
  if (!ways_ || condition.gives_value() || condition.alpha != 0 || ways_->outflows[k] <= 0)
    return false;
  const Point<T> x = nodes_.points[nodes_.outer[k]];
  const Point<T>& normal = nodes_.boundary[k].normal;
  const Point<T> spread = product<T>(problem_.diffusivity(x), normal);
  // Here the layer is as high as the error of imposing it.
  constexpr int kThinLayer = 3;
  return ways_->outflows[k] * depths_[k] > kThinLayer * spread.dot(normal);
}

template <Real T>
void TransportStepper<T>::set_conditions(const T& t) {
  std::vector<bool> enters(nodes_.size());
  if (ways_) {
    for (const Entry<T>& entry : ways_->entries) enters[entry.node] = entry.elapsed == 0;
  }
  std::vector<NodeCondition<T>> conditions;
  bool thin = false;
  backend().together([&] {
    for (const int i : nodes_.outer) {
      conditions.push_back(condition_at<T>(problem_, nodes_.points[i],
                                           nodes_.boundary[nodes_.places[i]], enters[i]));
      if (!has_thin_layer(nodes_.places[i], conditions.back())) continue;
      thin = true;
      // Any other flux makes a layer whose height need not shrink with its width.
      if (conditions.back().datum(nodes_.points[i], nodes_.boundary[nodes_.places[i]].normal, t) ==
          0) {
        conditions.back() = {.is_free = true};
      }
    }
  });
  has_thin_layers_ = backend().any(thin);
  // Only an open boundary changes its conditions, and then their data too.
  const auto data = [](const NodeCondition<T>& c) { return std::pair(c.g, c.is_free); };
  if (hermite_ && !backend().any(!std::ranges::equal(conditions, conditions_, {}, data, data))) {
    return;
  }
  conditions_ = std::move(conditions);
  hermite_.emplace(nodes_, conditions_,
                   transport_space(options_, nodes_.intrinsic_dimension(), nodes_.total,
                                   StencilUse::kCollocation));
  diffusion_ = diffusion_rows(problem_.diffusivity, nodes_, *hermite_, *weights_);
  posed_ = false;
}

template <Real T>
void TransportStepper<T>::pose_system(const Step<T>& step) {
  Vector<T> weights =
      Vector<T>::Constant(nodes_.size(), step.number == 1 ? step.dt : T(2 * step.dt / 3));
  if (ways_) {
    for (const Entry<T>& entry : ways_->entries) weights[entry.node] = entry.elapsed;
  }
  if (!diffuses()) return system_.pose(nullptr, {}, std::move(weights));
  for (const int i : nodes_.outer) weights[i] = 0;
  SparseRows<T> coupling(nodes_.size());
  if (ways_) {
    // The value at an open entry lies between the old one and the unknown new one.
    hermite_->weights().for_each(ways_->starts, open_entries_,
                                 {DifferentialOperator<T>::identity()},
                                 [&](const StencilWeights<T>& stencil) {
                                   const T share = 1 - weights[stencil.target] / step.dt;
                                   for (std::size_t k = 0; k < stencil.columns.size(); ++k) {
                                     coupling[stencil.target].emplace_back(
                                         stencil.columns[k], share * stencil.weights[0][k]);
                                   }
                                 });
    SparseRows<T> entered(nodes_.size());
    for (const Entry<T>& entry : ways_->entries) entered[entry.node] = diffusion_[entry.node];
    entry_diffusion_ = nodes_.make_map(std::move(entered));
  }
  system_.pose(&diffusion_, std::move(coupling), std::move(weights));
}

template <Real T>
T TransportStepper<T>::datum(const NodeCondition<T>& condition, const Point<T>& x,
                             const Point<T>& normal, const T& t, Data& data) const {
  T datum = condition.datum(x, normal, t);
  // A Robin condition whose coefficients have one sign draws `u` towards `g / alpha`.
  if (condition.gives_value() || condition.alpha * condition.direction.dot(normal) > 0) {
    const T value = condition.gives_value() ? datum : T(datum / condition.alpha);
    data.range.include(value);
    data.largest = std::max<T>(data.largest, abs(value));
  } else if (datum != 0 || condition.alpha != 0) {
    data.open = true;
  }
  return datum;
}

template <Real T>
Vector<T> TransportStepper<T>::carried(const Vector<T>& u, Vector<T>& lost, const Step<T>& step,
                                       Data& data) const {
  if (!ways_) return u;
  T amplitude = backend().largest(max_norm(lost));
  Vector<T> upstream =
      (*interpolation_)((*damping_)(u, amplitude, least_diffusivity_ * step.dt, backend()));
  lost.setConstant(amplitude);
  if (options_.limiter != Limiter::kNone) {
    upstream =
        limited(std::move(upstream), interpolation_->matrix, interpolation_->held(u),
                options_.limiter, corner_count(nodes_.intrinsic_dimension(), space_.neighbours));
  }
  Vector<T> values = u;
  values(ways_->inner) = upstream;
  values(open_entries_) = (*at_open_entries_)(u);
  backend().together([&] {
    for (std::size_t k = 0; k < ways_->entries.size(); ++k) {
      const auto& [node, boundary, elapsed] = ways_->entries[k];
      if (!entry_conditions_[k].gives_value()) continue;
      if (const T early = elapsed - step.number * step.dt; early > 0) {
        // It was already inside at the start, and the source will act on it for too long.
        const Point<T> entry = ways_->starts[node];
        const Point<T> x =
            entry + (early / (elapsed - step.dt)) * (ways_->departures.col(node) - entry);
        const T value = (*initial_)(x);
        data.range.include(value);
        values[node] = value - early * problem_.source(x, step.t, value);
        continue;
      }
      values[node] =
          datum(entry_conditions_[k], ways_->starts[node], boundary.normal, step.t - elapsed, data);
      data.pinned[node] = elapsed == 0;
    }
  });
  return values;
}

template <Real T>
Vector<T> TransportStepper<T>::relaxed(const Vector<T>& carried, Vector<T>& change,
                                       const Step<T>& step, Data& data) {
  if (ways_) change(ways_->inner) = (*interpolation_)(change);
  Vector<T> b = carried + change / T(3);
  Vector<T> guess = carried + change;
  if (ways_) {
    for (const auto& [node, boundary, elapsed] : ways_->entries) {
      guess[node] = b[node] = carried[node];
      if (std::ranges::binary_search(open_entries_, node)) b[node] *= elapsed / step.dt;
    }
  }
  backend().together([&] {
    for (std::size_t k = 0; k < conditions_.size(); ++k) {
      const int i = nodes_.outer[k];
      if (conditions_[k].is_free) {
        b[i] = guess[i];  // It changes as it did upstream.
        continue;
      }
      guess[i] = b[i] =
          datum(conditions_[k], nodes_.points[i], nodes_.boundary[k].normal, step.t, data);
      data.pinned[i] = conditions_[k].gives_value();
    }
  });
  const Vector<T> z = system_.solve(b, std::move(guess), step);
  Vector<T> u = hermite_ ? hermite_->values(z) : z;
  change = u - carried;
  if (ways_) complete_change(change, z, step.dt);
  return u;
}

template <Real T>
void TransportStepper<T>::complete_change(Vector<T>& change, const Vector<T>& z,
                                          const T& dt) const {
  Vector<T> rates = system_.source_values();
  if (diffuses()) rates += entry_diffusion_.apply(z);
  for (const Entry<T>& entry : ways_->entries) change[entry.node] = dt * rates[entry.node];
  const Vector<T> inside = from_inside_(change);
  for (const Entry<T>& entry : ways_->entries) {
    if (!nodes_.is_inner(entry.node)) change[entry.node] = inside[nodes_.places[entry.node]];
  }
  for (std::size_t k = 0; k < conditions_.size(); ++k) {
    if (conditions_[k].is_free) change[nodes_.outer[k]] = inside[k];
  }
}

template <Real T>
void TransportStepper<T>::account(const Step<T>& step, const Vector<T>& u, Vector<T>& gain,
                                  Data& data) const {
  data.open = backend().any(data.open);
  data.range = data.range.over(backend());
  step.allow_value(data.largest);
  // A flux sets no bound, so the values that it leads to must be taken on trust.
  if (data.open) step.allow_value(max_norm(u(nodes_.outer)));
  if (problem_.source.is_zero()) return;
  Vector<T> increments = step.dt * system_.source_values();
  if (fixer_ && diffuses()) {
    // The equation is not posed on the boundary, but the source adds mass there too.
    backend().together([&] {
      for (const int i : nodes_.outer) {
        increments[i] = step.dt * problem_.source(nodes_.points[i], step.t, u[i]);
      }
    });
  }
  gain = step.number == 1 ? increments : Vector<T>((gain + T(2) * increments) / T(3));
  const ValueRange<T> gains = ValueRange<T>::of(gain).over(backend());
  const ValueRange<T> added = ValueRange<T>::of(increments).over(backend());
  data.range.least += std::min<T>({T(0), gains.least, added.least});
  data.range.greatest += std::max<T>({T(0), gains.greatest, added.greatest});
  step.allow_increase(max_norm(gain));
}

template <Real T>
void TransportStepper<T>::take(const Step<T>& step, RunState<T>& state) {
  Vector<T>& u = state.u.values;
  std::vector<Vector<T>>& history = state.history;
  if (std::exchange(last_step_, step.number) != step.number) {
    const bool retrace = has_flow(problem_.flow) && !steadiness_.serves(nodes_.points, step);
    if (retrace) trace(step);
    if (diffuses() && (retrace || !hermite_ || has_thin_layers_)) set_conditions(step.t);
    if (step.number == 2) posed_ = false;  // BDF2 takes over.
  }

  if (step.number == 1) history[kLeast] = history[kGreatest] = u;
  Data data{std::vector<bool>(u.size()), ValueRange<T>::of(u)};
  const T mass = fixer_ ? fixer_->mass(u) : T(0);
  u = carried(u, history[kLost], step, data);
  if (diffuses() || !problem_.source.is_zero()) {
    if (!std::exchange(posed_, true)) pose_system(step);
    u = relaxed(u, history[kChange], step, data);
    history[kGrowth] = history[kGrowth].cwiseMax(T(step.dt * system_.growth_rate()));
  }
  account(step, u, history[kGain], data);

  std::optional<ValueRange<T>> bounds;
  if (options_.limiter != Limiter::kNone && !data.open) bounds = data.range;
  for (Index i = 0; i < u.size() && bounds; ++i) u[i] = bounds->clip(u[i]);
  if (fixer_) fixer_->restore(mass + fixer_->mass(history[kGain]), u, data.pinned, bounds);
  history[kLeast] = history[kLeast].cwiseMin(u);
  history[kGreatest] = history[kGreatest].cwiseMax(u);
}

RADIALIS_INSTANTIATE_CLASS(TransportStepper)

}  // namespace radialis::detail
