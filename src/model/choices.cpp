#include "model/choices.hpp"

#include <algorithm>
#include <limits>
#include <set>
#include "base/required.hpp"

namespace haven::model {
namespace {

/// Trying this many choices is as quick as one step of narrowing, or as recalling which of them pass.
constexpr std::size_t choices_to_just_try = 16;
/// Past this many, narrowing at each state is quicker than trying them all.
constexpr std::size_t max_listed_choices = 4096;
constexpr std::size_t max_candidates_for_listing = std::size_t{1} << 16U;
constexpr std::size_t max_candidates_at_state = std::size_t{1} << 18U;

constexpr std::uint32_t max_read_bits = 16;
/// Remembering pays only if several states share an entry, so this many bits of the state must stay unread.
constexpr std::uint32_t min_unread_bits = 3;
constexpr std::size_t max_remembered_choices = std::size_t{1} << 22U;
/// Stands in place of a count.
constexpr std::uint32_t too_many_choices = std::numeric_limits<std::uint32_t>::max();

/// The indices of the variables in `term` that are among the first `width` words of a row.
std::set<std::uint32_t> state_read_by(const Term& term, const terms::RowLayout& layout, std::size_t width) {
  std::set<std::uint32_t> indices;
  for (const Term& variable : variables_in(term)) {
    const auto& field = layout[variable->index];
    if (field && field->word < width) indices.insert(variable->index);
  }
  return indices;
}

}  // namespace

std::optional<Choices> Choices::make(const Terms& arguments, Terms& conditions,
                                     const terms::RowLayout& layout, std::size_t width, Budget& budget) {
  Choices choices;
  choices.width_ = width;
  choices.rows_.resize(width + 1);
  for (const Term& argument : arguments) choices.arguments_.push_back(required(layout[argument->index]));

  Terms alone;
  Terms with_state;
  for (const Term& condition : conditions) {
    (state_read_by(condition, layout, width).empty() ? alone : with_state).push_back(condition);
  }
  if (!choices.narrow_by(alone, layout)) return std::nullopt;
  const std::vector<std::uint32_t> any_key(width, 0);
  if (!choices.find(any_key, max_candidates_for_listing, budget) ||
      choices.found_.size() > max_listed_choices) {
    if (!choices.narrow_by(conditions, layout)) return std::nullopt;
    choices.pick_remembered(conditions, layout, true);
    conditions.clear();
    return choices;
  }
  choices.listed_ = choices.found_;
  choices.narrower_.reset();
  choices.filter_.reset();
  conditions = with_state;
  if (choices.listed_.size() <= choices_to_just_try) return choices;
  const Terms picked = choices.pick_remembered(conditions, layout, false);
  if (picked.empty()) return choices;
  choices.filter_ = terms::ColumnProgram::compile({all_of(picked)}, layout);
  if (!choices.filter_) return std::nullopt;
  return choices;
}

bool Choices::narrow_by(const Terms& conditions, const terms::RowLayout& layout) {
  const Terms guard = {all_of(conditions)};
  narrower_ = terms::ColumnProgram::compile(guard, layout, terms::ColumnProgram::Tables::none);
  filter_ = terms::ColumnProgram::compile(guard, layout);
  return narrower_ && filter_;
}

// Takes conditions in their order for as long as they read few bits together. What the user wrote comes first
// there, and tends to rule out more than the ranges of the results do.
Terms Choices::pick_remembered(Terms& conditions, const terms::RowLayout& layout, bool all_or_none) {
  std::uint32_t state_bits = 0;
  for (const auto& field : layout) state_bits += field && field->word < width_ ? field->bits : 0;
  std::set<std::uint32_t> read;
  Terms picked;
  Terms others;
  for (const Term& condition : conditions) {
    std::set<std::uint32_t> wider = state_read_by(condition, layout, width_);
    wider.insert(read.begin(), read.end());
    std::uint32_t bits = 0;
    for (const std::uint32_t index : wider) bits += required(layout[index]).bits;
    const bool is_few = bits == 0 || (bits <= max_read_bits && bits + min_unread_bits <= state_bits);
    (is_few ? picked : others).push_back(condition);
    if (!is_few) continue;
    read = std::move(wider);
    read_bits_ = bits;
  }
  for (const std::uint32_t index : read) read_.push_back(required(layout[index]));
  remembers_ = !all_or_none || others.empty();
  conditions = std::move(others);
  return picked;
}

std::optional<Choices::Words> Choices::recall_or_find(Words key, Budget& budget) {
  if (!remembers_)
    return find(key, max_candidates_at_state, budget) ? std::optional<Words>(found_) : std::nullopt;
  if (places_.empty() || remembered_.size() > max_remembered_choices) {
    places_.assign(std::size_t{1} << read_bits_, 0);
    remembered_.clear();
  }
  std::size_t index = 0;
  for (const terms::BitField& field : read_) index = (index << field.bits) | field.read(key);
  std::uint32_t& place = places_[index];
  if (place == 0) {
    const bool is_found = find(key, max_candidates_at_state, budget);
    remembered_.push_back(is_found ? static_cast<std::uint32_t>(found_.size()) : too_many_choices);
    place = static_cast<std::uint32_t>(remembered_.size());
    if (is_found) remembered_.insert(remembered_.end(), found_.begin(), found_.end());
  }
  const std::uint32_t count = remembered_[place - 1];
  if (count == too_many_choices) return std::nullopt;
  return Words(remembered_).subspan(place, count);
}

bool Choices::find(Words key, std::size_t limit, Budget& budget) {
  constexpr std::size_t max_rows = terms::ColumnProgram::max_rows;
  if (!narrower_) {
    found_ = listed_;
  } else if (!narrow(key, limit, budget)) {
    return false;
  }
  for (std::size_t word = 0; word < width_; ++word) {
    std::fill_n(rows_[word].begin(), std::min(found_.size(), max_rows), key[word]);
  }
  terms::ColumnProgram& filter = required(filter_);
  std::size_t kept = 0;
  for (std::size_t first = 0; first < found_.size(); first += max_rows) {
    const std::size_t rows = std::min(found_.size() - first, max_rows);
    budget.poll(rows + filter.size());
    std::copy_n(&found_[first], rows, rows_[width_].begin());
    filter.run(rows_, rows);
    for (std::size_t row = 0; row < rows; ++row) {
      found_[kept] = rows_[width_][row];
      kept += filter.result(0)[row];
    }
  }
  found_.resize(kept);
  if (!std::ranges::is_sorted(found_)) std::ranges::sort(found_);
  return true;
}

bool Choices::narrow(Words key, std::size_t limit, Budget& budget) {
  corners_.resize(2 * (width_ + 1));
  const std::span lowest = std::span(corners_).first(width_ + 1);
  const std::span highest = std::span(corners_).last(width_ + 1);
  std::ranges::copy(key, lowest.begin());
  std::ranges::copy(key, highest.begin());
  Box whole = {0, 0};
  for (const terms::BitField& field : arguments_) {
    whole.highest |= static_cast<std::uint32_t>(field.range.high - field.range.low) << field.shift;
  }
  terms::ColumnProgram& narrower = required(narrower_);
  found_.clear();
  boxes_.assign(1, whole);
  for (std::size_t steps = 0; !boxes_.empty(); ++steps) {
    if (steps > limit) return false;
    budget.poll(narrower.size());
    const Box box = boxes_.back();
    boxes_.pop_back();
    lowest[width_] = box.lowest;
    highest[width_] = box.highest;
    const terms::Range holds = narrower.range_between(lowest, highest);
    if (holds.high == 0) continue;
    const auto length = [&](const terms::BitField& field) {
      return field.read(highest) - field.read(lowest);
    };
    std::uint64_t size = 1;
    for (const terms::BitField& field : arguments_) size *= std::uint64_t{length(field)} + 1;
    if (holds.low == 1 || size <= choices_to_just_try) {
      if (found_.size() + size > limit) return false;
      add_all(box);
      continue;
    }
    const terms::BitField& widest = *std::ranges::max_element(arguments_, {}, length);
    const std::uint32_t half = length(widest) / 2;
    boxes_.push_back({box.lowest + ((half + 1) << widest.shift), box.highest});
    boxes_.push_back({box.lowest, box.highest - ((length(widest) - half) << widest.shift)});
  }
  return true;
}

// Counts through the box like an odometer.
void Choices::add_all(Box box) {
  std::uint32_t choice = box.lowest;
  found_.push_back(choice);
  while (choice != box.highest) {
    for (const terms::BitField& field : arguments_) {
      const std::uint32_t bits = field.mask() << field.shift;
      if ((choice & bits) != (box.highest & bits)) {
        choice += 1U << field.shift;
        break;
      }
      choice = (choice & ~bits) | (box.lowest & bits);
    }
    found_.push_back(choice);
  }
}

}  // namespace haven::model
