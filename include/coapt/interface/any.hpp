// An interface operator that is chosen at run time, and any one that is bound to its flow and its structure.
#pragma once

#include <functional>
#include <memory>
#include <utility>

#include "coapt/core/state.hpp"
#include "coapt/core/virtual.hpp"
#include "coapt/interface/link.hpp"

namespace coapt::interfaces {

/// Holds what the `bind` of any InterfaceOperator gave, with all the optional parts of that concept.
class AnyBound {
 public:
  template <class Bound>
  explicit AnyBound(std::shared_ptr<Bound> bound) : calls_(std::make_shared<CallsTo<Bound>>(std::move(bound))) {}

  [[nodiscard]] Link link(const stepping::Step& step) const { return calls_->link(step); }
  void accept(const stepping::Step& step) const { calls_->accept(step); }
  /// Empty if the method adds nothing.
  [[nodiscard]] Nodal<1> pressure(const Vector& jumps) const { return calls_->pressure(jumps); }
  [[nodiscard]] Vector nodal(const Vector& x) const { return calls_->nodal(x); }
  void abandon() const { calls_->abandon(); }
  void archive(Archive& archive) const { calls_->archive(archive); }

 private:
  struct Calls : coapt::detail::Virtual {
    virtual Link link(const stepping::Step& step) = 0;
    virtual void accept(const stepping::Step& step) = 0;
    virtual Nodal<1> pressure(const Vector& jumps) = 0;
    virtual Vector nodal(const Vector& x) = 0;
    virtual void abandon() = 0;
    virtual void archive(Archive& archive) = 0;
  };

  template <class Bound>
  struct CallsTo final : Calls {
    std::shared_ptr<Bound> bound;

    explicit CallsTo(std::shared_ptr<Bound> given) : bound(std::move(given)) {}
    Link link(const stepping::Step& step) override { return bound->link(step); }
    void accept(const stepping::Step& step) override { bound->accept(step); }
    void archive(Archive& archive) override { coapt::detail::archive_if_any(archive, *bound); }

    Nodal<1> pressure([[maybe_unused]] const Vector& jumps) override {
      if constexpr (requires { bound->pressure(jumps); }) {
        return bound->pressure(jumps);
      } else {
        return {};
      }
    }

    Vector nodal(const Vector& x) override {
      if constexpr (requires { bound->nodal(x); }) {
        return bound->nodal(x);
      } else {
        return x;
      }
    }

    void abandon() override {
      if constexpr (requires { bound->abandon(); }) {
        bound->abandon();
      }
    }
  };

  std::shared_ptr<Calls> calls_;
};

namespace detail {

/// What `bind` gives, made in place on the heap, since it need not be movable.
template <class Method, class F, class S>
auto bind_shared(const Method& method, F& flow, S& structure) {
  using Bound = decltype(method.bind(flow, structure));
  return std::shared_ptr<Bound>(new Bound(method.bind(flow, structure)));  // NOLINT(modernize-make-shared)
}

}  // namespace detail

/// Holds any method for one type of flow and of structure.
template <fluid::Flow F, solid::Structure S>
class Any {
 public:
  template <class Method>
    requires(!std::same_as<Method, Any> && InterfaceOperator<Method, F, S>)
  explicit Any(Method method)
      : bind_([method = std::move(method)](F& flow, S& structure) {
          return AnyBound(detail::bind_shared(method, flow, structure));
        }) {}

  [[nodiscard]] AnyBound bind(F& flow, S& structure) const { return bind_(flow, structure); }

 private:
  std::function<AnyBound(F&, S&)> bind_;
};

}  // namespace coapt::interfaces
