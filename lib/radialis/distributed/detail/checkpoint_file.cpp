#include "radialis/distributed/detail/checkpoint_file.hpp"

#include <array>
#include <bit>
#include <fstream>

#include "radialis/distributed/detail/hash.hpp"
#include "radialis/io/files.hpp"

namespace radialis::distributed::detail {
namespace {

namespace fs = std::filesystem;

struct CheckpointHeader {
  std::array<char, 8> magic{'R', 'A', 'D', 'I', 'A', 'L', 'I', 'S'};
  std::uint64_t version = CheckpointFile::kVersion;
  std::int64_t nodes = 0;
  std::int64_t fields = 0;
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

/// A hash of `width` numbers per node, summed over the nodes so that their owners do not matter.
std::uint64_t hash_by_node(const Nodes& nodes, const double* values, Index width) {
  std::uint64_t sum = 0;
  for (const std::int64_t index : nodes.indices()) {
    std::uint64_t state = mixed(0, index);
    for (Index k = 0; k < width; ++k) state = mixed(state, std::bit_cast<std::uint64_t>(*values++));
    sum += state;
  }
  return reduced(sum, MPI_SUM);
}

Links links_to_runs(const Nodes& nodes, Index run_length) {
  const std::vector<std::int64_t> offsets = offsets_of(run_length);
  std::vector<Address> addresses;
  addresses.reserve(nodes.indices().size());
  for (const std::int64_t index : nodes.indices()) addresses.push_back(address_of(index, offsets));
  return {run_length, addresses};
}

/// Reads the header, and throws unless the file is whole and from the run that `wanted` describes.
CheckpointHeader checked_header(const fs::path& path, const CheckpointHeader& wanted) {
  const auto refuse_unless = [&](bool condition, const std::string& fault) {
    require(condition, "the checkpoint {} {}. Remove it to start afresh, or name another",
            path.string(), fault);
  };
  std::ifstream file(path, std::ios::binary);
  refuse_unless(file.is_open(), "cannot be read");
  CheckpointHeader header;
  file.read(reinterpret_cast<char*>(&header), sizeof header);
  const std::uintmax_t size = fs::file_size(path);
  refuse_unless(header.magic == wanted.magic, "is some other kind of file");
  refuse_unless(header.version == wanted.version,
                fmt::format("has format version {}, but this program reads version {}",
                            header.version, wanted.version));
  refuse_unless(size >= sizeof header, fmt::format("is truncated: it has only {} bytes", size));
  refuse_unless(header.header_hash == header.hash(), "is damaged: its header fails its checksum");
  const std::uintmax_t whole = sizeof header + header.nodes * header.fields * sizeof(double);
  refuse_unless(size >= whole, fmt::format("is truncated: it has {} of {} bytes", size, whole));
  refuse_unless(size == whole, fmt::format("is damaged: it has {} bytes, not {}", size, whole));

  const RunIdentity& theirs = header.identity;
  const RunIdentity& ours = wanted.identity;
  refuse_unless(header.nodes == wanted.nodes,
                fmt::format("is from a run on {} nodes, not {}", header.nodes, wanted.nodes));
  refuse_unless(theirs.nodes == ours.nodes, "is from a run on other nodes");
  refuse_unless(theirs.scheme == ours.scheme && header.fields == wanted.fields,
                "is from a run with another scheme or other options");
  refuse_unless(theirs.dt == ours.dt && theirs.start_time == ours.start_time,
                fmt::format("is from a run with steps of {} from t = {}, not of {} from {}",
                            theirs.dt, theirs.start_time, ours.dt, ours.start_time));
  refuse_unless(theirs.initial_values == ours.initial_values,
                "is from a run with other initial values");
  return header;
}

/// A file that all ranks have open. Its errors are thrown on all of them.
class SharedFile {
 public:
  SharedFile(const fs::path& path, int mode)
      : failure_(fmt::format("cannot {} the checkpoint {}",
                             mode == MPI_MODE_RDONLY ? "read" : "write", path.string())) {
    agree(MPI_File_open(world(), fs::absolute(path).c_str(), mode, MPI_INFO_NULL, &file_));
  }

  /// Reads or writes the columns of `values`, as those of the file from `first` on.
  template <class Transfer>
  requires std::invocable<Transfer, MPI_File, MPI_Offset, double*, int, MPI_Datatype, MPI_Status*>
  void move(Transfer transfer, Index first, Matrix<double>& values) {
    const MPI_Offset offset = sizeof(CheckpointHeader) + first * values.rows() * sizeof(double);
    const auto count = static_cast<int>(values.size());
    MPI_Status status{};
    const int code = transfer(file_, offset, values.data(), count, MPI_DOUBLE, &status);
    agree(count == 0 ? code : completed(code, status, MPI_DOUBLE, count));
  }

