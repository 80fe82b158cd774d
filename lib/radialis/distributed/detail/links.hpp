#pragma once

#include "radialis/distributed/detail/petsc.hpp"

namespace radialis::distributed::detail {

/// An item of some rank: `rank`, and its `index` there.
using Address = PetscSFNode;

template <class Item>
concept SentAsBytes = std::is_trivially_copyable_v<Item>;

/// A PETSc star forest. Each rank has some items, and links to items of any rank.
class Links {
 public:
  Links(Index items, std::span<const Address> links);

  /// What each link points to. An item is a column.
  [[nodiscard]] Matrix<double> pull(const Matrix<double>& items) const;

  template <SentAsBytes Item>
  [[nodiscard]] std::vector<Item> pull(std::span<const Item> items) const {
    std::vector<Item> linked(links_);
    pull_bytes(items.data(), linked.data(), sizeof(Item));
    return linked;
  }

  /// The reverse, if each item has one link to it.
  [[nodiscard]] Matrix<double> push(const Matrix<double>& linked) const;

 private:
  void pull_bytes(const void* items, void* linked, std::size_t item_size) const;

  Index items_;
  Index links_;
  Owned<PetscSF> forest_;
};

/// `offers[r]` lists items of this rank for rank `r`. Returns the addresses of those offered to
/// this one, rank by rank.
std::vector<Address> offered(const std::vector<std::vector<int>>& offers);

/// The address of item `index`, if rank `r` has those from `offsets[r]` on. Not collective.
Address address_of(std::int64_t index, std::span<const std::int64_t> offsets);

}  // namespace radialis::distributed::detail
