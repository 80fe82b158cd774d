#pragma once

#include "cli/answer.hpp"
#include "cli/inputs.hpp"
#include "radialis/certify/interpolant_bounds.hpp"

// `--certify`. It reads the tables' decimals as the exact numbers that they spell. In a build
// without Arb, each function throws `InvalidInput`.
namespace radialis::cli {

struct ProvedNodes {
  Index count;  ///< Of those that differ.
  int dimension;
  certify::Diagnosis bounds;
};

ProvedNodes prove_diagnosis(const Inputs& inputs, certify::DiagnosisOptions options);

/// Refuses, at once, a table that is too long for `prove_values`.
void require_provable(const Inputs& inputs);

/// Bounds on the interpolant, a row per point: those of `--at`, or else the `grid` as it is
/// printed. It leaves out constant axes as a `DataFit` does. The degree must be set.
std::vector<std::vector<certify::Bounds>> prove_values(const Inputs& inputs, const Answer& grid,
                                                       certify::InterpolantBoundsOptions options);

/// Runs `measure`, which works in floating point and sets `figure`. A proof holds whatever rounding
/// does to that, so a failure only costs the plot. With `warns`, its warnings pass, but for those
/// that advise a precision.
void measure_beside_proof(const std::function<void()>& measure, std::function<Figure()>& figure,
                          bool warns);

/// Puts the middles of the bounds in the place of the first results, and adds columns for their
/// ends. `names` are those of the results.
void add_bounds(Answer& answer, std::vector<std::vector<certify::Bounds>> bounds,
                const std::vector<std::string>& names);

/// Makes the first columns spell the very points that the bounds are for, whatever the precision
/// and the digits.
void print_exact_points(Answer& answer, const Inputs& inputs);

}  // namespace radialis::cli
