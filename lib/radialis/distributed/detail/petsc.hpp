#pragma once

#include <petscksp.h>
#include <petscsf.h>

#include <exception>
#include <functional>
#include <memory>
#include <span>

#include "radialis/distributed/job.hpp"
#include "radialis/numeric/error.hpp"
#include "radialis/numeric/matrix.hpp"

// PETSc and MPI in C++: errors become exceptions, and objects get owners. No public header
// includes this one.

namespace radialis::distributed::detail {

static_assert(std::same_as<PetscScalar, double>, "PETSc must be built for real doubles");

/// The ranks of the job. Throws `InvalidInput` outside `run`.
MPI_Comm world();

/// A PETSc error handler that prints nothing, and keeps the message for `check`.
PetscErrorCode note_petsc_error(MPI_Comm comm, int line, const char* function, const char* file,
                                PetscErrorCode code, PetscErrorType type, const char* message,
                                void* context);

/// Throws unless `code` is 0: `InvalidInput` for a bad option, otherwise `Error`.
void check(PetscErrorCode code);
void check_mpi(int code);

/// Destroying a PETSc object is collective, and an exception may be on its way on this rank alone.
/// The object then waits until the ranks are known to be in step.
void release(PetscObject object);
void release_postponed();

struct Releaser {
  void operator()(void* object) const { release(static_cast<PetscObject>(object)); }
};

/// The owner of a `Mat`, `Vec`, `KSP` or `PetscSF`.
template <class Handle>
requires std::is_pointer_v<Handle>
using Owned = std::unique_ptr<std::remove_pointer_t<Handle>, Releaser>;

/// Calls a PETSc function whose last parameter receives a new object.
template <class Handle, class... Arguments, std::invocable<Arguments..., Handle*> Create>
Owned<Handle> created(Create create, Arguments... arguments) {
  Handle handle = nullptr;
  check(create(arguments..., &handle));
  return Owned<Handle>(handle);
}

/// A PETSc vector whose entries on this rank are those of `values`, not a copy.
Owned<Vec> view_of(const Vector<double>& values);

template <class Number>
concept Reducible = std::same_as<Number, int> || std::same_as<Number, double> ||
    std::same_as<Number, std::int64_t> || std::same_as<Number, std::uint64_t>;

/// Replaces each entry by its reduction over the ranks.
template <Reducible Number>
void reduce(std::span<Number> values, MPI_Op op) {
  MPI_Datatype type = std::same_as<Number, int>      ? MPI_INT
                      : std::same_as<Number, double> ? MPI_DOUBLE
                      : std::is_signed_v<Number>     ? MPI_INT64_T
                                                     : MPI_UINT64_T;
  check_mpi(MPI_Allreduce(MPI_IN_PLACE, values.data(), static_cast<int>(values.size()), type, op,
                          world()));
}

template <Reducible Number>
Number reduced(Number value, MPI_Op op) {
  reduce(std::span<Number>(&value, 1), op);
  return value;
}

/// Entry `r` is the sum of `count` over the ranks below `r`; the last is that over all.
std::vector<std::int64_t> offsets_of(Index count);

}  // namespace radialis::distributed::detail
