// The bodies of what mover.hpp declares.
#pragma once

#include <algorithm>

#include "coapt/core/lists.hpp"
#include "coapt/fluid/motion/mover.hpp"

namespace coapt::fluid::detail {

template <CellType Cell>
Mover<Cell>::Mover(const Domain<Cell>& domain, const Drivers& drivers)
    : domain_(&domain), drivers_(drivers.begin(), drivers.end()) {
  std::vector<const Driver<Cell>*> owners(domain.reference().node_count());
  const Driver<Cell>* leader = nullptr;
  for (const auto& driver : drivers) {
    for (const int given : driver->guides.driven) {
      require(given >= 0 && given < domain.mesh().node_count(), "{} cannot move node {} of {}", driver->name, given,
              domain.mesh().node_count());
      const int node = domain.original(given);
      if (owners[node] != nullptr && owners[node] != driver.get()) {
        throw InputError(fmt::format("{} and {} both move the node at {}; leave a part that rests between them",
                                     owners[node]->name, driver->name, to_text(domain.reference().points()[node])));
      }
      owners[node] = driver.get();
      guides_.driven.push_back(node);
      yielding_.insert(yielding_.end(), driver->guides.yielding ? 1 : 0, node);
      tied_.insert(tied_.end(), driver->hold == Hold::tied ? 1 : 0, node);
    }
    std::ranges::copy_if(driver->guides.sliding, std::back_inserter(guides_.sliding),
                         [&](const auto& tag) { return std::ranges::count(guides_.sliding, tag) == 0; });
    if (leader == nullptr || leader->lifting.preference < driver->lifting.preference) {
      leader = driver.get();
    } else {
      require(driver->lifting.preference != Preference::chosen,
              "{} and {} each have a lifting, but the mesh follows by one; leave one out", leader->name, driver->name);
    }
  }
  require(tied_.empty() || std::ranges::none_of(drivers, [](const auto& one) { return one->hold == Hold::fitted; }),
          "the fitted method cannot be combined with a compliant wall; choose sealed or fd");
  coapt::detail::sort_unique(yielding_);
  coapt::detail::sort_unique(tied_);
  if (leader != nullptr && leader->lifting.bind) {
    lift_ = leader->lifting.bind(domain, guides_);
  }
}

template <CellType Cell>
auto Mover<Cell>::drivers() const -> Drivers {
  Drivers all(drivers_.size());
  std::ranges::transform(drivers_, all.begin(), [](const auto& driver) { return driver.lock(); });
  std::erase(all, nullptr);
  return all;
}

template <CellType Cell>
auto Mover<Cell>::shape(const stepping::Step& step) const -> Nodal<dim> {
  Nodal<dim> driven(dim, guides_.driven.size());
  for (Eigen::Index first = 0; const auto& driver : drivers()) {
    const Nodal<dim> own = driver->given ? driver->given(step) : driver->displacement;
    require(own.cols() == std::ssize(driver->guides.driven), "{} moves {} nodes, but gave displacements for {}",
            driver->name, driver->guides.driven.size(), own.cols());
    driven.middleCols(first, own.cols()) = own;
    first += own.cols();
  }
  return lift_ ? lift_(driven) : driven;
}

}  // namespace coapt::fluid::detail
