// Takes many protocol buffer messages apart at once. It knows their wire format, and nothing of their meaning.
#include <nanobind/nanobind.h>

#include "common/arrays.hpp"

namespace nb = nanobind;
using namespace nb::literals;

namespace symreduce {
namespace {

class Reader {
 public:
  Reader(const nb::bytes& data, std::int64_t start, std::int64_t end) : at(start), end(end), data_(data.c_str()) {
    if (start < 0 || start > end || std::size_t(end) > data.size()) throw std::invalid_argument("not a message");
  }

  std::uint64_t varint() {
    std::uint64_t value = 0;
    for (int shift = 0; shift < 70 && at < end; shift += 7) {
      const auto byte = std::uint8_t(data_[at++]);
      value |= std::uint64_t(byte & 0x7F) << shift;
      if (byte < 0x80) return value;
    }
    throw std::invalid_argument("a number is cut short");
  }

  // Passes over a field's value, and returns where its content starts.
  std::int64_t skip(int wire_type) {
    const std::int64_t start = at;
    if (wire_type == 0) return varint(), start;
    if (wire_type != 1 && wire_type != 2 && wire_type != 5) throw std::invalid_argument("an unknown kind of field");
    const std::uint64_t length = wire_type == 2 ? varint() : wire_type == 1 ? 8 : 4;
    if (length > std::uint64_t(end - at)) throw std::invalid_argument("a field is cut short");
    return (at += length) - length;
  }

  std::int64_t at, end;

 private:
  const char* data_;
};

nb::object fields(nb::bytes data, ArrayIn<std::int64_t> starts, ArrayIn<std::int64_t> ends) {
  if (starts.size() != ends.size() || starts.size() > INT32_MAX) throw std::invalid_argument("not a list of spans");
  std::vector<std::int32_t> owners, numbers;
  std::vector<std::int64_t> firsts, lasts;
  for (std::size_t message = 0; message < starts.size(); ++message) {
    for (Reader reader(data, starts(message), ends(message)); reader.at < reader.end;) {
      const std::uint64_t key = reader.varint();
      owners.push_back(message);
      numbers.push_back(key >> 3 & INT32_MAX);
      firsts.push_back(reader.skip(key & 7));
      lasts.push_back(reader.at);
    }
  }
  return nb::make_tuple(to_array(std::move(owners)), to_array(std::move(numbers)), to_array(std::move(firsts)),
                        to_array(std::move(lasts)));
}

nb::object varints(nb::bytes data, ArrayIn<std::int64_t> starts, ArrayIn<std::int64_t> ends) {
  if (starts.size() != ends.size()) throw std::invalid_argument("not a list of spans");
  std::vector<std::int64_t> values, counts;
  for (std::size_t span = 0; span < starts.size(); ++span) {
    const std::size_t before = values.size();
    for (Reader reader(data, starts(span), ends(span)); reader.at < reader.end;) values.push_back(reader.varint());
    counts.push_back(values.size() - before);
  }
  return nb::make_tuple(to_array(std::move(values)), to_array(std::move(counts)));
}

}  // namespace
}  // namespace symreduce

NB_MODULE(_protobuf, module) {
  using namespace symreduce;
  module.def("fields", &fields, "data"_a, "starts"_a, "ends"_a);
  module.def("varints", &varints, "data"_a, "starts"_a, "ends"_a);
}
