#include "radialis/pde/detail/checkpoint_file.hpp"

#include <unistd.h>

#include <array>
#include <bit>
#include <cerrno>
#include <cstring>
#include <fstream>

#include "radialis/numeric/detail/hash.hpp"
#include "radialis/numeric/error.hpp"

namespace radialis::detail {

namespace fs = std::filesystem;

struct CheckpointFile::Header {
  std::array<char, 8> magic{'R', 'A', 'D', 'I', 'A', 'L', 'I', 'S'};
  std::uint64_t version = 0;
  std::int64_t nodes = 0;
  std::int64_t width = 0;
  std::int64_t step = 0;
  double bound = 0;
  RunIdentity identity{};
  std::uint64_t values_hash = 0;
  std::uint64_t header_hash = 0;  ///< Of all before it.

  [[nodiscard]] std::uint64_t hash() const {
    const auto words = std::bit_cast<std::array<std::uint64_t, sizeof(*this) / 8>>(*this);
    std::uint64_t state = 0;
    for (std::size_t k = 0; k + 1 < words.size(); ++k) state = mixed(state, words[k]);
    return state;
  }
};

std::uint64_t hash_of_text(std::string_view text) {
  std::uint64_t state = 0;
  for (const unsigned char letter : text) state = mixed(state, letter);
  return state;
}

std::uint64_t hash_by_node(const Backend& backend, const Matrix<double>& records) {
  std::uint64_t sum = 0;
  for (Index i = 0; i < records.cols(); ++i) {
    std::uint64_t state = mixed(0, backend.place_of(i));
    for (const double word : records.col(i)) {
      state = mixed(state, std::bit_cast<std::uint64_t>(word));
    }
    sum += state;
  }
  return backend.count(sum);
}

Fingerprint::Fingerprint(const Backend& backend, const Matrix<double>& records)
    : largest(backend.largest(max_norm(records))) {
  const auto count = std::max(1.0, static_cast<double>(backend.count(records.size())));
  // A mean, which cannot overflow; in a wider type, whose rounding stays below the tolerance.
  long double own = 0;
  for (Index i = 0; i < records.cols(); ++i) {
    std::uint64_t state = mixed(0, backend.place_of(i));
    for (const double number : records.col(i)) {
      state = mixed(state, 0);
      const double weight = 0.5 + ldexp(static_cast<double>(state >> 12U), -53);
      own += number * (state % 2 == 0 ? weight : -weight);
    }
  }
  sum = backend.sum(static_cast<double>(own / count));
  // Changes of some hundreds of roundings each, which the random signs add up as a root.
  tolerance = 1e-13 * largest / sqrt(count);
}

bool Fingerprint::matches(std::uint64_t bits) const {
  return abs(std::bit_cast<double>(bits) - sum) <= tolerance;
}

CheckpointFile::CheckpointFile(fs::path path, const Backend& backend, const Shape& shape,
                               const RunIdentity& identity,
                               const std::optional<RunFingerprints>& fingerprints)
    : path_(std::move(path)),
      backend_(backend),
      shape_(shape),
      identity_(identity),
      fingerprints_(fingerprints) {
  backend_.together([&] {
    std::error_code ignored;
    if (fs::is_symlink(path_, ignored) && fs::exists(path_, ignored)) path_ = fs::canonical(path_);
    if (!backend_.leads()) return;
    require(!fs::exists(path_, ignored) || fs::is_regular_file(path_, ignored),
            "the checkpoint {} is not a regular file", path_.string());
    // Under a name of its own, since another run may be writing the partial file.
    std::string probe = (path_.parent_path() / ".radialis-XXXXXX").string();
    const int descriptor = mkstemp(probe.data());
    const char* cause = std::strerror(errno);
    require(descriptor >= 0, "cannot write the checkpoint {}: {}", path_.string(), cause);
    close(descriptor);
    fs::remove(probe, ignored);
  });
}

void CheckpointFile::refuse_unless(bool condition, const std::string& fault) const {
  require(condition, "the checkpoint {} {}. Remove it to start afresh, or name another",
          path_.string(), fault);
}

CheckpointFile::Header CheckpointFile::checked_header() const {
  std::ifstream file(path_, std::ios::binary);
  refuse_unless(file.is_open(), "cannot be read");
  // What a short file leaves unread passes, so that it is called truncated.
  Header header{.version = shape_.version};
  file.read(reinterpret_cast<char*>(&header), sizeof header);
  const std::uintmax_t size = fs::file_size(path_);
  refuse_unless(header.magic == Header().magic, "is some other kind of file");
  refuse_unless(header.version == shape_.version || header.version == written_version(),
                fmt::format("has format version {}, but this run reads version {}: it is from "
                            "another scheme or precision, or from a later release",
                            header.version, written_version()));
  refuse_unless(size >= sizeof header, fmt::format("is truncated: it has only {} bytes", size));
  refuse_unless(header.header_hash == header.hash(), "is damaged: its header fails its checksum");
  const std::uintmax_t whole = sizeof header + header.nodes * header.width * sizeof(double);
  refuse_unless(size >= whole, fmt::format("is truncated: it has {} of {} bytes", size, whole));
  refuse_unless(size == whole, fmt::format("is damaged: it has {} bytes, not {}", size, whole));
  return header;
}

void CheckpointFile::require_same_run(const Header& header) const {
  const RunIdentity& theirs = header.identity;
  const Index nodes = shape_.nodes.value_or(header.nodes);
  refuse_unless(header.nodes == nodes,
                fmt::format("is from a run on {} nodes, not {}", header.nodes, nodes));
  refuse_unless(
      theirs.scheme == identity_.scheme && header.width == shape_.width,
      "is from a run with another problem, another scheme, another precision or other options");
  const bool printed = header.version != shape_.version;
  refuse_unless(
      printed ? fingerprints_->nodes.matches(theirs.nodes) : theirs.nodes == identity_.nodes,
      "is from a run on other nodes");
  refuse_unless(theirs.dt == identity_.dt && theirs.start_time == identity_.start_time,
                fmt::format("is from a run with steps of {} from t = {}, not of {} from {}",
                            theirs.dt, theirs.start_time, identity_.dt, identity_.start_time));
  require_same_start(header);
}

void CheckpointFile::require_same_start(const Header& header) const {
  const std::string fault = "is from a run with other initial values";
  const std::uint64_t theirs = header.identity.initial_values;
  if (header.version != shape_.version) {
    return refuse_unless(fingerprints_->initial_values.matches(theirs), fault);
  }
  if (theirs == identity_.initial_values) return;
  // A hash cannot tell other last bits from other values. But the bound has held them from the
  // start.
  const double bound = header.version == 1 ? header.bound : exp(header.bound);
  refuse_unless(fingerprints_ && fingerprints_->initial_values.largest <= bound * (1 + 1e-12),
                fault);
  warn(fmt::format(
      "the checkpoint {} is resumed, but its initial values were not exactly these. Another "
      "processor explains that, and its format {} tells no more. If you changed them, remove it",
      path_.string(), header.version));
}

std::optional<CheckpointFile::Contents> CheckpointFile::read() const {
  Header header;
  backend_.together([&] {
    if (!backend_.leads() || !fs::exists(path_)) return;
    header = checked_header();
    require_same_run(header);
  });
  backend_.broadcast(std::as_writable_bytes(std::span(&header, 1)));
  if (header.version == 0) return std::nullopt;
  Matrix<double> records = backend_.read_records(path_, sizeof header, header.width, header.nodes);
  refuse_unless(hash_by_node(backend_, records) == header.values_hash,
                "is damaged: its values fail their checksum");
  return Contents{static_cast<int>(header.step), header.bound, std::move(records)};
}

void CheckpointFile::write(const Contents& contents) const {
  Header header{.version = written_version(),
                .nodes = static_cast<std::int64_t>(backend_.count(contents.records.cols())),
                .width = shape_.width,
                .step = contents.step,
                .bound = contents.bound,
                .identity = identity_,
                .values_hash = hash_by_node(backend_, contents.records)};
  if (fingerprints_) {
    header.identity.nodes = std::bit_cast<std::uint64_t>(fingerprints_->nodes.sum);
    header.identity.initial_values =
        std::bit_cast<std::uint64_t>(fingerprints_->initial_values.sum);
  }
  header.header_hash = header.hash();
  const auto as_leader = [&](const std::function<void(std::error_code&)>& act) {
    backend_.together([&] {
      std::error_code error;
      if (backend_.leads()) act(error);
      require<Error>(!error, "cannot write the checkpoint {}: {}", partial().string(),
                     error.message());
    });
  };
  as_leader(
      [&](std::error_code& error) { fs::remove(partial(), error); });  // A kill may leave one.
  backend_.write_records(partial(), std::as_bytes(std::span(&header, 1)), contents.records);
  as_leader([&](std::error_code& error) { fs::rename(partial(), path_, error); });
}

}  // namespace radialis::detail
