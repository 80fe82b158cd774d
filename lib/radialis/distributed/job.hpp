#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <string>
#include <type_traits>
#include <vector>

#include "radialis/numeric/message.hpp"

// Every function and constructor of radialis::distributed is collective unless its comment says
// otherwise: all ranks call it, in the same order and with the same options.

namespace radialis::distributed {

/// Shows the message of the error that ends a job.
using ErrorReporter = std::function<void(const std::string&)>;

/// Starts PETSc with the options of this command line, unless the caller has, and runs `body` on
/// the ranks of `PETSC_COMM_WORLD`. All else in this namespace must be used within `body`.
///
/// Returns the same status on every rank: that of the lowest rank whose `body` failed, by returning
/// other than 0 or by throwing (2 for `InvalidInput`, otherwise 1). That rank reports its message,
/// with the remedies in `wording`. If the others do not follow a failed rank within three seconds,
/// they are taken to be waiting for it: it reports, and ends the job with `MPI_Abort`.
///
/// Ranks on one machine share its cores between their threads, unless `OMP_NUM_THREADS` is set.
int run(int argc, char** argv, const std::function<int()>& body, const ErrorReporter& report,
        const Wording& wording = cpp_wording);

/// This rank, from 0, and their number. Not collective.
int rank();
int rank_count();

/// Runs `work`, which must do nothing collective. If it throws on any rank, all throw the error of
/// the lowest such rank, as the same class of the library's.
void together(const std::function<void()>& work);

/// Over the ranks. A NaN counts as infinite in the maximum.
double max_over_ranks(double value);
double sum_over_ranks(double value);

/// The options that PETSc was given and has not read so far, such as misspelt ones. Not collective.
std::vector<std::string> unused_petsc_options();

namespace detail {
void broadcast_bytes(std::span<std::byte> bytes, int root);
}

/// Gives every rank the `std::vector` or `std::string` of `root`.
template <class Container>
requires std::is_trivially_copyable_v<typename Container::value_type>
void broadcast(Container& items, int root = 0) {
  std::size_t size = items.size();
  detail::broadcast_bytes(std::as_writable_bytes(std::span(&size, 1)), root);
  items.resize(size);
  detail::broadcast_bytes(std::as_writable_bytes(std::span(items)), root);
}

}  // namespace radialis::distributed
