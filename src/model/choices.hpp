// The values of a move's arguments that are worth trying at a state. A choice is one word with all arguments
// in bit fields; in a row it follows the words of the state's key.
//
// Conditions on the arguments alone are solved once. If many choices are left, those that pass further
// conditions are remembered by the values of the few state variables that those conditions read. If very many
// are left, each state narrows the arguments itself: it halves their ranges, and drops a part as soon as
// interval arithmetic shows that the guard fails throughout it.
#pragma once

#include "model/game.hpp"
#include "terms/column_program.hpp"

namespace haven::model {

class Choices {
 public:
  using Words = std::span<const std::uint32_t>;

  /// `layout` has the state's fields, in keys of `width` words, and those of `arguments`. `conditions` are
  /// the conjuncts of the guard that read an argument; those that `at` makes sure of are taken out. Nothing
  /// if they cannot be compiled.
  static std::optional<Choices> make(const Terms& arguments, Terms& conditions,
                                     const terms::RowLayout& layout, std::size_t width, Budget& budget);

  /// In ascending order, and valid until the next call. Nothing if they are too many, or too hard to find.
  std::optional<Words> at(Words key, Budget& budget) {
    return filter_ ? recall_or_find(key, budget) : Words(listed_);
  }

  /// All that meet the conditions on the arguments alone, if those are few; else none.
  [[nodiscard]] Words listed() const { return listed_; }

 private:
  /// The choices with each argument between its values in these two.
  struct Box {
    std::uint32_t lowest;
    std::uint32_t highest;
  };

  Choices() = default;

  bool narrow_by(const Terms& conditions, const terms::RowLayout& layout);
  Terms pick_remembered(Terms& conditions, const terms::RowLayout& layout, bool all_or_none);

  std::optional<Words> recall_or_find(Words key, Budget& budget);
  /// Leaves the choices in `found_`. False if there are more than `limit` candidates.
  bool find(Words key, std::size_t limit, Budget& budget);
  bool narrow(Words key, std::size_t limit, Budget& budget);
  void add_all(Box box);

  std::size_t width_ = 0;
  std::vector<terms::BitField> arguments_;
  /// The candidates come from `narrower_` if there is one, and else from `listed_`. They must pass `filter_`.
  std::vector<std::uint32_t> listed_;
  std::optional<terms::ColumnProgram> narrower_;
  std::optional<terms::ColumnProgram> filter_;

  bool remembers_ = false;
  /// The state variables that `filter_` reads. Their bits index `places_`.
  std::vector<terms::BitField> read_;
  std::uint32_t read_bits_ = 0;
  /// One more than where `remembered_` has a count and then so many choices; 0 if nothing is known.
  std::vector<std::uint32_t> places_;
  std::vector<std::uint32_t> remembered_;

  std::vector<std::uint32_t> found_;
  std::vector<Box> boxes_;
  std::vector<std::uint32_t> corners_;
  std::vector<terms::ColumnProgram::Column> rows_;
};

}  // namespace haven::model
