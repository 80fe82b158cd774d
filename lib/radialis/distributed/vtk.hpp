#pragma once

#include "radialis/distributed/nodes.hpp"
#include "radialis/io/vtk.hpp"

namespace radialis::distributed {

/// Writes a parallel VTK point cloud. Each rank writes its own nodes and their `fields` with
/// `write_vtu`, as `NAME_pieces/RANK.vtu`. Once all have, rank 0 writes the list `NAME.pvtu`, which
/// is `path`. The folders are made if need be, and all ranks must see them.
void write_pvtu(const std::filesystem::path& path, const Nodes& nodes,
                const VtkFields<double>& fields);

}  // namespace radialis::distributed
