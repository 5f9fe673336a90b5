// The base of the abstract classes that hide a user's type from compiled code.
#pragma once

namespace coapt::detail {

/// It is only ever held by pointer, so it can be neither copied nor sliced.
class Virtual {
 public:
  Virtual() = default;
  Virtual(const Virtual&) = delete;
  Virtual(Virtual&&) = delete;
  Virtual& operator=(const Virtual&) = delete;
  Virtual& operator=(Virtual&&) = delete;
  virtual ~Virtual() = default;
};

}  // namespace coapt::detail