  void write_header(const CheckpointHeader& header) {
    int code = MPI_SUCCESS;
    if (rank() == 0) {
      MPI_Status status{};
      code = MPI_File_write_at(file_, 0, &header, sizeof header, MPI_BYTE, &status);
      code = completed(code, status, MPI_BYTE, sizeof header);
    }
    agree(code);
  }

  void flush() { agree(MPI_File_sync(file_)); }
  void close() { agree(MPI_File_close(&file_)); }

 private:
  /// A full disk may show only as a short count.
  static int completed(int code, const MPI_Status& status, MPI_Datatype type, int count) {
    if (code != MPI_SUCCESS) return code;
    int done = 0;
    MPI_Get_count(&status, type, &done);
    return done == count ? MPI_SUCCESS : MPI_ERR_IO;
  }

  void agree(int code) {
    try {
      together([&] { check_mpi(code); });
    } catch (const Error& error) {
      if (reduced(file_ == MPI_FILE_NULL ? 0 : 1, MPI_MIN) == 1) MPI_File_close(&file_);
      throw Error(fmt::format("{}: {}. Check that its disk has room, and that all ranks see it",
                              failure_, error.what()));
    }
  }

  std::string failure_;
  MPI_File file_ = MPI_FILE_NULL;
};

}  // namespace

RunIdentity identify_run(const Nodes& nodes, const Vector<double>& initial, std::string_view scheme,
                         double dt, double start_time) {
  std::uint64_t scheme_hash = 0;
  for (const unsigned char letter : scheme) scheme_hash = mixed(scheme_hash, letter);
  return {hash_by_node(nodes, nodes.own().coordinates().data(), nodes.dimension()),
          hash_by_node(nodes, initial.data(), 1), scheme_hash, dt, start_time};
}

CheckpointFile::CheckpointFile(const fs::path& path, Nodes nodes, const RunIdentity& identity)
    : path_(path),
      nodes_(std::move(nodes)),
      identity_(identity),
      range_(share_of(nodes_.size())),
      links_(links_to_runs(nodes_, range_.size())) {
  together([&] {
    std::error_code ignored;
    if (fs::is_symlink(path_, ignored) && fs::exists(path_, ignored)) path_ = fs::canonical(path_);
    if (rank() != 0) return;
    require(!fs::exists(path_, ignored) || fs::is_regular_file(path_, ignored),
            "the checkpoint {} is not a regular file", path_.string());
    const AtomicFile probe(path_);
  });
}

void CheckpointFile::read(RunState& state) const {
  const Index fields = std::ssize(state.fields);
  std::vector<CheckpointHeader> found;
  together([&] {
    if (rank() != 0 || !fs::exists(path_)) return;
    found.push_back(
        checked_header(path_, {.nodes = nodes_.size(), .fields = fields, .identity = identity_}));
  });
  broadcast(found);
  if (found.empty()) return;

  Matrix<double> values(fields, range_.size());
  SharedFile file(path_, MPI_MODE_RDONLY);
  file.move(MPI_File_read_at, range_.begin, values);
  file.close();
  values = links_.pull(values);
  require(hash_by_node(nodes_, values.data(), fields) == found[0].values_hash,
          "the checkpoint {} is damaged: its values fail their checksum. Remove it to start afresh",
          path_.string());
  state.step = static_cast<int>(found[0].step);
  state.bound = found[0].bound;
  for (Index k = 0; k < fields; ++k) state.fields[k] = values.row(k);
}

void CheckpointFile::write(const RunState& state) const {
  const Index fields = std::ssize(state.fields);
  Matrix<double> values(fields, nodes_.own().size());
  for (Index k = 0; k < fields; ++k) values.row(k) = state.fields[k];
  CheckpointHeader header{.nodes = nodes_.size(),
                          .fields = fields,
                          .step = state.step,
                          .bound = state.bound,
                          .identity = identity_,
                          .values_hash = hash_by_node(nodes_, values.data(), fields)};
  header.header_hash = header.hash();
  values = links_.push(values);

  const fs::path partial = path_.string() + ".partial";
  together([&] {
    if (rank() == 0) fs::remove(partial);
  });
  SharedFile file(partial, MPI_MODE_CREATE | MPI_MODE_WRONLY);
  file.write_header(header);
  file.move(MPI_File_write_at, range_.begin, values);
  file.flush();
  file.close();
  together([&] {
    if (rank() == 0) fs::rename(partial, path_);
  });
}

}  // namespace radialis::distributed::detail
