#include "../support.hpp"

#include <aerometry/uncertainty/eigen.hpp>

#include <Eigen/Dense>

using number = am::measured<double>;

TEST_CASE("Eigen's solvers keep the error of an uncertain 0") {
  // The uncertainties are 0.1 times the first column of the inverse.
  Eigen::MatrixX<number> a(2, 2);
  a << 4.0, 1.0, 2.0, 3.0;
  Eigen::VectorX<number> b(2);
  b << am::measure("b", 0.0, am::standard(0.1)), 1.0;
  const Eigen::VectorX<number> lower = a.triangularView<Eigen::Lower>().solve(b);
  CHECK(lower(0).standard_uncertainty() == near(0.025));
  CHECK(lower(1).standard_uncertainty() == near(0.1 / 6));
  const Eigen::MatrixX<number> normal = a.transpose() * a;
  for (const auto& x : std::vector<Eigen::VectorX<number>>{
           a.partialPivLu().solve(b), a.householderQr().solve(b),
           normal.llt().solve(a.transpose() * b), a.inverse() * (1.0 * b)}) {
    CHECK(x(0).standard_uncertainty() == near(0.03));
    CHECK(x(1).standard_uncertainty() == near(0.02));
  }
  // x₁ = (1 - a₁₀ x₀) / 3, with x₀ = 1 / 6.
  a(1, 0) = b(0);
  b(0) = 1;
  const Eigen::VectorX<number> x = a.householderQr().solve(b);
  CHECK(x(1).standard_uncertainty() == near(0.1 / 18));
}

TEST_CASE("singular values have the uncertainty of first-order perturbation") {
  Eigen::MatrixX<number> a(2, 2);
  a << am::measure("a", 4.0, am::standard(0.1)), 1.0, 2.0, 3.0;
  const Eigen::JacobiSVD<Eigen::MatrixX<number>> svd(a);
  CHECK(svd.singularValues()(0).standard_uncertainty() ==
        within(1e-6, 0.065309));  // 0.1 |U₀ₖ V₀ₖ| in numpy
  CHECK(svd.singularValues()(1).standard_uncertainty() == within(1e-6, 0.033686));
}

TEST_CASE("duals are Eigen's scalars too") {
  using scalar = am::dual<double, 1>;
  Eigen::Matrix2<scalar> a;
  a << 4.0, 1.0, 2.0, 3.0;
  const Eigen::Vector2<scalar> x =
      a.partialPivLu().solve(Eigen::Vector2<scalar>(scalar::variable(0, 0), 1.0));
  CHECK(x(0).derivative(0) == near(0.3));
  CHECK(x(1).derivative(0) == near(-0.2));
}
