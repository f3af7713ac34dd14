#pragma once

#include <span>

#include "model/formats/issy/issy.hpp"

namespace haven::model::issy {

/// Collects what the readers of both formats find, and refuses what makes no sense. Each name is a view into
/// the source, and errors point at it.
class Builder {
 public:
  /// Keeps a reference to `source`.
  explicit Builder(const Source& source) : source_(source) {}

  void declare(std::string_view name, Sort sort, bool is_input);
  [[nodiscard]] std::optional<Term> find(std::string_view name) const;
  /// `where` is its name.
  [[nodiscard]] Term next_value(std::string_view where, const Term& variable) const;
  [[nodiscard]] Terms state_variables() const;
  [[nodiscard]] std::vector<std::string> names() const { return variable_names_.all(); }

  void add_formula(const temporal::Formulas& assumptions, const temporal::Formulas& guarantees) {
    result_.formulas.push_back((!all_of(assumptions)) | all_of(guarantees));
  }

  /// These two are for the game that the next `finish_game` ends.
  void add_location(std::string_view name, std::string_view rank, const Term& domain);
  void add_transition(std::string_view from, std::string_view to, const Term& relation) {
    transitions_.push_back({from, to, relation});
  }
  enum class Repeats : std::uint8_t { are_errors, replace };
  void finish_game(std::string_view initial, std::string_view objective, Repeats repeated_transitions);

  Specification finish() &&;

  [[noreturn]] void fail(std::string_view where, std::string_view message, std::string_view hint = {}) const {
    source_.fail(offset_of(where), message, hint);
  }

 private:
  struct Transition {
    std::string_view from;
    std::string_view to;
    Term relation;
  };

  [[nodiscard]] std::size_t offset_of(std::string_view token) const {
    return std::min(static_cast<std::size_t>(token.data() - source_.text().data()), source_.end());
  }
  [[nodiscard]] std::uint32_t location_of(std::string_view name) const;

  const Source& source_;
  Specification result_;
  Names variable_names_;
  Arena arena_;
  Names location_names_;
  std::vector<Transition> transitions_;
};

}  // namespace haven::model::issy
