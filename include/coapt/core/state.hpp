// Whole states: saved to bytes, loaded from them, and put back after a failure.
#pragma once

#include <concepts>
#include <functional>
#include <string>
#include <string_view>

#include "coapt/core/archive.hpp"

namespace coapt {

/// Gives a function of an archive a name of its own within another.
struct Archiver {
  std::function<void(Archive&)> list;

  void archive(Archive& archive) const {
    if (list) {
      list(archive);
    }
  }
};

template <Archivable T>
std::string save_state(T& model) {
  Archive archive;
  model.archive(archive);
  return archive.bytes();
}

/// If this throws, the model is of no further use.
template <Archivable T>
void load_state(T& model, std::string_view bytes) {
  Archive archive(bytes);
  model.archive(archive);
}

namespace detail {

/// The state of a part that may have none, such as a user's own solver or method.
template <class T>
void archive_if_any(Archive& archive, T& part) {
  if constexpr (Archivable<T>) {
    part.archive(archive);
  }
}

/// Of such a part, to go under a name of its own.
template <class T>
Archiver state_if_any(T& part) {
  return {[&part](Archive& archive) { archive_if_any(archive, part); }};
}

/// A function with the state that it keeps between calls.
template <class Signature>
struct Resumable : std::function<Signature>, Archiver {
  using std::function<Signature>::function;
};

/// Does the work, and puts the state back as it was if that throws.
template <std::invocable Work>
auto or_restore(Archiver state, const Work& work) {
  const std::string start = save_state(state);
  try {
    return work();
  } catch (...) {
    load_state(state, start);
    throw;
  }
}

}  // namespace detail

}  // namespace coapt
