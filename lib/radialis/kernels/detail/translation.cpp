// As f depends on x - y alone, it is sampled in d variables and not in 2d: on the cube of all
// differences. Its Chebyshev series there becomes the double one, axis by axis, through
//
//     T_k((x - y) / 2) = sum S(a, b, k) T_a(x) T_b(y),   where a + b <= k, and k - a - b is even.

#include "radialis/kernels/detail/translation.hpp"

#include <map>
#include <numeric>

#include "radialis/kernels/detail/series_basis.hpp"

namespace radialis::detail {
namespace {

constexpr int kSeriesTerms = kMostSeriesDegree + 1;

/// `S(a, b, k)` is entry `k` of column `a + kSeriesTerms b`.
const Matrix<double>& addition_theorem() {
  static const Matrix<double> table = [] {
    Matrix<double> s(kSeriesTerms, kSeriesTerms * kSeriesTerms);
    Matrix<double> before;
    Matrix<double> now = Matrix<double>::Zero(kSeriesTerms, kSeriesTerms);
    now(0, 0) = 1;
    for (int k = 0; k < kSeriesTerms; ++k) {
      s.row(k) = now.reshaped().transpose();
      const Matrix<double> twice =
          times_variable(now) - times_variable(now.transpose()).transpose();
      Matrix<double> next = k == 0 ? Matrix<double>(twice / 2) : Matrix<double>(twice - before);
      before = std::exchange(now, std::move(next));
    }
    return s;
  }();
  return table;
}

/// The Chebyshev interpolant of `f` on the cube of differences. The first axis runs slowest.
struct DifferenceSeries {
  DifferenceSeries(const DirectSum& f, double width, const Triple& offset, int count)
      : terms(count) {
    const int d = f.dimension();
    Matrix<double> transform(terms, terms);
    const auto cosine = [&](int k, int j) {
      return std::cos(pi<double>() * (k * (2 * j + 1) % (4 * terms)) / (2 * terms));
    };
    Vector<double> nodes(terms);
    for (int j = 0; j < terms; ++j) {
      nodes[j] = cosine(1, j);
      for (int k = 0; k < terms; ++k) transform(j, k) = cosine(k, j) * (k == 0 ? 1 : 2) / terms;
    }
    const auto total = static_cast<Index>(integer_power<double>(terms, d));
    Matrix<double> x(d, total);
    for (Index i = 0; i < total; ++i) {
      for (Index axis = d - 1, rest = i; axis >= 0; --axis, rest /= terms) {
        x(axis, i) = width * (offset[axis] + nodes[rest % terms]);
      }
    }
    const Vector<double> distances = x.colwise().norm();
    coefficients = f.values(PointSet<double>(std::move(x)));
    size = std::max(
        {max_norm(coefficients), f.size_at(distances.minCoeff()), f.size_at(distances.maxCoeff())});
    // The rounding of the transform then scales with the variation, which can be far smaller.
    const double mean = coefficients.mean();
    coefficients.array() -= mean;
    for (int axis = 0; axis < d; ++axis) {  // Each pass also makes its axis the slowest.
      const Matrix<double> lines = coefficients.reshaped(terms, total / terms).transpose();
      coefficients = product(lines, transform).reshaped();
    }
    coefficients[0] += mean;
  }

  /// The largest coefficient in the last two layers along any axis.
  [[nodiscard]] double tail() const {
    double largest = 0;
    for (Index i = 0; i < coefficients.size(); ++i) {
      for (Index rest = i; rest > 0; rest /= terms) {
        if (rest % terms >= terms - 2) largest = std::max(largest, abs(coefficients[i]));
      }
    }
    return largest;
  }

  int terms;
  Vector<double> coefficients;
  double size;
};

/// Collects the entries of `K` from the `threshold` on, row by row.
class DoubleSeries {
 public:
  using Row = std::vector<std::pair<int, double>>;

  DoubleSeries(const DifferenceSeries& series, int dimension, double threshold)
      : dimension_(dimension),
        terms_(series.terms),
        threshold_(threshold),
        numbers_(series.coefficients.size(), -1),
        slices_(dimension) {
    expand(0, series.coefficients, 0, 0);
  }

  std::vector<Triple> exponents;
  std::vector<Row> rows;

 private:
  /// Of the polynomial whose exponents are the digits of the `key`.
  int number_of(int key) {
    if (numbers_[key] < 0) {
      numbers_[key] = static_cast<int>(exponents.size());
      Triple& alpha = exponents.emplace_back();
      for (int axis = dimension_ - 1, rest = key; axis >= 0; --axis, rest /= terms_) {
        alpha[axis] = rest % terms_;
      }
      rows.emplace_back();
    }
    return numbers_[key];
  }

  /// `rest` is the series in the axes from this one on, for the exponents so far.
  void expand(int axis, const Vector<double>& rest, int row_key, int column_key) {
    const Index length = rest.size() / terms_;
    const Eigen::Map<const Matrix<double>> layers(rest.data(), length, terms_);
    int degree = terms_ - 1;
    while (degree >= 0 && layers.col(degree).cwiseAbs().maxCoeff() < threshold_ / 4) --degree;
    for (int a = 0; a <= degree; ++a) {
      for (int b = 0; a + b <= degree; ++b) {
        const double* s = &addition_theorem()(0, a + kSeriesTerms * b);
        const int row = row_key * terms_ + a;
        const int column = column_key * terms_ + b;
        if (length > 1) {
          Vector<double>& slice = slices_[axis].setZero(length);
          for (int k = a + b; k <= degree; k += 2) slice += s[k] * layers.col(k);
          expand(axis + 1, slice, row, column);
          continue;
        }
        double entry = 0;
        for (int k = a + b; k <= degree; k += 2) entry += s[k] * rest[k];
        if (abs(entry) < threshold_) continue;
        const int i = number_of(row);
        const int j = number_of(column);
        rows[i].emplace_back(j, entry);
      }
    }
  }

