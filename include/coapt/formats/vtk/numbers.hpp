// Lists of numbers as both kinds of VTK file store them.
#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <string_view>
#include <vector>

#include "coapt/formats/readers/cursor.hpp"

namespace coapt::io::detail {

/// Every list is read as doubles, which hold any index exactly.
using Numbers = std::vector<double>;

struct NumberType {
  std::string_view name;  ///< as in XML, in lower case
  std::size_t width;
  Numbers (*decode)(std::string_view bytes, std::endian order);
};

template <Number T>
constexpr NumberType number_type(std::string_view name) {
  return {name, sizeof(T), [](std::string_view bytes, std::endian order) {
            Numbers values(bytes.size() / sizeof(T));
            for (std::size_t i = 0; i < values.size(); ++i) {
              values[i] = static_cast<double>(from_bytes<T>(bytes.data() + i * sizeof(T), order));
            }
            return values;
          }};
}

/// Null for strings, bits and what is unknown.
inline const NumberType* find_number_type(std::string_view name) {
  static constexpr std::array types{number_type<std::int8_t>("int8"),   number_type<std::uint8_t>("uint8"),
                                    number_type<std::int16_t>("int16"), number_type<std::uint16_t>("uint16"),
                                    number_type<std::int32_t>("int32"), number_type<std::uint32_t>("uint32"),
                                    number_type<std::int64_t>("int64"), number_type<std::uint64_t>("uint64"),
                                    number_type<float>("float32"),      number_type<double>("float64")};
  const auto found = std::ranges::find(types, lower_case(name), &NumberType::name);
  return found == types.end() ? nullptr : &*found;
}

}  // namespace coapt::io::detail
