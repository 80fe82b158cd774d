// Stencils, dense and sparse systems in Quad and Mpfr, beside Eigen in the same type and Arb.

#include "peer/wide_peer.hpp"
#include "radialis/approximation/gram_matrix.hpp"
#include "radialis/geometry/nodes.hpp"
#include "radialis/numeric/cholesky.hpp"
#include "radialis/numeric/detail/wide_float.hpp"
#include "radialis/numeric/lu.hpp"
#include "radialis/numeric/precision.hpp"
#include "radialis/numeric/random.hpp"
#include "radialis/numeric/sparse_lu.hpp"
#include "stencil_trial.hpp"

#ifdef RADIALIS_HAS_ARB
#include "radialis/certify/detail/arb.hpp"
#endif

namespace radialis::bench {
namespace {

using peer::Recipe;

template <Real T>
PointSet<T> square_of_nodes(int side, std::uint64_t seed = 1) {
  return jittered_nodes(Box<T>::cube(2), {side, side}, seed);
}

/// Entries between -1 and 1 that use all their bits, since short ones are cheaper for Arb.
template <Real T>
Matrix<T> full_random_matrix(Index rows, Index columns, std::uint64_t seed) {
  Random random(seed);
  const T filler = pi<T>() / 4;
  Matrix<T> a(rows, columns);
  for (T& entry : a.reshaped()) entry = random.uniform<T>(-1, 1) * filler;
  return a;
}

/// For two pieces of work that return their answers, which may differ by so many `roundings`.
template <Real T>
Trial answers_trial(Index items, double roundings, const std::function<Matrix<T>()>& ours,
                    const std::function<Matrix<T>()>& theirs) {
  const auto answers = std::make_shared<std::array<Matrix<T>, 2>>();
  return {.items = items,
          .ours = [=] { (*answers)[0] = ours(); },
          .peer = [=] { return seconds_of([&] { (*answers)[1] = theirs(); }); },
          .difference = [=] { return relative_difference((*answers)[0], (*answers)[1]); },
          .tolerance = roundings * to_double(epsilon<T>())};
}

template <Real T>
Trial stencil_trial(const Recipe& recipe, int side) {
  return given_stencils_trial<T>(
      recipe, square_of_nodes<T>(60), square_of_nodes<T>(side, 2),
      [=](const PointSet<T>& nodes, const PointSet<T>& targets, const int* table, T* weights) {
        peer::Wide<T>::weights(recipe, nodes.coordinates(), targets.coordinates(), table, weights);
      });
}

template <Real T>
Trial assembly_trial(int side) {
  const auto rows = square_of_nodes<T>(side);
  const auto columns = random_nodes(Box<T>::cube(2), 100);
  return answers_trial<T>(
      rows.size() * columns.size(), 100,
      [=] { return kernel_matrix(thin_plate<T>(), rows, columns); },
      [=] { return peer::Wide<T>::thin_plate_matrix(rows.coordinates(), columns.coordinates()); });
}

template <Real T>
Trial cholesky_trial(Index n) {
  const auto nodes = halton_nodes(Box<T>::cube(2), n);
  const Matrix<T> a = kernel_matrix(parse_kernel<T>("matern:nu=1/2,scale=0.1"), nodes, nodes);
  const Vector<T> b = full_random_matrix<T>(n, 1, 1);
  return answers_trial<T>(
      n, 1e4, [=] { return Cholesky<T>(a).solve(b); },
      [=] { return peer::Wide<T>::cholesky_solve(a, b); });
}

template <Real T>
Trial step_trial(int side) {
  const auto weights = Stencils<T>(square_of_nodes<T>(side)).weights(square_of_nodes<T>(side, 2));
  const Vector<T> u = full_random_matrix<T>(weights.cols(), 1, 1);
  return answers_trial<T>(
      u.size(), 100, [=] { return weights * u; },
      [=, a = weights.to_sparse()] { return peer::Wide<T>::sparse_product(a, u); });
}

template <Real T>
Trial poisson_trial(int side) {
  const SparseMatrix<T> a = poisson_matrix(square_of_nodes<T>(side));
  const Vector<T> b = full_random_matrix<T>(a.rows(), 1, 1);
  return answers_trial<T>(
      b.size(), 1e5, [=] { return SparseLu<T>(a).solve(b); },
      [=] { return peer::Wide<T>::sparse_solve(a, b); });
}

#ifdef RADIALIS_HAS_ARB

class ArbMatrix {
 public:
  template <Real T>
  explicit ArbMatrix(const Matrix<T>& a) {
    arb_mat_init(entries, a.rows(), a.cols());
    for (Index i = 0; i < a.rows(); ++i) {
      for (Index j = 0; j < a.cols(); ++j) {
        arf_set_mpfr(midpoint(i, j), detail::WideFloat::exactly(a(i, j)).data());
      }
    }
  }
  ArbMatrix(const ArbMatrix&) = delete;
  ArbMatrix& operator=(const ArbMatrix&) = delete;
  ~ArbMatrix() { arb_mat_clear(entries); }

