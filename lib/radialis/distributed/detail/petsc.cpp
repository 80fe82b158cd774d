#include "radialis/distributed/detail/petsc.hpp"

#include <array>
#include <numeric>
#include <utility>

namespace radialis::distributed::detail {
namespace {

std::string& last_petsc_message() {
  static std::string message;
  return message;
}

std::vector<PetscObject>& postponed_objects() {
  static std::vector<PetscObject> objects;
  return objects;
}

}  // namespace

MPI_Comm world() {
  require(PetscInitializeCalled == PETSC_TRUE,
          "PETSc is not running: call this from within radialis::distributed::run");
  return PETSC_COMM_WORLD;
}

PetscErrorCode note_petsc_error(MPI_Comm /*comm*/, int /*line*/, const char* function,
                                const char* /*file*/, PetscErrorCode code, PetscErrorType type,
                                const char* message, void* /*context*/) {
  if (type == PETSC_ERROR_INITIAL) {
    last_petsc_message() = fmt::format("{} (in {})", message != nullptr ? message : "",
                                       function != nullptr ? function : "PETSc");
  }
  return code;
}

void check(PetscErrorCode code) {
  if (code == 0) return;
  const std::string message = std::exchange(last_petsc_message(), "");
  if (code == PETSC_ERR_MEM) throw std::bad_alloc();
  const bool bad_option = code == PETSC_ERR_ARG_UNKNOWN_TYPE || code == PETSC_ERR_ARG_OUTOFRANGE ||
                          code == PETSC_ERR_ARG_WRONG || code == PETSC_ERR_SUP;
  require(!bad_option, "PETSc: {}. Check the options given to it", message);
  throw Error(fmt::format("PETSc failed with code {}: {}", static_cast<int>(code), message));
}

void check_mpi(int code) {
  if (code == MPI_SUCCESS) return;
  std::array<char, MPI_MAX_ERROR_STRING> text{};
  int length = 0;
  MPI_Error_string(code, text.data(), &length);
  throw Error(text.data());
}

void release(PetscObject object) {
  if (std::uncaught_exceptions() > 0) {
    postponed_objects().push_back(object);
  } else if (PetscInitializeCalled == PETSC_TRUE) {
    PetscObjectDestroy(&object);
  }
}

void release_postponed() {
  for (PetscObject object : std::exchange(postponed_objects(), {})) release(object);
}

Owned<Vec> view_of(const Vector<double>& values) {
  return created<Vec>(VecCreateMPIWithArray, world(), 1, static_cast<PetscInt>(values.size()),
                      PETSC_DETERMINE, values.data());
}

std::vector<std::int64_t> offsets_of(Index count) {
  std::vector<std::int64_t> offsets(rank_count() + 1);
  offsets[rank() + 1] = count;
  reduce(std::span(offsets), MPI_SUM);
  std::partial_sum(offsets.begin(), offsets.end(), offsets.begin());
  return offsets;
}

}  // namespace radialis::distributed::detail
