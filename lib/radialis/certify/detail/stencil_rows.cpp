#include "radialis/certify/detail/stencil_rows.hpp"

#include <map>
#include <mutex>

#include "radialis/certify/detail/interpolation_system.hpp"
#include "radialis/certify/detail/nearest_nodes.hpp"
#include "radialis/certify/detail/stencil_shapes.hpp"
#include "radialis/numeric/memory.hpp"
#include "radialis/numeric/threads.hpp"

namespace radialis::certify::detail {
namespace {

bool is_inside(const Departure& y, const ExactBox& box, int node) {
  if (y.exact) return box.nearest_square(*y.exact) == 0;
  bool inside = true;
  for (std::size_t a = 0; a < y.point.size(); ++a) {
    const Ball above = y.point[a] - box.lower[a];
    const Ball below = box.upper[a] - y.point[a];
    if (above.negative() || below.negative()) return false;
    inside = inside && above.positive() && below.positive();
  }
  require<Undecided>(inside,
                     "the departure point of node {} lies on the boundary, as far as {} bits can "
                     "tell",
                     node, working_bits());
  return true;
}

InterpolationSystem system_of(const TracedScheme& scheme, const Placement& placement) {
  const int node = scheme.targets[placement.stencils[0]].node;
  const std::vector<int>& stencil = scheme.step.rows[node].columns;
  ExactNodes shape;
  shape.reserve(stencil.size());
  for (const int k : placement.order) {
    shape.push_back(
        placement.moved(scheme.nodes[stencil[k]], scheme.nodes[stencil[placement.order[0]]]));
  }
  try {
    return {scheme.kernel, std::move(shape), scheme.degree};
  } catch (const NotUnisolvent&) {
    throw NotUnisolvent(fmt::format(
        "the {} neighbours of the departure point of node {} do not determine the polynomials of "
        "degree {}, so the scheme is not defined: take more neighbours",
        scheme.neighbours, node, scheme.degree));
  }
}

void solve_placement(TracedScheme& scheme, const InterpolationSystem& local,
                     const Placement& placement) {
  constexpr Index kTargetsPerSolve = 64;
  parallel_for(std::ssize(placement.stencils), kTargetsPerSolve, [&](Index begin, Index end) {
    const auto target = [&](int i) -> const Target& {
      return scheme.targets[placement.stencils[begin + i]];
    };
    BallMatrix sides(end - begin, local.size());
    for (int i = 0; i < sides.rows(); ++i) {
      const int anchor = scheme.step.rows[target(i).node].columns[placement.order[0]];
      local.basis(placement.moved(target(i).point, scheme.nodes[anchor]), &sides(i, 0));
    }
    const BallMatrix solved = local.system().solve(sides);
    for (int i = 0; i < sides.rows(); ++i) {
      std::vector<Ball>& weights = scheme.step.rows[target(i).node].weights;
      weights.resize(scheme.neighbours);
      for (int k = 0; k < scheme.neighbours; ++k) weights[placement.order[k]] = solved(i, k);
    }
  });
}

}  // namespace

TracedScheme::TracedScheme(const SteadyScheme& scheme)
    : nodes(scheme.nodes),
      kernel(scheme.kernel),
      degree(scheme.degree.value_or(kernel.least_degree())),
      neighbours(scheme.neighbours.value_or(static_cast<int>(nodes.size()))) {
  const ExactBox box = ExactBox::around(nodes);
  require(scheme.departure != nullptr, "the scheme has no departure points");
  require(degree >= -1, "the degree must be at least -1, not {}", degree);
  require_enough_nodes(neighbours, dimension_of(nodes), degree, "neighbours");
  require(neighbours <= std::ssize(nodes), "there are {} nodes, too few for {} neighbours",
          nodes.size(), neighbours);
  std::map<ExactPoint, int> numbers;
  for (int i = 0; i < std::ssize(nodes); ++i) {
    const auto [place, is_new] = numbers.emplace(nodes[i], i);
    require(is_new, "nodes {} and {} coincide: remove one", place->second, i);
  }

  step.rows.resize(nodes.size());
  for (int i = 0; i < std::ssize(nodes); ++i) {
    Departure y = scheme.departure(nodes[i]);
    require(y.point.size() == nodes[i].size() && std::ranges::all_of(y.point, &Ball::finite),
            "the departure point of node {} must have {} finite coordinates", i, nodes[i].size());
    SteadyStep::Row& row = step.rows[i];
    if (scheme.increment) row.source = scheme.increment(nodes[i]);
    if (!(scheme.inside ? scheme.inside(y) : is_inside(y, box, i))) {
      if (scheme.inflow) row.source += scheme.inflow(y);
    } else if (y.exact && numbers.contains(*y.exact)) {
      // Every stencil holds that node and interpolates there, so a tie does not matter.
      row.columns = {numbers.at(*y.exact)};
      row.weights = {1};
    } else {
      targets.push_back({i, std::move(y.point)});
    }
  }
}

SteadyStep with_stencils(TracedScheme scheme, const ProgressObserver& progress) {
  const auto count = static_cast<double>(scheme.targets.size());
  // Half as much again holds the weights in fixed point.
  require_memory(1.5 * ball_bytes((count + 4.0 * scheme.neighbours) * scheme.neighbours),
                 fmt::format("a step with {} neighbours on {} nodes, at {} bits,",
                             scheme.neighbours, scheme.nodes.size(), working_bits()),
                 "use fewer neighbours, nodes or steps");
  const NearestNodes nearest(scheme.nodes);
  constexpr Index kSearchesPerTask = 64;
  parallel_for(std::ssize(scheme.targets), kSearchesPerTask, [&](Index begin, Index end) {
    for (Index t = begin; t < end; ++t) {
      const Target& target = scheme.targets[t];
      scheme.step.rows[target.node].columns = nearest(target.point, scheme.neighbours);
    }
  });

  std::vector<const std::vector<int>*> stencils;
  stencils.reserve(scheme.targets.size());
  for (const Target& target : scheme.targets) {
    stencils.push_back(&scheme.step.rows[target.node].columns);
  }
  const std::vector<Shape> shapes = shapes_of(scheme.nodes, stencils);
  std::mutex mutex;
  double done = 0;
  parallel_for(std::ssize(shapes), 1, [&](Index s, Index /*end*/) {
    const InterpolationSystem local = system_of(scheme, shapes[s][0]);
    for (const Placement& placement : shapes[s]) {
      solve_placement(scheme, local, placement);
      const std::scoped_lock lock(mutex);
      done += static_cast<double>(placement.stencils.size());
      if (progress) progress(done / count);
    }
  });
  return std::move(scheme.step);
}

double ball_bytes(double count) {
  // Two words of digits lie within a ball, and more in a block of their own.
  const int words = (working_bits() + 63) / 64;
  return count * static_cast<double>(sizeof(Ball) + (words > 2 ? 8 * words + 16 : 0));
}

}  // namespace radialis::certify::detail
