// NumPy arrays in and out, without a copy.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>

#include <cstdint>
#include <memory>
#include <stdexcept>
#include <vector>

namespace symreduce {

template <typename Item>
using ArrayIn = nanobind::ndarray<const Item, nanobind::ndim<1>, nanobind::c_contig, nanobind::device::cpu>;

template <typename Item>
using ArrayOut = nanobind::ndarray<nanobind::numpy, const Item, nanobind::ndim<1>>;

// A read-only array that owns the items. Needs the GIL.
template <typename Item>
nanobind::object to_array(std::vector<Item> items) {
  items.reserve(1);  // NumPy wants an address even for no items
  auto owned = std::make_unique<std::vector<Item>>(std::move(items));
  nanobind::capsule owner(owned.get(), [](void* held) noexcept { delete static_cast<std::vector<Item>*>(held); });
  const std::vector<Item>* kept = owned.release();
  return nanobind::cast(ArrayOut<Item>(kept->data(), {kept->size()}, owner));
}

// Refuses `starts[first..last]` unless they cut consecutive rows out of `length` items.
inline void check_rows(const ArrayIn<std::int64_t>& starts, std::size_t first, std::size_t last, std::size_t length) {
  bool valid = first <= last && last < starts.size() && starts(first) >= 0 && std::size_t(starts(last)) <= length;
  for (std::size_t row = first; valid && row < last; ++row) valid = starts(row) <= starts(row + 1);
  if (!valid) throw std::invalid_argument("the starts do not cut the items into rows");
}

}  // namespace symreduce
