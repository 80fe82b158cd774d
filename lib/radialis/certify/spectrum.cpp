#include "radialis/certify/spectrum.hpp"

#include <numeric>

#include "radialis/numeric/symmetric_eigen.hpp"

namespace radialis::certify {
namespace {

/// 0 unless the sign is certain.
int known_sign(const Rational& x) {
  return x.sign();
}

int known_sign(const Ball& x) {
  return x.positive() ? 1 : x.negative() ? -1 : 0;
}

/// The rows and columns of a symmetric matrix that elimination has not yet removed.
template <Rigorous T>
class SchurComplement {
 public:
  explicit SchurComplement(const Dense<T>& a) : a_(a), left_(a.rows()) {
    require(a.rows() == a.columns(), "a {} by {} matrix has no eigenvalues", a.rows(), a.columns());
    std::iota(left_.begin(), left_.end(), 0);
  }

  /// The signs of the pivots. `zero` counts the rows in which no entry has a known sign.
  Inertia eliminate() {
    Inertia signs;
    while (const std::optional<int> k = pivot()) {
      ++(known_sign(at(*k, *k)) > 0 ? signs.positive : signs.negative);
      remove(*k);
    }
    signs.zero = static_cast<int>(left_.size());
    return signs;
  }

 private:
  T& at(int i, int j) { return a_(std::max(i, j), std::min(i, j)); }

  std::optional<int> pivot() {
    std::optional<int> best;
    for (const int i : left_) {
      if (known_sign(at(i, i)) == 0) continue;
      if (!best || known_sign(abs(at(i, i)) - abs(at(*best, *best))) > 0) best = i;
    }
    if (best) return best;
    // The diagonal may vanish. Adding row and column j to i is a congruence that puts 2 a_ij there.
    for (const int i : left_) {
      for (const int j : left_) {
        const T diagonal = at(i, i) + 2 * at(i, j) + at(j, j);
        if (i == j || known_sign(diagonal) == 0) continue;
        for (const int k : left_) {
          if (k != i) at(i, k) += at(j, k);
        }
        at(i, i) = diagonal;
        return i;
      }
    }
    return std::nullopt;
  }

  void remove(int k) {
    std::erase(left_, k);
    for (const int i : left_) {
      const T factor = at(i, k) / at(k, k);
      for (const int j : left_) {
        if (j <= i) at(i, j) -= factor * at(j, k);
      }
    }
  }

  Dense<T> a_;
  std::vector<int> left_;
};

BallMatrix symmetrised(const BallMatrix& a) {
  require(a.rows() == a.columns() && a.rows() > 0, "a {} by {} matrix has no eigenvalues", a.rows(),
          a.columns());
  return BallMatrix(a.rows(), a.rows(),
                    [&](int i, int j) { return a(std::max(i, j), std::min(i, j)); });
}

/// Gershgorin's bound on the moduli of the eigenvalues.
Ball largest_row_sum(const BallMatrix& a) {
  Ball largest;
  for (int i = 0; i < a.rows(); ++i) {
    Ball sum;
    for (int j = 0; j < a.rows(); ++j) sum += abs(a(i, j));
    largest = max(largest, sum);
  }
  return largest;
}

/// Eigenvalue `index` of `a / bound` in double precision: a guess that only saves bisections.
Rational guess_eigenvalue(const BallMatrix& a, const Ball& bound, int index) {
  Matrix<double> rounded(a.rows(), a.rows());
  for (int i = 0; i < a.rows(); ++i) {
    for (int j = 0; j < a.rows(); ++j) rounded(i, j) = (a(i, j) / bound).estimate();
  }
  return Rational(symmetric_eigenvalues(std::move(rounded))[index]);
}

}  // namespace

Inertia inertia(const RationalMatrix& a) {
  return SchurComplement<Rational>(a).eliminate();
}

std::optional<Inertia> inertia(const BallMatrix& a) {
  const Inertia signs = SchurComplement<Ball>(a).eliminate();
  return signs.zero == 0 ? std::optional(signs) : std::nullopt;
}

Ball eigenvalue(const BallMatrix& a, int index) {
  const BallMatrix full = symmetrised(a);
  require(index >= 0 && index < a.rows(), "a matrix of order {} has no eigenvalue number {}",
          a.rows(), index);
  const Ball row_sum = largest_row_sum(full);
  if (!row_sum.finite()) return Ball::unknown();
  Rational high = row_sum.upper();
  Rational low = -high;
  if (high == 0) return 0;

  const auto cut_at = [&](const Rational& shift) {
    BallMatrix shifted = full;
    for (int i = 0; i < a.rows(); ++i) shifted(i, i) -= shift;
    const std::optional<Inertia> signs = inertia(shifted);
    if (!signs) return false;
    if (signs->negative > index) {
      high = std::min(high, shift);
    } else {
      low = std::max(low, shift);
    }
    return true;
  };
  // Twelve digits. The guess is made in `double`, so its margin stays above that rounding.
  const Rational tolerance(0x1p-40);
  const Rational guess = high * guess_eigenvalue(full, high, index);
  const Rational margin = std::max(abs(guess) * tolerance / 4, high * Rational(0x1p-48));
  cut_at(guess - margin);
  cut_at(guess + margin);
  for (int step = 0; step < working_bits() && high - low > abs(high) * tolerance; ++step) {
    // A cut fails at the eigenvalue itself; another one nearby fails only for lack of precision.
    if (!cut_at((low + high) / 2) && !cut_at((2 * low + high) / 3)) break;
  }
  return hull(low, high);
}

Ball spectral_norm(const BallMatrix& a) {
  // Only the end of the spectrum with the larger modulus needs all its digits.
  const BallMatrix full = symmetrised(a);
  const Ball bound = largest_row_sum(full);
  if (!bound.positive()) return hull(0, bound);
  const int last = a.rows() - 1;
  const bool top = guess_eigenvalue(full, bound, last) >= -guess_eigenvalue(full, bound, 0);
  Ball norm = abs(eigenvalue(full, top ? last : 0));
  if (!norm.finite()) return norm;
  BallMatrix shifted = full;
  for (int i = 0; i <= last; ++i) shifted(i, i) += top ? norm.upper() : -norm.upper();
  const std::optional<Inertia> signs = inertia(shifted);
  if (signs && (top ? signs->negative : signs->positive) == 0) return hull(norm, norm.upper());
  return max(norm, abs(eigenvalue(full, top ? 0 : last)));
}

Ball condition_number(const BallMatrix& a) {
  const BallMatrix full = symmetrised(a);
  const std::optional<BallMatrix> inverse = solve(full, BallMatrix::identity(a.rows()));
  return inverse ? spectral_norm(full) * spectral_norm(*inverse) : Ball::unknown();
}

}  // namespace radialis::certify
