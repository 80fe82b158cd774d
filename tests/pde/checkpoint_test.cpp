#include "radialis/geometry/nodes.hpp"
#include "radialis/io/files.hpp"
#include "radialis/kernels/global_kernels.hpp"
#include "radialis/numeric/precision.hpp"
#include "radialis/pde/adaptive_advection.hpp"
#include "radialis/pde/backward_characteristics.hpp"
#include "radialis/pde/detail/words.hpp"
#include "radialis/pde/hermite_scheme.hpp"
#include "radialis/pde/local_scheme.hpp"
#include "support/checks.hpp"

namespace radialis {
namespace {

struct Killed {};

template <class T>
class Resuming : public testing::Test {
 protected:
  static T hill(const Point<T>& x) { return 1 / (1 + 30 * square<T>(x[0] - T(2) / 5)); }
  static T source(const Point<T>& x, const T& t) { return x[0] * (1 + t); }
  static Flow<T> gust() {
    return {
        .velocity = [](const Point<T>& x, const T& t) { return point<T>({(1 + t + x[0]) / 4}); }};
  }

  static Vector<T> flat(const Vector<T>& u) { return u; }
  static Vector<T> flat(const NodalField<T>& u) {
    Vector<T> all(2 * u.values.size());
    all << u.values, u.nodes.coordinates().transpose();
    return all;
  }

  /// Kills a run of four steps in each of them, and expects the next to repeat only that step and
  /// to end on the bits of a run in one piece.
  void expect_same_bits(const auto& scheme, const auto& initial) {
    const Vector<T> whole = flat(scheme.advance(initial, dt_, 4 * dt_));
    for (int fatal = 1; fatal <= 4; ++fatal) {
      std::filesystem::remove(file_.path);
      const auto kill = [&](int step, auto&&...) {
        if (step == fatal) throw Killed();
      };
      EXPECT_THROW(std::ignore = scheme.advance(initial, dt_, 4 * dt_, 0, kill, file_), Killed);
      std::vector<int> seen;
      const auto note = [&](int step, auto&&...) { seen.push_back(step); };
      const Vector<T> resumed = flat(scheme.advance(initial, dt_, 4 * dt_, 0, note, file_));
      EXPECT_EQ(std::ssize(seen), 5 - fatal);
      ASSERT_EQ(resumed.size(), whole.size());
      EXPECT_TRUE(resumed == whole) << "killed in step " << fatal;
    }
  }

  /// Resumes a file of `stored/`, which holds two of the four steps. Those files never change.
  void expect_to_resume(const std::string& name, const auto& scheme, const auto& initial) {
    const char* type = std::same_as<T, double> ? "double" : std::same_as<T, Quad> ? "quad" : "50";
    const auto stored =
        std::filesystem::path(RADIALIS_STORED_DIR) / (name + "-" + type + ".checkpoint");
    write_file(file_.path, read_file(stored));
    int steps = 0;
    const auto count = [&](auto&&...) { ++steps; };
    const Vector<T> resumed = flat(scheme.advance(initial, dt_, 4 * dt_, 0, count, file_));
    EXPECT_EQ(steps, 2);
    const Vector<T> whole = flat(scheme.advance(initial, dt_, 4 * dt_));
    ASSERT_EQ(resumed.size(), whole.size());
    // Another machine rounds the first steps otherwise, and the Hermite system magnifies that.
    EXPECT_LT(max_norm(resumed - whole), sqrt(epsilon<T>()));
  }

