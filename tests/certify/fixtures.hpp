#pragma once

#include "radialis/certify/dense.hpp"
#include "radialis/geometry/point_set.hpp"
#include "support/checks.hpp"
#include "topics.hpp"

namespace radialis::certify {

using proofs::edge_power;
using proofs::scattered_nodes;
using proofs::operator""_q;

inline const std::vector<std::string> kCertifiedKernels{"thin-plate",
                                                        "polyharmonic:power=1",
                                                        "polyharmonic:power=2.5",
                                                        "polyharmonic:power=4,scale=0.5",
                                                        "gaussian:scale=0.7",
                                                        "multiquadric",
                                                        "inverse-multiquadric:beta=-2",
                                                        "matern:nu=5/2",
                                                        "matern:nu=1",
                                                        "matern:nu=2.3,scale=0.4",
                                                        "askey:power=2.5",
                                                        "wendland:d=3,k=2,scale=0.8",
                                                        "missing-wendland:mu=3,alpha=3/2",
                                                        "missing-wendland:mu=4,alpha=2",
                                                        "wu:l=2,k=1",
                                                        "euclid-hat:d=3",
                                                        "euclid-hat:d=6",
                                                        "b-spline:order=5",
                                                        "mollifier"};

inline std::vector<std::vector<std::string>> as_text(const ExactNodes& nodes) {
  std::vector<std::vector<std::string>> rows;
  for (const ExactPoint& x : nodes) {
    std::ranges::transform(x, std::back_inserter(rows.emplace_back()), rational_text);
  }
  return rows;
}

template <Real T>
PointSet<T> rounded_nodes(const ExactNodes& nodes) {
  Matrix<T> x(nodes[0].size(), nodes.size());
  for (Index k = 0; k < x.size(); ++k) x.data()[k] = to_real<T>(nodes[k / x.rows()][k % x.rows()]);
  return PointSet<T>(std::move(x));
}

/// A fraction with numerator from -9 to 9 and denominator from 1 to 7.
inline Rational random_fraction(Random& random) {
  const Rational numerator = random.below(19) - 9;
  return numerator / (random.below(7) + 1);
}

inline RationalMatrix random_fractions(int rows, int columns, Random& random) {
  return RationalMatrix(rows, columns, [&](int, int) { return random_fraction(random); });
}

inline double relative_width(const Ball& x) {
  return to_real<double>((x.upper() - x.lower()) / abs(x.upper()));
}

}  // namespace radialis::certify
