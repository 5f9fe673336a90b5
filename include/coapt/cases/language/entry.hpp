// One key of a case file, read as its declaration says.
#pragma once

#include <concepts>
#include <cstdint>
#include <filesystem>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "coapt/cases/keys/form.hpp"
#include "coapt/cases/language/units.hpp"
#include "coapt/driver/parameters/parameters.hpp"
#include "coapt/heart/circulation.hpp"
#include "coapt/io/checkpoint.hpp"
#include "coapt/linalg/ranks/cluster.hpp"

namespace coapt::cases::detail {

/// What all the entries of a case share.
struct Context {
  driver::Parameters* keys = nullptr;
  const Form* form = nullptr;  ///< of the whole file
  std::filesystem::path file;
  const linalg::Cluster* cluster = nullptr;
  std::optional<UnitSystem> units{};
  bool steady = false;
  std::vector<std::string> notices{};
  std::vector<std::string> tables{};                 ///< a line on each, and on other data, as it was understood
  std::map<std::string, std::uint32_t> checksums{};  ///< of the files that it names, by key
  std::map<std::string, double> leanings{};          ///< by the key of a table: its mean over the mean of its size
  std::shared_ptr<const heart::Beat> beat{};         ///< once a datum has taken one of its curves
  double memory = 0;                                 ///< that its data take, in bytes
};

/// The case's form gives each its range, its choices and its default, and one that the form lacks cannot be read. What
/// nobody reads is refused. A getter's fallback is for a default that is computed. A key with no default is needed.
class Entry {
 public:
  explicit Entry(Context& context, std::string key = "") : context_(&context), key_(std::move(key)) {}

  Entry operator[](const std::string& name) const { return Entry(*context_, key_.empty() ? name : key_ + "." + name); }

  [[nodiscard]] Context& context() const { return *context_; }
  [[nodiscard]] const std::string& key() const { return key_; }
  [[nodiscard]] std::string name() const { return key_.substr(key_.rfind('.') + 1); }
  [[nodiscard]] bool given() const { return keys().has(key_); }
  [[nodiscard]] bool is_list() const { return is(Kind::list); }
  [[nodiscard]] bool is_group() const { return is(Kind::empty_group) || (given() && setting() == nullptr); }

  [[noreturn]] void refuse(std::string_view reason) const;

  /// Refuses a model that does not run under mpirun, if this is such a run.
  void require_one_rank(std::string_view model) const;

  /// Names this key in what `work` refuses.
  template <std::invocable Work>
  auto blame(const Work& work) const {
    try {
      return work();
    } catch (const InputError& error) {
      refuse(error.what());
    }
  }

  void need() const { parent().need_one_of({name()}); }

  /// Refuses keys, here and below, that the form does not allow together or cannot do without.
  void check_relations() const;

  /// For a key that is harmless where a case is run both ways.
  void note_if_steady() const;

  /// Refuses the key if it is given.
  void forbid(const std::string& reason) const { keys().inapplicable(key_, reason); }

  /// Those of a list, or else the entry itself; none if it is not given.
  [[nodiscard]] std::vector<Entry> items() const;

  /// Those of a group whose names are the user's, in alphabetical order; none if it is not given.
  [[nodiscard]] std::vector<Entry> members() const;

  /// Whether a group is given, which may be empty.
  [[nodiscard]] bool present() const;

  /// Whether it is `true`, or a group of options.
  [[nodiscard]] bool enabled() const { return is_group() ? present() : flag(); }

  [[nodiscard]] bool flag(std::optional<bool> fallback = {}) const {
    return std::get<bool>(read(Type::flag, fallback));
  }

  [[nodiscard]] int integer() const { return std::get<int>(read(Type::integer, {})); }

  /// A free text, or one of its choices.
  [[nodiscard]] std::string text(const std::optional<std::string>& fallback = {}) const {
    return std::get<std::string>(read(Type::text, fallback));
  }

  /// The place of its text among its choices.
  [[nodiscard]] int place(const std::optional<std::string>& fallback = {}) const;

  /// A number in the case's units, or a text with a number and a unit.
  [[nodiscard]] double quantity(Dimension dimension, std::optional<double> fallback = {}) const;

  [[nodiscard]] double express(const Quantity& quantity, Dimension dimension, std::string_view spelt) const;

  /// The items of a list of that length.
  [[nodiscard]] std::vector<Entry> components(int size) const;

  /// Of a file that exists, from the folder of the case file.
  [[nodiscard]] std::filesystem::path path() const;

 private:
  using Kind = driver::detail::Setting::Kind;
  using Type = Rule::Type;

  [[nodiscard]] driver::Parameters& keys() const { return *context_->keys; }
  [[nodiscard]] const driver::detail::Setting* setting() const { return key_.empty() ? nullptr : keys().given(key_); }
  [[nodiscard]] bool is(Kind kind) const { return setting() != nullptr && setting()->kind == kind; }

  [[nodiscard]] Entry parent() const;
  void need_one_of(const std::vector<std::string>& names) const;
  [[nodiscard]] std::vector<const Form*> forms() const;
  void descend(const Form& form, const std::string& path, std::vector<const Form*>& found) const;
  [[nodiscard]] const Form* find_value(Type type) const;
  [[nodiscard]] const Form& value_form(Type type) const;
  void need_if_required() const;
  [[nodiscard]] Value read(Type type, const std::optional<Value>& computed, std::optional<double> meaning = {}) const;

  Context* context_;
  std::string key_;
};

}  // namespace coapt::cases::detail

#ifndef COAPT_COMPILED_FILES
#include "coapt/cases/language/entry.ipp"
#endif