  TemporaryFolder folder_;
  Checkpoints file_{folder_.path() / "run", 1};
  Box<T> line_ = Box<T>::cube(1);
  PointSet<T> nodes_ = grid_nodes(line_, {31});
  Vector<T> u_ = sample(hill, nodes_);
  T dt_ = T(1) / 30;
  AdvectionDiffusion<T> diffusion_{
      .flow = gust(), .diffusivity = T(1) / 100, .forcing = source, .boundary = source};
};
TYPED_TEST_SUITE(Resuming, Scalars);

TYPED_TEST(Resuming, SemiLagrangian) {
  const Advection<TypeParam> equation{this->gust(), this->source, this->source};
  for (const std::optional<int> size : {std::optional(6), std::optional<int>()}) {
    this->expect_same_bits(SemiLagrangian<TypeParam>(this->nodes_, equation, {.neighbours = size}),
                           this->u_);
  }
}

TYPED_TEST(Resuming, LocalScheme) {
  this->expect_same_bits(LocalScheme<TypeParam>(this->nodes_, this->diffusion_), this->u_);
}

TYPED_TEST(Resuming, HermiteScheme) {
  for (const Splitting splitting : {Splitting::kAdvectFirst, Splitting::kDiffuseFirst}) {
    this->expect_same_bits(
        HermiteScheme<TypeParam>(this->nodes_, this->diffusion_, {.splitting = splitting}),
        this->u_);
  }
}

using ResumingInDouble = Resuming<double>;

TEST_F(ResumingInDouble, FastHermiteSchemeOnlyAtItsOwnTolerance) {
  const auto nodes = grid_nodes(line_, {700});
  const Vector<double> u = sample(hill, nodes);
  for (const Splitting splitting : {Splitting::kAdvectFirst, Splitting::kDiffuseFirst}) {
    const auto scheme = [&](double tolerance) {
      return HermiteScheme<double>(nodes, diffusion_,
                                   {.kernel = multiquadric<double>().with_scale(0.004),
                                    .splitting = splitting,
                                    .solver = GlobalSolver::kFast,
                                    .tolerance = tolerance});
    };
    expect_same_bits(scheme(1e-6), u);
    EXPECT_THROW(std::ignore = scheme(1e-7).advance(u, dt_, 5 * dt_, 0, {}, file_), InvalidInput);
  }
}

TYPED_TEST(Resuming, AdaptiveAdvection) {
  const AdaptiveAdvection<TypeParam> scheme(this->line_, {this->gust(), this->source});
  const NodalField<TypeParam> initial{this->nodes_, this->u_};
  EXPECT_NE(scheme.advance(initial, this->dt_, this->dt_).nodes.size(), this->nodes_.size());
  this->expect_same_bits(scheme, initial);
}

TYPED_TEST(Resuming, BackwardCharacteristics) {
  using T = TypeParam;
  const ViscousConservationLaw<T> burgers{[](const T& u) { return point<T>({u / 4}); }, T(1) / 100};
  const BackwardCharacteristics<T> scheme(
      this->line_, burgers,
      {.adaption = AdaptionRules<T>{.min_spacing = T(1) / 80}, .adapt_every = 2});
  this->expect_same_bits(scheme, NodalField<T>{this->nodes_, this->u_});
}

TYPED_TEST(Resuming, OpensTheStoredFilesOfEveryScheme) {
  using T = TypeParam;
  const Advection<T> advection{this->gust(), this->source, this->source};
  const ViscousConservationLaw<T> burgers{[](const T& u) { return point<T>({u / 4}); }, T(1) / 100};
  const NodalField<T> field{this->nodes_, this->u_};
  this->expect_to_resume("semi-lagrangian", SemiLagrangian<T>(this->nodes_, advection), this->u_);
  this->expect_to_resume("local", LocalScheme<T>(this->nodes_, this->diffusion_), this->u_);
  this->expect_to_resume("hermite", HermiteScheme<T>(this->nodes_, this->diffusion_), this->u_);
  this->expect_to_resume("adaptive", AdaptiveAdvection<T>(this->line_, advection), field);
  this->expect_to_resume("backward", BackwardCharacteristics<T>(this->line_, burgers), field);
}

TYPED_TEST(Resuming, KeepsWhatTheDataHaveAllowedSoFar) {
  using T = TypeParam;
  // From zero, all that bounds the later steps is the forcing of the first.
  const T size = std::same_as<T, double> ? T(1) : integer_power(T(10), -400);
  const ScalarField<T> pulse = [&](const Point<T>&, const T& t) {
    return t <= this->dt_ ? size : T(0);
  };
  const SemiLagrangian<T> scheme(this->nodes_, {this->gust(), pulse}, {.neighbours = 6});
  EXPECT_EQ(warnings_of([&] { this->expect_same_bits(scheme, Vector<T>(Vector<T>::Zero(31))); }),
            "");
}

TYPED_TEST(Resuming, RefusesTheFileOfAnotherRunAndLeavesItAlone) {
  using T = TypeParam;
  const auto run = [&](const Vector<T>& u, const T& dt, int size) {
    return SemiLagrangian<T>(this->nodes_, {this->gust()}, {.neighbours = size})
        .advance(u, dt, 2 * dt, 0, {}, this->file_);
  };
  run(this->u_, this->dt_, 6);
  const std::string saved = read_file(this->file_.path);
  const T nearly_one = 1 + 2 * epsilon<T>();
  EXPECT_ERROR(InvalidInput, "other options", run(this->u_, this->dt_, 7));
  // In `double` the last bits of a function depend on the processor.
  Vector<T> other = this->u_;
  other[7] *= std::same_as<T, double> ? T(1 + 1e-10) : nearly_one;
  EXPECT_ERROR(InvalidInput, "other initial values", run(other, this->dt_, 6));
  EXPECT_ERROR(InvalidInput, "is from a run with", run(this->u_, this->dt_ * nearly_one, 6));
  EXPECT_EQ(read_file(this->file_.path), saved);
  for (std::size_t k = 0; k < saved.size(); k += 7) {
    std::string damaged = saved;
    damaged[k] ^= 4;
    for (const std::string& bytes : {damaged, saved.substr(0, k)}) {
      write_file(this->file_.path, bytes);
      EXPECT_ERROR(InvalidInput, this->file_.path.string(), run(this->u_, this->dt_, 6));
    }
  }
}

TYPED_TEST(Resuming, StoresEveryBitOfANumber) {
  using T = TypeParam;
  Matrix<T> numbers = random_matrix<T>(3, 40, 7) * pi<T>();
  for (int k = 0; k < 40; ++k) numbers(0, k) = ldexp(numbers(0, k), 50 * k - 1060);
  numbers(1, 0) = 0;
  numbers(1, 1) = epsilon<T>() / 2 - 1;
  EXPECT_TRUE(detail::from_stored_words<T>(detail::to_stored_words(numbers)) == numbers);
}

using ResumingInDouble = Resuming<double>;

TEST_F(ResumingInDouble, TakesNodesAndValuesThatAnotherProcessorRoundedOtherwise) {
  const auto nodes = jittered_nodes(line_, {5000});
  const auto run = [&](const Vector<double>& bits, double end) {
    const Matrix<double> x = nodes.coordinates().cwiseProduct(bits.transpose());
    int steps = 0;
    std::ignore = SemiLagrangian<double>(PointSet<double>(x), {gust()}, {.neighbours = 6})
                      .advance(
                          Vector<double>(sample(hill, nodes).cwiseProduct(bits)), dt_, end, 0,
                          [&](auto&&...) { ++steps; }, file_);
    return steps;
  };
  Vector<double> bits = Vector<double>::Ones(5000);
  run(bits, dt_);
  bits += 8 * epsilon<double>() * random_matrix<double>(5000, 1, 1);
  EXPECT_EQ(warnings_of([&] { EXPECT_EQ(run(bits, 2 * dt_), 1); }), "");
  bits[100] += 1e-8;
  EXPECT_ERROR(InvalidInput, "other nodes", run(bits, 3 * dt_));
}

TEST(Checkpoint, IsRefusedInAnotherPrecision) {
  const TemporaryFolder folder;
  const auto run = [&](const char* precision) {
    return with_precision(Precision::parse(precision), [&]<Real T>() {
      const SemiLagrangian<T> scheme(grid_nodes(Box<T>::cube(2), {5, 5}),
                                     {rotation<T>(point<T>({0, 0}), 1)});
      return scheme.advance(Vector<T>::Ones(25), T(1) / 8, 1, 0, {}, {folder.path() / "run"})
          .size();
    });
  };
  run("40");
  for (const char* other : {"double", "quad", "41", "80"}) {
    EXPECT_ERROR(InvalidInput, "precision", run(other)) << other;
  }
}

TEST(Checkpoint, RefusesNumbersWithMoreDigitsThanItHolds) {
  const TemporaryFolder folder;
  const ScopedDigits many(80);
  const Vector<Mpfr> u = Vector<Mpfr>::Constant(25, pi<Mpfr>());
  const ScopedDigits few(30);
  const SemiLagrangian<Mpfr> scheme(grid_nodes(Box<Mpfr>::cube(2), {5, 5}),
                                    {rotation<Mpfr>(point<Mpfr>({0, 0}), 1)});
  EXPECT_ERROR(InvalidInput, "30 digits", scheme.advance(u, 1, 1, 0, {}, {folder.path() / "run"}));
}

TEST(Checkpoint, ThatCannotBeWrittenIsRefusedBeforeTheFirstStep) {
  const TemporaryFolder folder;
  const SemiLagrangian<double> scheme(grid_nodes(Box<double>::cube(2), {5, 5}),
                                      {rotation(point({0.0, 0.0}), 1.0)});
  const auto run = [&](const Checkpoints& file) {
    const auto observer = [](auto&&...) { ADD_FAILURE() << "a step was taken"; };
    return scheme.advance(Vector<double>::Ones(25), 0.5, 1, 0, observer, file);
  };
  EXPECT_ERROR(InvalidInput, "cannot write", run({folder.path() / "absent/run"}));
  EXPECT_ERROR(InvalidInput, "not a regular file", run({folder.path()}));
  EXPECT_ERROR(InvalidInput, "at least 1 step", run({folder.path() / "run", 0}));
}

}  // namespace
}  // namespace radialis