  template <Real T>
  [[nodiscard]] Matrix<T> rounded() const {
    Matrix<T> a(arb_mat_nrows(entries), arb_mat_ncols(entries));
    Mpfr entry;
    for (Index i = 0; i < a.rows(); ++i) {
      for (Index j = 0; j < a.cols(); ++j) {
        arf_get_mpfr(entry.backend().data(), midpoint(i, j), MPFR_RNDN);
        a(i, j) = detail::WideFloat::exactly(entry).rounded<T>();
      }
    }
    return a;
  }

  arb_mat_t entries;

 private:
  [[nodiscard]] arf_ptr midpoint(Index i, Index j) const {
    return arb_midref(arb_mat_entry(entries, i, j));
  }
};

/// A solve with one right-hand side, or a product of square matrices. Each side starts from
/// matrices of its own kind.
template <Real T>
Trial arb_trial(Index n, bool solve) {
  const auto a = std::make_shared<const Matrix<T>>(full_random_matrix<T>(n, n, 1));
  const auto b = std::make_shared<const Matrix<T>>(full_random_matrix<T>(n, solve ? 1 : n, 2));
  const auto copy = std::make_shared<Matrix<T>>();
  const auto ours = std::make_shared<Matrix<T>>();
  const auto theirs = std::make_shared<ArbMatrix>(*b);
  const auto run_arb = [=] {
    const ArbMatrix left(*a);
    const ArbMatrix right(*b);
    return seconds_of([&] {
      if (solve) {
        arb_mat_approx_solve(theirs->entries, left.entries, right.entries, precision_bits<T>());
      } else {
        arb_mat_approx_mul(theirs->entries, left.entries, right.entries, precision_bits<T>());
      }
    });
  };
  return {.items = n * n * n / (solve ? 3 : 1),
          .reset = [=] { *copy = *a; },
          .ours = [=] { *ours = solve ? Lu<T>(std::move(*copy)).solve(*b) : product(*a, *b); },
          .peer = run_arb,
          .difference = [=] { return relative_difference(*ours, theirs->template rounded<T>()); },
          .tolerance = 1e6 * to_double(epsilon<T>())};
}

#endif

/// Goals of 0 are none.
template <Real T>
void add_cases_in(Suite& suite, int digits, double stencil_goal,
                  [[maybe_unused]] double dense_goal) {
  const std::string precision = std::same_as<T, Quad> ? "quad" : fmt::format("{} digits", digits);
  const auto add = [&](const char* group, const std::string& name, double goal, int repeats,
                       const std::function<Trial()>& prepare) {
    suite.cases.push_back({group, name + ", " + precision, 0, goal, repeats, digits <= 200,
                           [=](const Machine& /*machine*/) { return prepare(); }, digits});
  };
  const bool quick = suite.quick;
#ifdef RADIALIS_HAS_ARB
  const Index order = quick ? 70 : digits <= 200 ? 1000 : 400;
  const Index side = quick ? 30 : 300;
  add("wide-dense", fmt::format("LU of order {}", order), dense_goal, digits <= 50 ? 2 : 1,
      [=] { return arb_trial<T>(order, true); });
  add("wide-dense", fmt::format("product of order {}", side), 0, 1,
      [=] { return arb_trial<T>(side, false); });
#endif
  if (digits > 200) return;
  for (const auto& kind :
       {std::pair("thin-plate", Recipe{}), std::pair("r^3", Recipe{Recipe::kCubic}),
        std::pair("Gaussian", Recipe{Recipe::kGaussian, -1, 20, false, 1.0 / 40})}) {
    add("wide-weights", kind.first, kind.second.degree > 0 ? stencil_goal : 0, 3,
        [=] { return stencil_trial<T>(kind.second, quick ? 3 : 20); });
  }
  if (digits > 50) return;
  add("wide-parts", "thin-plate matrix", 0, 3, [=] { return assembly_trial<T>(quick ? 5 : 30); });
  add("wide-parts", "Cholesky", 0, 2, [=] { return cholesky_trial<T>(quick ? 30 : 300); });
  add("wide-parts", "step of a steady flow", 0, 5, [=] { return step_trial<T>(quick ? 10 : 100); });
  add("wide-parts", "sparse LU", 0, 1, [=] { return poisson_trial<T>(quick ? 10 : 60); });
}

}  // namespace

void add_wide_cases(Suite& suite) {
  add_cases_in<Quad>(suite, 50, 25, 6);
  add_cases_in<Mpfr>(suite, 50, 15, 3);
  add_cases_in<Mpfr>(suite, 100, 5, 1.5);
  add_cases_in<Mpfr>(suite, 200, 0, 1);
  add_cases_in<Mpfr>(suite, 300, 0, 0);
}

}  // namespace radialis::bench
