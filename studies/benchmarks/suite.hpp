#pragma once

#include <functional>
#include <map>
#include <string>
#include <vector>

#include "peer/eigen_peer.hpp"
#include "radialis/geometry/point_set.hpp"

namespace radialis::bench {

using Counters = std::map<std::string, double>;

/// A piece of work, set up and ready to be timed.
struct Trial {
  Index items;  ///< What the time is divided by: stencils, nodes or values.
  /// Runs before each `ours`, untimed. Optional, like all that follows `ours`.
  std::function<void()> reset;
  std::function<void()> ours;
  /// Does the same work and returns its seconds.
  std::function<double()> peer;
  /// The largest relative difference between the two answers.
  std::function<double()> difference;
  double tolerance = 1e-9;
  /// Floating-point operations in `ours`.
  double operations = 0;
  /// In place of `ours`, for work that times itself: it returns its seconds.
  std::function<double()> ours_timed;
  /// Further figures for its row.
  std::function<Counters()> counters;
};

/// An instruction set, with the peer that was compiled for it.
struct Machine {
  std::string name;
  std::int64_t disabled_targets;
  peer::Functions peer;
};

struct Case {
  std::string group;  ///< The table that it stands in.
  std::string name;
  double size = 0;  ///< Its place on a curve of that name; 0 if there is no curve.
  double goal = 0;  ///< The ratio to the peer that the project aims at.
  int repeats = 5;
  bool on_each_machine = false;
  std::function<Trial(const Machine&)> prepare;
  int digits = 50;  ///< Of `Mpfr`, from `prepare` on.
};

/// The best of a case's repeats.
struct Outcome {
  Case c;
  std::string machine;
  Counters counters;
};

struct Suite {
  /// `count`, or far fewer in a quick run.
  [[nodiscard]] Index scaled(Index count) const {
    return quick ? std::max<Index>(count / 100, 1) : count;
  }

  bool quick = false;
  std::string python;  ///< The interpreter that has the peers in Python.
  std::vector<Case> cases;
};

void add_stencil_cases(Suite& suite);
void add_transport_cases(Suite& suite);
void add_case_file_cases(Suite& suite);
void add_scipy_cases(Suite& suite);
void add_component_cases(Suite& suite);
void add_wide_cases(Suite& suite);
void add_python_cases(Suite& suite);
/// On the data of the `file`, if one is named.
void add_large_cases(Suite& suite, const std::string& file);

/// The processor's best instruction set and, if that is AVX-512, AVX2.
std::vector<Machine> machines();

/// Runs the cases whose full names match `filter` through Google Benchmark, whose JSON it appends
/// to `json`. The peer and Radialis take turns.
std::vector<Outcome> run_suite(const Suite& suite, const std::string& filter, std::string& json);

double seconds_of(const std::function<void()>& work);

template <Real T>
double relative_difference(const Matrix<T>& ours, const Matrix<T>& theirs) {
  return to_double<T>(max_norm(ours - theirs) / max_norm(theirs));
}

inline peer::Points raw(const PointSet<double>& points) {
  return {points.coordinates().data(), points.size()};
}

/// About `count` jittered nodes in the unit cube.
PointSet<double> jittered(int dimension, Index count, std::uint64_t seed = 1);

}  // namespace radialis::bench
