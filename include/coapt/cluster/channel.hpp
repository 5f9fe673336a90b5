// MPI's collective calls on vectors of plain values.
#pragma once

#include <mpi.h>

#include <cstdint>
#include <numeric>
#include <span>
#include <type_traits>
#include <vector>

namespace coapt::cluster::detail {

/// A communicator of its own, so that its messages meet no others. A failure of MPI itself ends all ranks.
class Channel {
 public:
  explicit Channel(MPI_Comm parent) {
    MPI_Comm_dup(parent, &comm_);
    MPI_Comm_rank(comm_, &rank_);
    MPI_Comm_size(comm_, &size_);
  }
  Channel(const Channel&) = delete;
  Channel(Channel&&) = delete;
  Channel& operator=(const Channel&) = delete;
  Channel& operator=(Channel&&) = delete;
  ~Channel() { MPI_Comm_free(&comm_); }

  [[nodiscard]] MPI_Comm comm() const { return comm_; }
  [[nodiscard]] int rank() const { return rank_; }
  [[nodiscard]] int size() const { return size_; }

  /// How often the neighbours have exchanged values, and all ranks have summed some.
  struct Traffic {
    std::int64_t exchanges = 0;
    std::int64_t reductions = 0;
  };
  [[nodiscard]] Traffic& traffic() const { return traffic_; }

  [[nodiscard]] double reduce(double value, MPI_Op operation = MPI_SUM) const {
    ++traffic_.reductions;
    MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_DOUBLE, operation, comm_);
    return value;
  }

  /// For each rank the sum of the counts before it, and then that of all.
  [[nodiscard]] std::vector<int> firsts(int count) const {
    std::vector<int> result(size_ + 1);
    MPI_Allgather(&count, 1, MPI_INT, &result[1], 1, MPI_INT, comm_);
    std::partial_sum(result.begin(), result.end(), result.begin());
    return result;
  }

  template <class Values>
  void broadcast(Values& values, int root) const {
    int count = static_cast<int>(values.size());
    MPI_Bcast(&count, 1, MPI_INT, root, comm_);
    values.resize(count);
    MPI_Bcast(values.data(), count, Bytes<typename Values::value_type>().type, root, comm_);
  }

  /// The values of all ranks, one rank after another. `starts` are the `firsts` of their counts.
  template <class T>
  [[nodiscard]] std::vector<T> gather(std::span<const T> own, const std::vector<int>& starts) const {
    const Bytes<T> item;
    std::vector<T> all(starts.back());
    MPI_Allgatherv(own.data(), static_cast<int>(own.size()), item.type, all.data(), counts_of(starts).data(),
                   starts.data(), item.type, comm_);
    return all;
  }

  template <class T>
  [[nodiscard]] std::vector<T> gather(std::span<const T> own) const {
    return gather(own, firsts(static_cast<int>(own.size())));
  }

  /// Sends each rank its stretch of the values. `starts` says where those begin, and then where the received ones do.
  template <class T>
  [[nodiscard]] std::vector<T> deal(const std::vector<T>& values, std::vector<int>& starts) const {
    const Bytes<T> item;
    const std::vector<int> sent = counts_of(starts);
    std::vector<int> places(size_ + 1);
    MPI_Alltoall(sent.data(), 1, MPI_INT, &places[1], 1, MPI_INT, comm_);
    std::partial_sum(places.begin(), places.end(), places.begin());
    std::vector<T> received(places.back());
    MPI_Alltoallv(values.data(), sent.data(), starts.data(), item.type, received.data(), counts_of(places).data(),
                  places.data(), item.type, comm_);
    starts = places;
    return received;
  }

 private:
  /// Counts are of values, which keeps them within an int.
  template <class T>
    requires std::is_trivially_copyable_v<T>
  struct Bytes {  // NOLINT(*-special-member-functions): only ever a local
    Bytes() {
      MPI_Type_contiguous(sizeof(T), MPI_BYTE, &type);
      MPI_Type_commit(&type);
    }
    ~Bytes() { MPI_Type_free(&type); }
    MPI_Datatype type{};
  };

  [[nodiscard]] std::vector<int> counts_of(const std::vector<int>& starts) const {
    std::vector<int> counts(size_);
    for (int rank = 0; rank < size_; ++rank) {
      counts[rank] = starts[rank + 1] - starts[rank];
    }
    return counts;
  }

  MPI_Comm comm_{};
  int rank_ = 0;
  int size_ = 1;
  mutable Traffic traffic_;
};

}  // namespace coapt::cluster::detail
