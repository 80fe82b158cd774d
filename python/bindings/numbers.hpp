#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/map.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/variant.h>
#include <nanobind/stl/vector.h>

#include "radialis/geometry/point_set.hpp"
#include "radialis/numeric/decimal.hpp"
#include "radialis/numeric/precision.hpp"

// How numbers cross to and from Python: as doubles in place, or else as exact text.

namespace radialis::python {

namespace nb = nanobind;

using Doubles = nb::ndarray<const double, nb::ndim<2>, nb::c_contig, nb::device::cpu>;
/// Rows, columns, and the entries row by row.
using Texts = std::tuple<Index, Index, std::vector<std::string>>;
using Given = std::variant<Doubles, Texts>;

/// Python's rows are the library's columns.
template <Real T>
Matrix<T> transposed(const Given& given) {
  if (const auto* doubles = std::get_if<Doubles>(&given)) {
    return Eigen::Map<const Matrix<double>>(doubles->data(), doubles->shape(1), doubles->shape(0))
        .template cast<T>();
  }
  const auto& [rows, columns, texts] = std::get<Texts>(given);
  require(rows * columns == std::ssize(texts), "{} numbers are no {} rows of {}", texts.size(),
          rows, columns);
  Matrix<T> numbers(columns, rows);
  std::ranges::transform(texts, numbers.data(), parse_real<T>);
  return numbers;
}

template <Real T>
PointSet<T> points_of(const Given& given) {
  return PointSet<T>(transposed<T>(given));
}

template <Real T>
Matrix<T> matrix_of(const Given& given) {
  return transposed<T>(given).transpose();
}

template <Real T>
Vector<T> vector_of(const Given& given) {
  return transposed<T>(given).reshaped();
}

/// A matrix for Python: an array that takes over the `doubles`, or a tuple of the other members.
struct Found {
  template <Real T>
  static Found of(Matrix<T> numbers) {
    Found found{.shape = {numbers.rows(), numbers.cols()}};
    if constexpr (std::same_as<T, double>) {
      found.doubles = std::make_shared<Matrix<double>>(std::move(numbers));
    } else {
      found.bits = precision_bits<T>();
      found.texts.reserve(numbers.size());
      for (const T& x : numbers.template reshaped<Eigen::RowMajor>()) {
        found.texts.push_back(to_string(x));
      }
    }
    return found;
  }

  template <Real T>
  static Found of(const PointSet<T>& points) {
    return of<T>(points.coordinates().transpose());
  }

  template <Real T>
  static Found one(const T& x) {
    return of<T>(Matrix<T>::Constant(1, 1, x));
  }

  std::pair<Index, Index> shape;
  std::shared_ptr<Matrix<double>> doubles;
  std::vector<std::string> texts;
  int bits = 0;
};

/// Becomes a dictionary.
using Record = std::map<std::string, std::variant<bool, Index, std::string, Found>>;

/// With which every function that works is bound.
using Unlocked = nb::call_guard<class WithoutLock>;

/// Releases the interpreter's lock while it lives.
class WithoutLock {
 public:
  WithoutLock();
  ~WithoutLock();
  WithoutLock(const WithoutLock&) = delete;
  WithoutLock& operator=(const WithoutLock&) = delete;

 private:
  PyThreadState* state_;
};

}  // namespace radialis::python

template <>
struct nanobind::detail::type_caster<radialis::python::Found> {
  NB_TYPE_CASTER(radialis::python::Found, const_name("Found"))  // NOLINT

  static bool from_python(handle /*source*/, uint32_t /*flags*/, cleanup_list* /*list*/) noexcept {
    return false;
  }

  static handle from_cpp(const Value& found, rv_policy /*policy*/,
                         cleanup_list* /*list*/) noexcept {
    try {
      if (!found.doubles)
        return nanobind::make_tuple(found.shape, found.texts, found.bits).release();
      using Owner = decltype(found.doubles);
      const capsule owner(new Owner(found.doubles),
                          [](void* held) noexcept { delete static_cast<Owner*>(held); });
      const std::array shape{static_cast<size_t>(found.shape.first),
                             static_cast<size_t>(found.shape.second)};
      return ndarray<numpy, double, f_contig>(found.doubles->data(), 2, shape.data(), owner)
          .cast()
          .release();
    } catch (...) {
      return PyErr_NoMemory();
    }
  }
};
