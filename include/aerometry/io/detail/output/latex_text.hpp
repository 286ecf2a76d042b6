#pragma once
// A user's text as LaTeX that needs no package. pdflatex knows the accented Latin letters, and °,
// µ, ± and ², but stops at Greek and at most signs of mathematics; those are set in math mode.

#include <array>
#include <string>
#include <string_view>
#include <utility>

namespace aerometry::detail {

using latex_entry = std::pair<std::string_view, std::string_view>;

// clang-format off
inline constexpr auto latex_math = std::to_array<latex_entry>({
  {"α", R"(\alpha)"}, {"β", R"(\beta)"}, {"γ", R"(\gamma)"}, {"δ", R"(\delta)"},
  {"ε", R"(\varepsilon)"}, {"ϵ", R"(\epsilon)"}, {"ζ", R"(\zeta)"}, {"η", R"(\eta)"},
  {"θ", R"(\theta)"}, {"ϑ", R"(\vartheta)"}, {"ι", R"(\iota)"}, {"κ", R"(\kappa)"},
  {"λ", R"(\lambda)"}, {"μ", R"(\mu)"}, {"ν", R"(\nu)"}, {"ξ", R"(\xi)"}, {"π", R"(\pi)"},
  {"ϖ", R"(\varpi)"}, {"ρ", R"(\rho)"}, {"ϱ", R"(\varrho)"}, {"σ", R"(\sigma)"},
  {"ς", R"(\varsigma)"}, {"τ", R"(\tau)"}, {"υ", R"(\upsilon)"}, {"φ", R"(\varphi)"},
  {"ϕ", R"(\phi)"}, {"χ", R"(\chi)"}, {"ψ", R"(\psi)"}, {"ω", R"(\omega)"}, {"Γ", R"(\Gamma)"},
  {"Δ", R"(\Delta)"}, {"Θ", R"(\Theta)"}, {"Λ", R"(\Lambda)"}, {"Ξ", R"(\Xi)"}, {"Π", R"(\Pi)"},
  {"Σ", R"(\Sigma)"}, {"Υ", R"(\Upsilon)"}, {"Φ", R"(\Phi)"}, {"Ψ", R"(\Psi)"}, {"Ω", R"(\Omega)"},
  {"ο", "o"}, {"Α", R"(\mathrm{A})"}, {"Β", R"(\mathrm{B})"}, {"Ε", R"(\mathrm{E})"},
  {"Ζ", R"(\mathrm{Z})"}, {"Η", R"(\mathrm{H})"}, {"Ι", R"(\mathrm{I})"}, {"Κ", R"(\mathrm{K})"},
  {"Μ", R"(\mathrm{M})"}, {"Ν", R"(\mathrm{N})"}, {"Ο", R"(\mathrm{O})"}, {"Ρ", R"(\mathrm{P})"},
  {"Τ", R"(\mathrm{T})"}, {"Χ", R"(\mathrm{X})"}, {"ά", R"(\acute{\alpha})"},
  {"έ", R"(\acute{\varepsilon})"}, {"ή", R"(\acute{\eta})"}, {"ί", R"(\acute{\iota})"},
  {"ό", R"(\acute{o})"}, {"ύ", R"(\acute{\upsilon})"}, {"ώ", R"(\acute{\omega})"},
  {"Ά", R"(\acute{\mathrm{A}})"}, {"Έ", R"(\acute{\mathrm{E}})"}, {"Ή", R"(\acute{\mathrm{H}})"},
  {"Ί", R"(\acute{\mathrm{I}})"}, {"Ό", R"(\acute{\mathrm{O}})"}, {"Ύ", R"(\acute{\Upsilon})"},
  {"Ώ", R"(\acute{\Omega})"}, {"ϊ", R"(\ddot{\iota})"}, {"ϋ", R"(\ddot{\upsilon})"},
  {"∞", R"(\infty)"}, {"≤", R"(\leq)"}, {"≥", R"(\geq)"}, {"≈", R"(\approx)"}, {"≠", R"(\neq)"},
  {"∝", R"(\propto)"}, {"∂", R"(\partial)"}, {"∇", R"(\nabla)"}, {"∑", R"(\sum)"},
  {"∫", R"(\int)"}, {"∙", R"(\cdot)"}, {"⋅", R"(\cdot)"}, {"→", R"(\rightarrow)"},
  {"←", R"(\leftarrow)"}, {"∼", R"(\sim)"}, {"ℓ", R"(\ell)"}, {"∥", R"(\parallel)"},
  {"⊥", R"(\perp)"}, {"⟨", R"(\langle)"}, {"⟩", R"(\rangle)"}, {"∓", R"(\mp)"}, {"≪", R"(\ll)"},
  {"≫", R"(\gg)"}, {"≡", R"(\equiv)"}, {"∠", R"(\angle)"}, {"⌀", R"(\oslash)"}, {"√", R"(\surd)"},
  {"−", "-"}, {"′", "'"}, {"″", "''"}, {"\u2206", R"(\Delta)"}, {"\u2126", R"(\Omega)"},
  {"\u212A", R"(\mathrm{K})"}, {"\u2009", R"(\,)"}, {"\u202F", R"(\,)"},
  {"℉", R"(^\circ\mathrm{F})"}, {"ṁ", R"(\dot{m})"}, {"ẋ", R"(\dot{x})"}, {"ẏ", R"(\dot{y})"},
  {"«", R"(\ll)"}, {"»", R"(\gg)"},
  {"₀", "_{0}"}, {"₁", "_{1}"}, {"₂", "_{2}"}, {"₃", "_{3}"}, {"₄", "_{4}"}, {"₅", "_{5}"},
  {"₆", "_{6}"}, {"₇", "_{7}"}, {"₈", "_{8}"}, {"₉", "_{9}"}, {"₊", "_{+}"}, {"₋", "_{-}"},
  {"ₐ", "_{a}"}, {"ₑ", "_{e}"}, {"ᵢ", "_{i}"}, {"ⱼ", "_{j}"}, {"ₖ", "_{k}"}, {"ₘ", "_{m}"},
  {"ₙ", "_{n}"}, {"ₒ", "_{o}"}, {"ₚ", "_{p}"}, {"ᵣ", "_{r}"}, {"ₛ", "_{s}"}, {"ₜ", "_{t}"},
  {"ₓ", "_{x}"}, {"⁰", "^{0}"}, {"⁴", "^{4}"}, {"⁵", "^{5}"}, {"⁶", "^{6}"}, {"⁷", "^{7}"},
  {"⁸", "^{8}"}, {"⁹", "^{9}"}, {"⁺", "^{+}"}, {"⁻", "^{-}"}, {"ⁿ", "^{n}"},
});

/// Combining marks, which follow their letter: a mean, an estimate, a rate.
inline constexpr auto latex_accents = std::to_array<latex_entry>({
  {"\u0301", "acute"}, {"\u0302", "hat"}, {"\u0303", "tilde"}, {"\u0304", "bar"},
  {"\u0305", "bar"}, {"\u0307", "dot"}, {"\u0308", "ddot"}, {"\u20D7", "vec"},
});

/// At the start of a row, [ and * would be read as part of the row end before.
inline constexpr auto latex_special = std::to_array<latex_entry>({
  {"\\", R"(\textbackslash{})"}, {"~", R"(\textasciitilde{})"}, {"^", R"(\textasciicircum{})"},
  {"<", R"(\textless{})"}, {">", R"(\textgreater{})"}, {"|", R"(\textbar{})"}, {"[", "{[}"},
  {"*", "{*}"}, {"&", R"(\&)"}, {"%", R"(\%)"}, {"$", R"(\$)"}, {"#", R"(\#)"}, {"_", R"(\_)"},
  {"{", R"(\{)"}, {"}", R"(\})"},
});
// clang-format on

[[nodiscard]] std::string escape_latex(std::string_view given);

}  // namespace aerometry::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/io/detail/output/latex_text.inl>
#endif
