#include "radialis/distributed/detail/links.hpp"

#include <algorithm>

namespace radialis::distributed::detail {
namespace {

/// The MPI type of an item, which PETSc copies in words of an `int`.
class ItemType {
 public:
  explicit ItemType(std::size_t bytes) {
    check_mpi(MPI_Type_contiguous(static_cast<int>(bytes / sizeof(int)), MPI_INT, &type_));
    check_mpi(MPI_Type_commit(&type_));
  }
  ~ItemType() { MPI_Type_free(&type_); }
  ItemType(const ItemType&) = delete;
  ItemType& operator=(const ItemType&) = delete;

  [[nodiscard]] MPI_Datatype get() const { return type_; }

 private:
  MPI_Datatype type_ = MPI_DATATYPE_NULL;
};

}  // namespace

Links::Links(Index items, std::span<const Address> links)
    : items_(items), links_(std::ssize(links)), forest_(created<PetscSF>(PetscSFCreate, world())) {
  check(PetscSFSetGraph(forest_.get(), static_cast<PetscInt>(items_), static_cast<PetscInt>(links_),
                        nullptr, PETSC_COPY_VALUES, const_cast<Address*>(links.data()),
                        PETSC_COPY_VALUES));
  check(PetscSFSetFromOptions(forest_.get()));
}

void Links::pull_bytes(const void* items, void* linked, std::size_t item_size) const {
  const ItemType type(item_size);
  check(PetscSFBcastBegin(forest_.get(), type.get(), items, linked, MPI_REPLACE));
  check(PetscSFBcastEnd(forest_.get(), type.get(), items, linked, MPI_REPLACE));
}

Matrix<double> Links::pull(const Matrix<double>& items) const {
  Matrix<double> linked(items.rows(), links_);
  pull_bytes(items.data(), linked.data(), items.rows() * sizeof(double));
  return linked;
}

Matrix<double> Links::push(const Matrix<double>& linked) const {
  Matrix<double> items(linked.rows(), items_);
  const ItemType type(linked.rows() * sizeof(double));
  check(PetscSFReduceBegin(forest_.get(), type.get(), linked.data(), items.data(), MPI_REPLACE));
  check(PetscSFReduceEnd(forest_.get(), type.get(), linked.data(), items.data(), MPI_REPLACE));
  return items;
}

std::vector<Address> offered(const std::vector<std::vector<int>>& offers) {
  struct Span {
    int first;
    int count;
  };
  const int ranks = rank_count();
  std::vector<int> items;
  std::vector<Span> outgoing(ranks);
  for (int r = 0; r < ranks; ++r) {
    require(std::in_range<int>(items.size() + offers[r].size()),
            "a rank has over 2^31 items to send: use more ranks");
    outgoing[r] = {static_cast<int>(items.size()), static_cast<int>(offers[r].size())};
    items.insert(items.end(), offers[r].begin(), offers[r].end());
  }
  std::vector<Span> incoming(ranks);
  check_mpi(MPI_Alltoall(outgoing.data(), 2, MPI_INT, incoming.data(), 2, MPI_INT, world()));

  std::vector<Address> addresses;
  for (int r = 0; r < ranks; ++r) {
    for (int k = 0; k < incoming[r].count; ++k) addresses.push_back({r, incoming[r].first + k});
  }
  const std::vector<int> indices = Links(std::ssize(items), addresses).pull<int>(items);
  for (std::size_t k = 0; k < indices.size(); ++k) addresses[k].index = indices[k];
  return addresses;
}

Address address_of(std::int64_t index, std::span<const std::int64_t> offsets) {
  const auto owner = std::upper_bound(offsets.begin(), offsets.end(), index) - offsets.begin() - 1;
  return {static_cast<int>(owner), static_cast<PetscInt>(index - offsets[owner])};
}

}  // namespace radialis::distributed::detail
