#pragma once

#include <map>
#include <optional>

#include "temporal/monitor.hpp"
#include "terms/rewrite.hpp"

namespace haven::temporal {

/// The registers of a monitor that is being built.
class Registers {
 public:
  static constexpr std::size_t max_count = 20'000;

  /// Keeps a reference to `make_variable`.
  explicit Registers(const MakeVariable& make_variable) : make_variable_(make_variable) {}

  /// Each is named by `kind` and a number.
  Term add_bit(const std::string& kind) { return add(kind, terms::Sort::boolean, 1); }
  Term add_number(const std::string& kind, std::uint32_t high) {
    return add(kind, terms::Sort::integer, high);
  }
  void set_next(const Term& variable, const Term& next) { all_[places_.at(variable)].next = next; }

  /// Holds at the first letter only.
  Term is_first() {
    if (!started_) set_next(started_.emplace(add_bit("started")), terms::truth(true));
    return !*started_;
  }

  std::vector<Register> take() && { return std::move(all_); }

 private:
  Term add(const std::string& kind, terms::Sort sort, std::uint32_t high) {
    if (all_.size() == max_count)
      throw TooLarge("the formula needs more variables than the limit of " + std::to_string(max_count));
    Term variable = make_variable_(kind + std::to_string(++counts_[kind]), sort);
    places_.emplace(variable, all_.size());
    all_.push_back({variable, variable, high});
    return variable;
  }

  const MakeVariable& make_variable_;
  std::vector<Register> all_;
  terms::TermMap<std::size_t> places_;
  std::map<std::string, std::size_t> counts_;
  std::optional<Term> started_;
};

/// The one of `values` that a register from 0 up picks, found by halving.
inline Term select(const Term& index, std::span<const Term> values, std::size_t first = 0) {
  if (values.size() == 1) return values[0];
  const std::size_t half = values.size() / 2;
  return choose(below(index, terms::constant(first + half)), select(index, values.first(half), first),
                select(index, values.subspan(half), first + half));
}

}  // namespace haven::temporal
