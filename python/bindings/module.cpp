// The module itself: its errors and warnings, and the control of the thread that works.

#include <unistd.h>

#include <atomic>
#include <cstdlib>
#include <mutex>

#include "harness/setting_name.hpp"
#include "parts.hpp"
#include "radialis/numeric/detail/interrupt.hpp"
#include "radialis/numeric/threads.hpp"

namespace radialis::python {
namespace {

/// Pairs of a setting's name and its value, or of an empty name and plain text.
using Parts = std::vector<std::pair<std::string, std::string>>;

Parts parts_of_message(const Message& message) {
  Parts parts;
  parts.reserve(message.parts().size());
  for (const Message::Part& part : message.parts()) {
    const auto* remedy = std::get_if<Remedy>(&part);
    parts.push_back(remedy != nullptr ? std::pair(setting_name(remedy->setting), remedy->value)
                                      : std::pair(std::string(), std::get<std::string>(part)));
  }
  return parts;
}

struct SharedState {
  std::mutex mutex;
  std::vector<Parts> warnings;
  std::atomic<double> progress = -1;
  std::atomic<bool> abandoned = false;
};

SharedState& shared_state() {
  static SharedState state;
  return state;
}

void keep_warning(const Message& message) {
  constexpr std::size_t kMostKept = 100;
  SharedState& state = shared_state();
  const std::scoped_lock lock(state.mutex);
  Parts parts = parts_of_message(message);
  if (state.warnings.size() < kMostKept && std::ranges::count(state.warnings, parts) == 0) {
    state.warnings.push_back(std::move(parts));
  }
}

std::vector<Parts> take_kept_warnings() {
  const std::scoped_lock lock(shared_state().mutex);
  return std::exchange(shared_state().warnings, {});
}

const char* kind_of(const Error& error) {
  if (dynamic_cast<const NotUnisolvent*>(&error) != nullptr) return "NotUnisolvent";
  if (dynamic_cast<const InvalidInput*>(&error) != nullptr) return "InvalidInput";
  if (dynamic_cast<const SingularMatrix*>(&error) != nullptr) return "SingularMatrix";
  return dynamic_cast<const NumericalFailure*>(&error) != nullptr ? "NumericalFailure" : "Error";
}

/// The package words the remedies, since their names differ from function to function.
void raise_failure(const std::exception_ptr& thrown, void* type) {
  try {
    std::rethrow_exception(thrown);
  } catch (const Error& error) {
    const nb::tuple arguments = nb::make_tuple(kind_of(error), parts_of_message(error.message()));
    PyErr_SetObject(static_cast<PyObject*>(type), arguments.ptr());
  }
}

/// For an interpreter that ends while work that could not be interrupted goes on. The libraries'
/// own clean-up would wait for that work, or free its memory under it.
void abandon_work() {
  shared_state().abandoned = true;
  on_exit(
      [](int status, void* /*unused*/) {
        if (!shared_state().abandoned) return;
        std::fflush(nullptr);
        _exit(status);
      },
      nullptr);
}

}  // namespace

WithoutLock::WithoutLock() : state_(PyEval_SaveThread()) {}

WithoutLock::~WithoutLock() {
  // To take the lock of an interpreter that is ending would unwind this thread by force.
  while (shared_state().abandoned) usleep(10'000);
  PyEval_RestoreThread(state_);
}

void report_progress(double done) {
  shared_state().progress = done;
}

}  // namespace radialis::python

NB_MODULE(_core, module) {  // NOLINT
  using namespace radialis;
  using namespace radialis::python;
  nb::set_leak_warnings(false);  // An abandoned thread still holds its arguments.
  module.attr("version") = RADIALIS_VERSION;
  PyObject* const failure = PyErr_NewException("radialis._core.Failure", nullptr, nullptr);
  module.attr("Failure") = nb::handle(failure);
  nb::register_exception_translator(raise_failure, failure);
  set_message_handler(keep_warning);
  module.def("take_warnings", take_kept_warnings);
  module.def("progress", [] { return shared_state().progress.load(); });
  module.def("set_progress", report_progress);
  module.def("set_interrupted", [](bool on) { radialis::detail::interrupt_requested = on; });
  module.def("abandon_work", abandon_work);
  module.def("resume_work", [] { shared_state().abandoned = false; });
  module.def("set_thread_count", set_thread_count);
  module.def("thread_count", thread_count);
  module.def("precision_digits",
             [](const std::string& name) { return Precision::parse(name).digits; });
  bind_fits(module);
  bind_nodes(module);
  bind_operators(module);
  bind_cases(module);
  bind_proofs(module);
}
