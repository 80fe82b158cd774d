#include "radialis/kernels/detail/direct_sum.hpp"

#include "radialis/kernels/detail/lane_terms.hpp"
#include "radialis/numeric/threads.hpp"

namespace radialis::detail {
namespace {

void place_sources(SourceBlock& block, int dimension, const double* sources, Index count) {
  for (int axis = 0; axis < dimension; ++axis) {
    double* x = block.x[axis] + block.count;
    for (Index j = 0; j < count; ++j) x[j] = sources[j * dimension + axis];
  }
  block.count += count;
}

void pad_sources(SourceBlock& block, int dimension) {
  for (Index j = block.count; j % SourceBlock::kPadding != 0; ++j) {
    for (int axis = 0; axis < dimension; ++axis) block.x[axis][j] = block.x[axis][0];
    block.weights[j] = 0;
  }
}

}  // namespace

DirectSum::DirectSum(const Kernel<double>& kernel, const DifferentialOperator<double>& op,
                     int dimension)
    : dimension_(dimension),
      kernel_(kernel),
      op_(op),
      terms_(radial_terms(op.in_units_of(kernel.scale()))),
      scalar_(kernel, op),
      cycles_(op.order() == 0 ? 40 : 100) {
  op.require_dimension(dimension);
  if (terms_.empty()) return;
  PairFunction f{.dimension = dimension, .function = {.scale = to_words(kernel.scale())}};
  auto planned = lane_terms(kernel.function(), terms_, op.order(), f.function.forms);
  if (!planned) return;
  f.function.terms = std::move(*planned);
  cycles_ = 2 + 2.0 * std::ssize(f.function.forms) + 0.5 * std::ssize(terms_);
  if (const auto power = kernel.function().polyharmonic_power(); power && op.order() == 0) {
    f.power = static_cast<int>(*power);
    f.factor = terms_[0].coefficient * f.function.forms[0].polynomial[0][0];
    cycles_ = f.power % 2 == 0 ? 2.3 : 1.2;
  }
  lanes_ = std::move(f);
}

void DirectSum::Accumulator::add(const double* sources, std::span<const double> weights) {
  const int d = sum_.dimension_;
  while (!weights.empty()) {
    if (block_.count == SourceBlock::kCapacity) flush();
    const Index now = std::min(std::ssize(weights), SourceBlock::kCapacity - block_.count);
    std::copy_n(weights.begin(), now, block_.weights + block_.count);
    place_sources(block_, d, sources, now);
    sources += now * d;
    weights = weights.subspan(now);
  }
}

void DirectSum::Accumulator::flush() {
  if (block_.count == 0) return;
  const int d = sum_.dimension_;
  pad_sources(block_, d);
  const Eigen::Map<const Vector<double>> weights(block_.weights, block_.count);
  constexpr Index kTargets = 64;
  for (Index first = 0; first < std::ssize(sums_); first += kTargets) {
    std::array<double, kTargets> room{};
    const auto parts = std::span(room).first(std::min(kTargets, std::ssize(sums_) - first));
    const double* targets = targets_ + first * d;
    if (sum_.lanes_) add_block_sums(*sum_.lanes_, block_, targets, parts);
    for (Index i = 0; i < std::ssize(parts); ++i) {
      // Where the lanes have no value, the scalar code finds one or says why there is none.
      const bool found = sum_.lanes_ && isfinite(parts[i]);
      sums_[first + i] += found ? parts[i] : sum_.in_scalars(block_, targets + i * d).dot(weights);
    }
  }
  block_.count = 0;
}

Vector<double> DirectSum::in_scalars(const SourceBlock& sources, const double* target) const {
  Matrix<double> differences(dimension_, sources.count);
  for (int axis = 0; axis < dimension_; ++axis) {
    for (Index j = 0; j < sources.count; ++j) {
      differences(axis, j) = target[axis] - sources.x[axis][j];
    }
  }
  return values(PointSet<double>(std::move(differences)));
}

Matrix<double> DirectSum::entries(const Matrix<double>& sources, const double* targets,
                                  Index count) const {
  const Index n = sources.cols();
  const Index padding = (SourceBlock::kPadding - n % SourceBlock::kPadding) % SourceBlock::kPadding;
  Matrix<double> terms(n + padding, count);
  SourceBlock block;
  for (Index first = 0; first < n; first += SourceBlock::kCapacity) {
    block.count = 0;
    place_sources(block, dimension_, &sources(0, first),
                  std::min(SourceBlock::kCapacity, n - first));
    pad_sources(block, dimension_);
    if (lanes_) fill_block_entries(*lanes_, block, targets, count, &terms(first, 0), terms.rows());
    for (Index i = 0; i < count; ++i) {
      auto some = terms.col(i).segment(first, block.count);
      if (!lanes_ || !some.allFinite()) some = in_scalars(block, targets + i * dimension_);
    }
  }
  terms.bottomRows(padding).setZero();
  return terms;
}

Vector<double> DirectSum::values(const PointSet<double>& points) const {
  Vector<double> result(points.size());
  scalar_.evaluate(points, 0, Point<double>::Zero(dimension_),
                   std::span(result.data(), result.size()));
  return result;
}

double DirectSum::size_at(double r) const {
  r /= kernel_.scale();
  double size = 0;
  for (const RadialTerm<double>& term : terms_) {
    size += abs(term.coefficient * kernel_.function().derivative(term.j, r)) *
            integer_power(r, total_degree(term.exponents));
  }
  return size;
}

Vector<double> DirectSum::operator()(const PointSet<double>& sources, const Vector<double>& weights,
                                     const PointSet<double>& targets) const {
  Vector<double> sums = Vector<double>::Zero(targets.size());
  parallel_for(targets.size(), 64, [&](Index begin, Index end) {
    Accumulator accumulator(*this, targets[begin].data(), std::span(&sums[begin], end - begin));
    accumulator.add(sources.coordinates().data(), std::span(weights.data(), weights.size()));
    accumulator.flush();
  });
  return sums;
}

}  // namespace radialis::detail
