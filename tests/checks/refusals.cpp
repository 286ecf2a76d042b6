// Each of these must not compile, and must say why in words.

#include <aerometry/uncertainty/measured.hpp>

#if defined(STD_COMPLEX)
const auto angle = std::asin(std::complex<aerometry::measured<double>>());
#elif defined(EIGEN_WITHOUT_HEADER)
#include <Eigen/Core>
const Eigen::Matrix<aerometry::measured<double>, 2, 2> stiffness;
#endif