  int dimension_;
  int terms_;
  double threshold_;
  std::vector<int> numbers_;
  std::vector<Vector<double>> slices_;
};

/// With the rows and the columns in this `order`.
StripMatrix in_strips(const std::vector<DoubleSeries::Row>& rows, const std::vector<int>& order) {
  constexpr int kRows = StripMatrix::kRows;
  const int n = static_cast<int>(order.size());
  std::vector<int> place(n);
  for (int k = 0; k < n; ++k) place[order[k]] = k;
  StripMatrix a;
  Eigen::Matrix<double, kRows, Eigen::Dynamic> strip(kRows, n);
  for (int first = 0; first < n; first += kRows) {
    strip.setZero();
    for (int r = 0; r < std::min(kRows, n - first); ++r) {
      for (const auto& [column, entry] : rows[order[first + r]]) strip(r, place[column]) = entry;
    }
    for (int column = 0; column < n; ++column) {
      if ((strip.col(column).array() == 0).all()) continue;
      a.columns.push_back(column);
      a.values.insert(a.values.end(), strip.col(column).begin(), strip.col(column).end());
    }
    a.starts.push_back(static_cast<int>(a.columns.size()));
  }
  return a;
}

}  // namespace

Translation::Translation(const DirectSum& f, double width, const Triple& offset, double accuracy) {
  DifferenceSeries series(f, width, offset, 12);
  // The entries that are dropped add up to the most between corners of the cells. For the library's
  // kernels and their derivatives that is under this multiple of the least that is kept, and
  // typically a hundredth of it.
  const double digits = std::clamp(log10(series.size / std::max(accuracy, 0x1p-1000)), 2.0, 16.0);
  const auto least_entry = [&] {
    return accuracy /
           integer_power(std::max<double>(3 * digits, series.terms), std::max(2, f.dimension()));
  };
  const auto converged = [&](double roundings) {
    return series.tail() <= std::max(least_entry(), roundings * epsilon<double>() * series.size);
  };
  for (const int terms : {20, 30, 44, kSeriesTerms}) {
    if (!converged(2)) series = DifferenceSeries(f, width, offset, terms);
  }
  // A steep kernel magnifies the rounding of its argument.
  require<NumericalFailure>(converged(1000) && isfinite(series.size),
                            "the kernel overflows, or is not smooth enough away from the origin "
                            "for fast sums");
  const double threshold =
      std::max({least_entry(), series.tail(), epsilon<double>() * series.size / 4, 0x1p-1000});
  const DoubleSeries entries(series, f.dimension(), threshold);

  // Rows of a strip should have the same columns. Along an axis without an offset, only entries of
  // one parity are not 0.
  std::vector<int> order(entries.rows.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](int k) {
    Triple parities{};
    for (std::size_t axis = 0; axis < parities.size(); ++axis) {
      if (offset[axis] == 0) parities[axis] = entries.exponents[k][axis] % 2;
    }
    return std::pair(parities, -std::ssize(entries.rows[k]));
  });
  for (const int k : order) exponents.push_back(entries.exponents[k]);
  matrix = in_strips(entries.rows, order);
}

double Translation::cycles() const {
  return 30 + 4.0 * std::ssize(exponents) + std::ssize(matrix.values) / 10.0;
}

Triple AxisSymmetry::image(const Triple& x) const {
  return {signs[0] * x[axes[0]], signs[1] * x[axes[1]], signs[2] * x[axes[2]]};
}

Triple AxisSymmetry::pulled_back(const Triple& alpha) const {
  Triple gamma{};
  for (std::size_t k = 0; k < gamma.size(); ++k) gamma[axes[k]] = alpha[k];
  return gamma;
}

int AxisSymmetry::parity(const Triple& alpha) const {
  int sign = 1;
  for (std::size_t k = 0; k < alpha.size(); ++k) sign *= alpha[k] % 2 == 0 ? 1 : signs[k];
  return sign;
}

std::vector<AxisSymmetry> AxisSymmetry::of(const DifferentialOperator<double>& op, int dimension) {
  std::map<Triple, double> terms;
  for (const auto& term : op.terms()) {
    Triple alpha{};
    std::ranges::copy(term.alpha, alpha.begin());
    terms[alpha] = term.coefficient;
  }
  const auto holds = [&](const AxisSymmetry& symmetry) {
    return std::ranges::all_of(terms, [&](const auto& term) {
      const auto other = terms.find(symmetry.pulled_back(term.first));
      return other != terms.end() &&
             other->second == symmetry.factor * symmetry.parity(term.first) * term.second;
    });
  };
  std::vector<AxisSymmetry> all;
  AxisSymmetry symmetry;
  do {
    for (int flips = 0; flips < 1 << dimension; ++flips) {
      for (int k = 0; k < dimension; ++k) symmetry.signs[k] = 1 - 2 * (flips >> k & 1);
      for (const int factor : {1, -1}) {
        symmetry.factor = factor;
        if (holds(symmetry)) all.push_back(symmetry);
      }
    }
  } while (std::next_permutation(symmetry.axes.begin(), symmetry.axes.begin() + dimension));
  return all;
}

}  // namespace radialis::detail
