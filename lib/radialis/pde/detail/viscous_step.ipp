#include "radialis/numeric/instantiate.hpp"
#include "radialis/pde/detail/faces.hpp"
#include "radialis/pde/detail/reconstruction.hpp"
#include "radialis/pde/detail/viscous_step.hpp"

namespace radialis::detail {

/// The partial derivative along each axis, then `last`.
template <Real T>
std::vector<DifferentialOperator<T>> gradient_and(const DifferentialOperator<T>& last,
                                                  int dimension) {
  std::vector<DifferentialOperator<T>> operators(dimension + 1, last);
  for (int a = 0; a < dimension; ++a) operators[a] = DifferentialOperator<T>::along(a);
  return operators;
}

/// The least positive whole number from `needed` up.
template <Real T>
int whole_substeps(const T& needed) {
  // Beyond this a single step would seem to hang.
  require<NumericalFailure>(needed <= 1'000'000,
                            "a step needs {:.3g} substeps: some nodes nearly coincide or nearly "
                            "touch a face, or the time step is far too long",
                            to_double(needed));
  return std::max(1, static_cast<int>(ceil(needed)));
}

template <Real T>
ViscousStep<T>::ViscousStep(const PointSet<T>& nodes, const Box<T>& domain,
                            const ViscousConservationLaw<T>& equation,
                            const BackwardCharacteristicsOptions<T>& options,
                            const StencilOptions<T>& stencils, BlowUpCheck<T>& check)
    : domain_(domain),
      equation_(equation),
      options_(options),
      check_(check),
      stencils_(nodes, stencils) {
  const int d = nodes.dimension();
  for (int i = 0; i < nodes.size(); ++i) (on_face(nodes[i]) ? faces_ : inner_).push_back(i);
  require(!faces_.empty() || options.adaption,
          "no node lies on a face of the domain, to carry the boundary data: add some");
  derivatives_ =
      stencils_.weights_of_each(nodes, gradient_and(DifferentialOperator<T>::laplacian(d), d));
  for (const int i : inner_) {
    T sum = 0;
    for (const T& weight : derivatives_[d].row(i).weights) sum += abs(weight);
    stiffness_ = std::max<T>(stiffness_, equation.viscosity * sum);
  }
}

template <Real T>
bool ViscousStep<T>::on_face(const Point<T>& x) const {
  return !domain_.contains(x, -face_margin(domain_));
}

template <Real T>
Point<T> ViscousStep<T>::velocity(const T& u) const {
  Point<T> a = equation_.flux_derivative(u);
  require(a.size() == domain_.dimension(), "the flux has {} components in dimension {}", a.size(),
          domain_.dimension());
  require<NumericalFailure>(isfinite(a.sum()), "the flux's derivative is infinite or NaN at u = {}",
                            to_double(u));
  return a;
}

template <Real T>
typename ViscousStep<T>::Motion ViscousStep<T>::motion(const Vector<T>& u) const {
  const Index n = u.size();
  Motion m{Matrix<T>(domain_.dimension(), n), Vector<T>::Zero(n), Vector<T>::Zero(n)};
  for (Index i = 0; i < n; ++i) m.velocity.col(i) = velocity(u[i]);
  for (int a = 0; a < domain_.dimension(); ++a) {
    const Vector<T> component = m.velocity.row(a).transpose();
    m.divergence += derivatives_[a] * component;
    m.transport += component.cwiseProduct(derivatives_[a] * u);
  }
  return m;
}

template <Real T>
T ViscousStep<T>::boundary(const Point<T>& x, const T& t) {
  T value = equation_.boundary ? equation_.boundary(x, t) : T(0);
  check_.allow_value(value);
  return value;
}

template <Real T>
void ViscousStep<T>::impose_boundary(Vector<T>& u, const T& t) {
  for (const int i : faces_) u[i] = boundary(nodes()[i], t);
}

template <Real T>
Vector<T> ViscousStep<T>::forcing(const T& t) const {
  if (!equation_.forcing) return Vector<T>::Zero(nodes().size());
  return sample([&](const Point<T>& x) { return equation_.forcing(x, t); }, nodes());
}

template <Real T>
int ViscousStep<T>::substeps(const Vector<T>& u, const T& dt) const {
  if (options_.substeps) return *options_.substeps;
  const Motion m = motion(u);
  // Euler's and Heun's rules are both stable on [-2, 0].
  T rate = options_.scheme == ViscousScheme::kAlgorithm2 ? stiffness_ / 2 : T(0);
  for (const int i : inner_) {
    rate = std::max<T>(rate, abs(m.divergence[i]) / options_.steepening);
    for (int a = 0; a < domain_.dimension(); ++a) {
      const T& speed = m.velocity(a, i);
      const T& upstream_face = speed > 0 ? domain_.lower[a] : domain_.upper[a];
      rate = std::max<T>(rate, speed / (nodes()[i][a] - upstream_face));
    }
  }
  return whole_substeps<T>(dt * rate);
}

template <Real T>
Vector<T> ViscousStep<T>::trace(const Vector<T>& u, const DifferentialOperator<T>& op,
                                const T& tau) const {
  const int d = domain_.dimension();
  const auto departure = [&](int i, const T& value) -> Point<T> {
    return (nodes()[i] - tau * velocity(value)).cwiseMax(domain_.lower).cwiseMin(domain_.upper);
  };
  // Newton's divisor vanishes where characteristics cross.
  const auto divisor = [](const T& slope) { return std::max<T>(1 - slope, T(1) / 4); };
  const Motion m = motion(u);
  Vector<T> v = u;
  for (const int i : inner_) v[i] -= tau * m.transport[i] / divisor(-tau * m.divergence[i]);
  std::vector<int> open = inner_;
  // Newton's method settles in a few rounds or, where characteristics cross, never.
  constexpr int kMostIterations = 30;
  for (int iteration = 0; iteration < kMostIterations && !open.empty(); ++iteration) {
    Matrix<T> y(d, std::ssize(open));
    for (Index k = 0; k < y.cols(); ++k) y.col(k) = departure(open[k], v[open[k]]);
    const auto weights = stencils_.weights_of_each(PointSet<T>(y), gradient_and(op, d));
    const Vector<T> values = weights[d] * u;
    Matrix<T> gradients(d, y.cols());
    for (int a = 0; a < d; ++a) gradients.row(a) = (weights[a] * u).transpose();
    std::vector<int> unsettled;
    for (Index k = 0; k < y.cols(); ++k) {
      const int i = open[k];
      const T residual = values[k] - v[i];
      if (residual == 0) continue;
      const T slope = gradients.col(k).dot(departure(i, values[k]) - y.col(k)) / residual;
      v[i] += residual / divisor(slope);
      // What the linearisation leaves out goes as the square of this shift, so a hundredth of the
      // stencil leaves about 1e-4 of the variation across it.
      const T shift = max_norm(departure(i, v[i]) - y.col(k));
      const T radius = max_norm(nodes()[weights[d].row(k).nodes.back()] - y.col(k));
      if (100 * shift > radius) unsettled.push_back(i);
    }
    open = std::move(unsettled);
  }
  for (const int i : open) v[i] = std::numeric_limits<double>::quiet_NaN();
  return v;
}

template <Real T>
void ViscousStep<T>::diffuse(Vector<T>& u, const Vector<T>& face_rate, const T& t, const T& tau) {
  // Heun's rule is stable up to `h stiffness = 2`, where it no longer damps. This keeps to 1.8.
  const int count = options_.substeps ? 1 : whole_substeps<T>(tau * stiffness_ * 5 / 9);
  const T h = tau / count;
  const auto increment = [&](const Vector<T>& v, const T& time) -> Vector<T> {
    Vector<T> rate = forcing(time);
    check_.allow_increase(h / 2 * max_norm(rate));
    rate += equation_.viscosity * (derivatives_.back() * v);
    for (const int i : faces_) rate[i] = face_rate[i];
    return h * rate;
  };
  for (int k = 0; k < count; ++k) {
    const Vector<T> first = increment(u, t + k * h);
    u += (first + increment(u + first, t + (k + 1) * h)) / T(2);
  }
}

template <Real T>
Vector<T> ViscousStep<T>::take(Vector<T> u, int step, const T& t, const T& dt) {
  using Operator = DifferentialOperator<T>;
  impose_boundary(u, t - dt);
  check_.check(step, t, nodes(), u);
  const int count = substeps(u, dt);
  const T tau = dt / count;
  for (int k = count - 1; k >= 0; --k) {
    const T end = t - k * tau;
    if (options_.scheme == ViscousScheme::kAlgorithm2) {
      const Operator viscous = tau * equation_.viscosity * Operator::laplacian(domain_.dimension());
      const Vector<T> f = forcing(end);
      check_.allow_increase(tau * max_norm(f));
      u = trace(u, Operator::identity() + viscous, tau) + tau * f;
    } else {
      // On the faces the diffusion follows its own share of g_t, or the splitting loses an order.
      Vector<T> next = u;
      impose_boundary(next, end);
      const Vector<T> face_rate = (next - u) / tau + motion(u).transport;
      diffuse(u, face_rate, end - tau, tau / 2);
      check_.check(step, t, nodes(), u);
      u = trace(u, Operator::identity(), tau);
      check_.check(step, t, nodes(), u);
      for (const int i : faces_) u[i] = next[i] - tau / 2 * face_rate[i];
      diffuse(u, face_rate, end - tau / 2, tau / 2);
    }
    impose_boundary(u, end);
    check_.check(step, t, nodes(), u);
  }
  return u;
}

template <Real T>
Vector<T> ViscousStep<T>::interpolate(const Vector<T>& u, const PointSet<T>& points, const T& t) {
  Vector<T> values = reconstruct(stencils_, u, points, Limiter::kNone);
  for (Index i = 0; i < points.size(); ++i) {
    if (on_face(points[i])) values[i] = boundary(points[i], t);
  }
  return values;
}

template <Real T>
bool ViscousStep<T>::warn_if_unresolved(const Vector<T>& u, int step) const {
  const Vector<T> divergence = motion(u).divergence;
  for (const int i : inner_) {
    const std::span<const int> near = derivatives_.back().row(i).nodes;
    const int neighbour = near[std::min<std::size_t>(domain_.dimension(), near.size() - 1)];
    const T h_squared = (nodes()[neighbour] - nodes()[i]).squaredNorm();
    const T peclet = -divergence[i] * h_squared / equation_.viscosity;
    if (peclet <= 1) continue;
    warn(fmt::format(
        "at step {} the spacing {:.3g} near {} does not resolve the viscous layer, so the front "
        "may move at the wrong speed: use closer nodes or a larger viscosity",
        step, sqrt(to_double(h_squared)), describe_point<T>(nodes()[i])));
    return true;
  }
  return false;
}

RADIALIS_INSTANTIATE_CLASS(ViscousStep)

}  // namespace radialis::detail
