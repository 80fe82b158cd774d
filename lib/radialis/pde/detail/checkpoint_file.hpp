#pragma once

#include <optional>
#include <string_view>

#include "radialis/pde/detail/backend.hpp"

namespace radialis::detail {

/// What a run must share with the one that wrote a checkpoint. The first three are hashes, but in
/// formats 3 and 4 the first two are the bits of fingerprints.
struct RunIdentity {
  std::uint64_t nodes;
  std::uint64_t initial_values;
  std::uint64_t scheme;
  double dt;
  double start_time;
};

std::uint64_t hash_of_text(std::string_view text);

/// A hash of a column per own node, summed over the nodes so that their owners do not matter.
std::uint64_t hash_by_node(const Backend& backend, const Matrix<double>& records);

/// A sum of the numbers with pseudo-random weights. Unlike a hash it survives a change in their
/// last bits, which the `exp` and `sin` of another processor make.
struct Fingerprint {
  Fingerprint(const Backend& backend, const Matrix<double>& records);

  [[nodiscard]] bool matches(std::uint64_t bits) const;

  double sum;
  double largest;    ///< Modulus.
  double tolerance;  ///< On the sum.
};

/// Those of a run in `double`.
struct RunFingerprints {
  Fingerprint nodes;
  Fingerprint initial_values;
};

/// A header, and then a record per node in the order of the whole, which no partition changes.
/// `docs/checkpoints.md` gives the formats.
class CheckpointFile {
 public:
  struct Shape {
    std::uint64_t version;  ///< 1 or 2. With fingerprints, a file is written as 3 or 4.
    /// None if their number changes during the run.
    std::optional<Index> nodes;
    /// The doubles in a record.
    Index width;
  };

  struct Contents {
    int step;
    double bound;
    Matrix<double> records;  ///< A column per own node.
  };

  /// Throws `InvalidInput` unless a file can be made there. It refers to `backend`.
  CheckpointFile(std::filesystem::path path, const Backend& backend, const Shape& shape,
                 const RunIdentity& identity, const std::optional<RunFingerprints>& fingerprints);

  /// None if there is no file. Throws `InvalidInput` unless it is whole, and from this run.
  [[nodiscard]] std::optional<Contents> read() const;

  /// Writes `NAME.partial`, flushes it to the disk, and renames it.
  void write(const Contents& contents) const;

 private:
  struct Header;
  [[nodiscard]] Header checked_header() const;
  void require_same_run(const Header& header) const;
  void require_same_start(const Header& header) const;
  [[nodiscard]] std::uint64_t written_version() const {
    return shape_.version + (fingerprints_ ? 2 : 0);
  }
  void refuse_unless(bool condition, const std::string& fault) const;
  [[nodiscard]] std::filesystem::path partial() const { return path_.string() + ".partial"; }

  std::filesystem::path path_;
  const Backend& backend_;
  Shape shape_;
  RunIdentity identity_;
  std::optional<RunFingerprints> fingerprints_;
};

}  // namespace radialis::detail
