#include "radialis/distributed/job.hpp"

#include <chrono>
#include <cstdlib>
#include <thread>

#include "radialis/distributed/detail/petsc.hpp"
#include "radialis/numeric/threads.hpp"
#include "radialis/pde/blow_up.hpp"

namespace radialis::distributed {
namespace {

using detail::check_mpi;
using detail::world;

/// An exception, in a form that can travel.
struct Failure {
  enum Kind { kNone, kOther, kInvalid, kNotUnisolvent, kNumerical, kSingular, kBlowUp };

  [[nodiscard]] int status() const { return kind == kInvalid || kind == kNotUnisolvent ? 2 : 1; }

  [[noreturn]] void raise() const {
    switch (kind) {
      case kInvalid:
        throw InvalidInput(message);
      case kNotUnisolvent:
        throw NotUnisolvent(message);
      case kNumerical:
        throw NumericalFailure(message);
      case kSingular:
        throw SingularMatrix(message);
      case kBlowUp:
        throw BlowUp(message, step, place);
      default:
        throw Error(message);
    }
  }

  Kind kind = kNone;
  Message message;
  int step = 0;
  std::vector<double> place;
};

Failure failure_of(const std::function<void()>& work) {
  try {
    work();
    return {};
  } catch (const NotUnisolvent& error) {
    return {Failure::kNotUnisolvent, error.message()};
  } catch (const InvalidInput& error) {
    return {Failure::kInvalid, error.message()};
  } catch (const BlowUp& error) {
    return {Failure::kBlowUp, error.message(), error.step(), error.place()};
  } catch (const SingularMatrix& error) {
    return {Failure::kSingular, error.message()};
  } catch (const NumericalFailure& error) {
    return {Failure::kNumerical, error.message()};
  } catch (const std::bad_alloc&) {
    return {Failure::kOther,
            Message("out of memory: use more machines, or fewer nodes or neighbours")};
  } catch (const Error& error) {
    return {Failure::kOther, error.message()};
  } catch (const std::exception& error) {
    return {Failure::kOther, Message(error.what())};
  } catch (...) {
    return {Failure::kOther, Message("an exception of unknown type was thrown")};
  }
}

/// The `message` of `root`, remedies included.
Message message_of_rank(const Message& message, int root) {
  constexpr int kText = -1;
  std::vector<int> settings;
  std::vector<std::string> texts;
  for (const Message::Part& part : message.parts()) {
    const auto* remedy = std::get_if<Remedy>(&part);
    settings.push_back(remedy != nullptr ? static_cast<int>(remedy->setting) : kText);
    texts.push_back(remedy != nullptr ? remedy->value : std::get<std::string>(part));
  }
  broadcast(settings, root);
  texts.resize(settings.size());
  Message received;
  for (std::size_t k = 0; k < texts.size(); ++k) {
    broadcast(texts[k], root);
    if (settings[k] == kText) {
      received.append(texts[k]);
    } else {
      received.append(Remedy{static_cast<Setting>(settings[k]), texts[k]});
    }
  }
  return received;
}

/// The lowest rank on which `failed` holds, or the number of ranks.
int first_failed_rank(bool failed) {
  return detail::reduced(failed ? rank() : rank_count(), MPI_MIN);
}

void share_cores() {
  if (std::getenv("OMP_NUM_THREADS") != nullptr) return;
  MPI_Comm machine = MPI_COMM_NULL;
  int ranks = 1;
  MPI_Comm_split_type(world(), MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
  MPI_Comm_size(machine, &ranks);
  MPI_Comm_free(&machine);
  const auto cores = static_cast<int>(std::thread::hardware_concurrency());
  set_thread_count(std::clamp(cores / ranks, 1, thread_count()));
}

/// Waits for all ranks to call it. A rank that has `failed` gives up after a while.
bool all_arrive(MPI_Comm finish, bool failed) {
  using namespace std::chrono_literals;
  const auto deadline = std::chrono::steady_clock::now() + 3s;
  MPI_Request barrier = MPI_REQUEST_NULL;
  MPI_Ibarrier(finish, &barrier);
  while (true) {
    int arrived = 0;
    MPI_Test(&barrier, &arrived, MPI_STATUS_IGNORE);
    if (arrived != 0) return true;
    if (failed && std::chrono::steady_clock::now() > deadline) return false;
    std::this_thread::sleep_for(1ms);
  }
}

}  // namespace

int run(int argc, char** argv, const std::function<int()>& body, const ErrorReporter& report,
        const Wording& wording) {
  PetscBool started = PETSC_FALSE;
  PetscInitialized(&started);
  if (started == PETSC_FALSE) {
    // Without mpirun, Open MPI would start a daemon that one rank has no use for.
    setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
    if (PetscInitialize(&argc, &argv, nullptr, nullptr) != 0) {
      report("PETSc did not start: check its options");
      return 2;
    }
    PetscPopSignalHandler();
  }
  PetscPushErrorHandler(detail::note_petsc_error, nullptr);
  // On a communicator of its own, the last barrier cannot be mistaken for a step of the work.
  MPI_Comm finish = MPI_COMM_NULL;
  MPI_Comm_dup(world(), &finish);
  share_cores();

  int status = 0;
  const Failure failure = failure_of([&] { status = body(); });
  if (failure.kind != Failure::kNone) status = failure.status();
  const std::string text = failure.message.text(wording);
  if (!all_arrive(finish, status != 0)) {
    if (failure.kind != Failure::kNone) report(fmt::format("rank {}: {}", rank(), text));
    MPI_Abort(world(), status);
  }
  if (const int first = first_failed_rank(status != 0); first < rank_count()) {
    if (first == rank() && failure.kind != Failure::kNone) report(text);
    check_mpi(MPI_Bcast(&status, 1, MPI_INT, first, finish));
  }
  detail::release_postponed();
  MPI_Comm_free(&finish);
  PetscPopErrorHandler();
  if (started == PETSC_FALSE) PetscFinalize();
  return status;
}

int rank() {
  int value = 0;
  check_mpi(MPI_Comm_rank(world(), &value));
  return value;
}

int rank_count() {
  int value = 0;
  check_mpi(MPI_Comm_size(world(), &value));
  return value;
}

void together(const std::function<void()>& work) {
  Failure failure = failure_of(work);
  const int first = first_failed_rank(failure.kind != Failure::kNone);
  if (first == rank_count()) {
    detail::release_postponed();
    return;
  }
  std::vector<int> numbers{failure.kind, failure.step};
  broadcast(numbers, first);
  failure.message = message_of_rank(failure.message, first);
  broadcast(failure.place, first);
  failure.kind = static_cast<Failure::Kind>(numbers[0]);
  failure.step = numbers[1];
  failure.raise();
}

double max_over_ranks(double value) {
  return detail::reduced(std::isnan(value) ? std::numeric_limits<double>::infinity() : value,
                         MPI_MAX);
}

double sum_over_ranks(double value) {
  return detail::reduced(value, MPI_SUM);
}

std::vector<std::string> unused_petsc_options() {
  PetscInt count = 0;
  char** names = nullptr;
  char** values = nullptr;
  detail::check(PetscOptionsLeftGet(nullptr, &count, &names, &values));
  std::vector<std::string> unused(count);
  for (PetscInt k = 0; k < count; ++k) unused[k] = fmt::format("-{}", names[k]);
  detail::check(PetscOptionsLeftRestore(nullptr, &count, &names, &values));
  return unused;
}

void detail::broadcast_bytes(std::span<std::byte> bytes, int root) {
  require(std::in_range<int>(bytes.size()), "cannot broadcast {} bytes at once", bytes.size());
  check_mpi(MPI_Bcast(bytes.data(), static_cast<int>(bytes.size()), MPI_BYTE, root, world()));
}

}  // namespace radialis::distributed
