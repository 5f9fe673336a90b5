// Files of results, and the tables that they hold.
#include "coapt/io/checkpoint.ipp"
#include "coapt/io/compress.ipp"
#include "coapt/io/csv_fields.ipp"
#include "coapt/io/csv_reader.ipp"
#include "coapt/io/csv_writer.ipp"
#include "coapt/io/file.ipp"
#include "coapt/io/npy.ipp"
#include "coapt/io/png.ipp"
#include "coapt/io/pvd.ipp"
#include "coapt/io/pvtu.ipp"
#include "coapt/io/text.ipp"
#include "coapt/io/vtu.ipp"
#include "coapt/post/histories/heartbeat.ipp"
#include "coapt/post/histories/history.ipp"
#include "coapt/post/histories/oscillation.ipp"
#include "coapt/post/histories/table.ipp"
#include "coapt/post/valve/figures.ipp"
#include "coapt/post/valve/shadow.ipp"

namespace coapt::io::detail {

template std::string npy_bytes<bool>(const bool*, std::size_t, const std::vector<std::size_t>&);
template std::string npy_bytes<char>(const char*, std::size_t, const std::vector<std::size_t>&);
template std::string npy_bytes<signed char>(const signed char*, std::size_t, const std::vector<std::size_t>&);
template std::string npy_bytes<unsigned char>(const unsigned char*, std::size_t, const std::vector<std::size_t>&);
template std::string npy_bytes<short>(const short*, std::size_t, const std::vector<std::size_t>&);
template std::string npy_bytes<unsigned short>(const unsigned short*, std::size_t, const std::vector<std::size_t>&);
template std::string npy_bytes<int>(const int*, std::size_t, const std::vector<std::size_t>&);
template std::string npy_bytes<unsigned>(const unsigned*, std::size_t, const std::vector<std::size_t>&);
template std::string npy_bytes<long>(const long*, std::size_t, const std::vector<std::size_t>&);
template std::string npy_bytes<unsigned long>(const unsigned long*, std::size_t, const std::vector<std::size_t>&);
template std::string npy_bytes<long long>(const long long*, std::size_t, const std::vector<std::size_t>&);
template std::string npy_bytes<unsigned long long>(const unsigned long long*, std::size_t,
                                                   const std::vector<std::size_t>&);
template std::string npy_bytes<float>(const float*, std::size_t, const std::vector<std::size_t>&);
template std::string npy_bytes<double>(const double*, std::size_t, const std::vector<std::size_t>&);

}  // namespace coapt::io::detail
