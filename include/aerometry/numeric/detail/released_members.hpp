#pragma once
// A structured binding must name every member of a struct, so a new member would break the programs
// that have one. A struct that has grown lists here the members that bindings see.

#include <cstddef>
#include <tuple>
#include <type_traits>
#include <utility>

namespace aerometry {

namespace detail {

/// Specialised as a tuple of pointers to members.
template <class T>
inline constexpr std::tuple<> released_members{};

template <class T>
concept has_grown = !std::is_same_v<decltype(released_members<T>), const std::tuple<>>;

}  // namespace detail

template <std::size_t I, class T>
  requires detail::has_grown<std::remove_cvref_t<T>>
[[nodiscard]] constexpr auto&& get(T&& whole) {
  return std::forward<T>(whole).*std::get<I>(detail::released_members<std::remove_cvref_t<T>>);
}

}  // namespace aerometry

template <aerometry::detail::has_grown T>
struct std::tuple_size<T> : std::tuple_size<decltype(aerometry::detail::released_members<T>)> {};

template <std::size_t I, aerometry::detail::has_grown T>
struct std::tuple_element<I, T> {
  using type = std::remove_reference_t<decltype(aerometry::get<I>(std::declval<T&>()))>;
};
