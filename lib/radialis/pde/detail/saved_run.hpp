#pragma once

#include "radialis/pde/detail/checkpoint_file.hpp"
#include "radialis/pde/detail/time_loop.hpp"

namespace radialis::detail {

/// The state of a run in its checkpoint. A node's record holds `u`, the history, and the
/// coordinates if they can change.
template <Real T>
class SavedRun {
 public:
  SavedRun(const Run<T>& run, const StepperTraits<T>& traits, const NodalField<T>& initial,
           const Backend& backend)
      : moves_nodes_(traits.moves_nodes),
        plain_(std::same_as<T, double> && !moves_nodes_),
        fields_(1 + traits.history),
        coordinates_(moves_nodes_ ? initial.nodes.dimension() : 0),
        file_(run.checkpoints.path, backend, shape(initial, backend),
              identity(run, traits, initial, backend), fingerprints(initial, backend)) {}

  /// Replaces `state` and raises the bound of `growth`, if there is a file.
  void restore(RunState<T>& state, BlowUpCheck<T>& growth) const {
    const std::optional<CheckpointFile::Contents> saved = file_.read();
    if (!saved) return;
    const Matrix<T> records = from_stored_words<T>(saved->records);
    state.step = saved->step;
    state.u.values = records.row(0);
    for (Index k = 1; k < fields_; ++k) state.history[k - 1] = records.row(k);
    if (moves_nodes_) state.u.nodes = PointSet<T>(records.bottomRows(coordinates_));
    if (plain_) {
      growth.allow_value(saved->bound);
    } else if (isfinite(saved->bound)) {
      growth.allow_value(exp(T(saved->bound)));
    }
  }

  void save(const RunState<T>& state, const BlowUpCheck<T>& growth) const {
    Matrix<T> records(fields_ + coordinates_, state.u.values.size());
    records.row(0) = state.u.values;
    for (Index k = 1; k < fields_; ++k) records.row(k) = state.history[k - 1];
    if (moves_nodes_) records.bottomRows(coordinates_) = state.u.nodes.coordinates();
    // The logarithm fits a double where the bound may not.
    const T bound = plain_ ? growth.bound() : T(log(growth.bound()));
    file_.write({state.step, to_double(bound), whole_words(records)});
  }

 private:
  /// An `Mpfr` keeps the digits that it was made with, which may be more than a record holds.
  static Matrix<double> whole_words(const Matrix<T>& numbers) {
    Matrix<double> words = to_stored_words(numbers);
    if constexpr (std::same_as<T, Mpfr>) {
      require(from_stored_words<T>(words) == numbers,
              "a checkpoint holds the run's {} digits, but its nodes or values have more: make "
              "them, and the "
              "equation's constants, under the run's ScopedDigits",
              precision_digits<T>());
    }
    return words;
  }

  [[nodiscard]] CheckpointFile::Shape shape(const NodalField<T>& initial,
                                            const Backend& backend) const {
    const auto nodes = static_cast<Index>(backend.count(initial.nodes.size()));
    return {plain_ ? 1U : 2U, moves_nodes_ ? std::nullopt : std::optional(nodes),
            (fields_ + coordinates_) * words_per_number<T>()};
  }

  static RunIdentity identity(const Run<T>& run, const StepperTraits<T>& traits,
                              const NodalField<T>& initial, const Backend& backend) {
    RunIdentity hashes{hash_by_node(backend, whole_words(initial.nodes.coordinates())),
                       hash_by_node(backend, whole_words(initial.values.transpose())),
                       hash_of_text(traits.identity + run.checkpoints.problem), to_double(run.dt),
                       to_double(run.start_time)};
    if constexpr (!std::same_as<T, double>) {
      // The header has no room for the precision, or for the digits of the times beyond a double's.
      hashes.scheme += precision_bits<T>();
      hashes.initial_values += hash_of_text(spelt(run.dt) + " " + spelt(run.start_time));
    }
    return hashes;
  }

  /// The functions of `Quad` and `Mpfr` are the same on every processor, so hashes serve those.
  static std::optional<RunFingerprints> fingerprints(const NodalField<T>& initial,
                                                     const Backend& backend) {
    if constexpr (std::same_as<T, double>) {
      return RunFingerprints{{backend, initial.nodes.coordinates()},
                             {backend, initial.values.transpose()}};
    } else {
      return std::nullopt;
    }
  }

  bool moves_nodes_;
  bool plain_;  ///< Whether formats 1 and 3 hold this run.
  Index fields_;
  Index coordinates_;
  CheckpointFile file_;
};

}  // namespace radialis::detail
