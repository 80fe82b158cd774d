#pragma once

#include "cli/answer.hpp"
#include "radialis/numeric/precision.hpp"

namespace radialis::cli {

/// Computes the answer in the precision of the options, and writes it. For `auto` the digits double
/// until two answers in a row agree in those that are printed.
void deliver_plain(const OutputOptions& options,
                   const std::function<Answer(const Precision&)>& compute);

template <class Compute>
concept Computation = requires(Compute compute) {
  { compute.template operator()<double>() } -> std::same_as<Answer>;
};

/// The same for `compute.operator()<T>()`.
template <Computation Compute>
void deliver(const OutputOptions& options, Compute compute) {
  deliver_plain(options,
                [&](const Precision& precision) { return with_precision(precision, compute); });
}

/// Tells the user, on standard error, of a choice made for them.
void note(const std::string& message);

}  // namespace radialis::cli
