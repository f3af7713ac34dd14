#include "model/strategy/move_search.hpp"

namespace haven::model {
namespace {

/// The values of one argument, counted in strides.
class ArgumentLine {
 public:
  using Steps = terms::LineEvaluator::Steps;

  /// `density` is the number of strides in 1.
  ArgumentLine(terms::LineEvaluator& lines, const Controller::Level& level, Controller::Index condition,
               const mpz_class& stride, const mpz_class& density)
      : lines_(lines), level_(level), condition_(condition), stride_(stride) {
    if (level.range.low) low_ = -rounded_down(-*level.range.low, density);
    if (level.range.high) high_ = rounded_down(*level.range.high, density);
  }

  static mpz_class rounded_down(const Number& value, const mpz_class& density) {
    mpz_class result = value.get_num() * density;
    mpz_fdiv_q(result.get_mpz_t(), result.get_mpz_t(), value.get_den_mpz_t());
    return result;
  }

  /// Without a wish, an integer starts at its lowest value.
  void start_at(const Steps& wish) {
    start = wish.value_or(level_.sort == Sort::real ? 0 : low_.value_or(0));
    if (low_ && start < *low_) start = *low_;
    if (high_ && start > *high_) start = *high_;
  }

  /// The distance to the next value that passes, from `first` on, and up to `last`.
  Steps seek(int direction, const mpz_class& first, Steps last = std::nullopt) {
    if (const Steps& end = direction > 0 ? high_ : low_) {
      const mpz_class room = direction * (*end - start);
      if (!last || room < *last) last = room;
    }
    return run(direction, true, first, last);
  }

  /// Moves to the middle of the nearest stretch of values that pass, if that has two ends.
  void centre() {
    const Steps up = seek(1, 0);
    const Steps down = seek(-1, 1, up);
    if (!up && !down) return;
    start += down ? mpz_class(-*down) : *up;
    const Steps above = run(1, false, 1, std::nullopt);
    const Steps beneath = run(-1, false, 1, std::nullopt);
    if (above && beneath) start += (*above - *beneath) / 2;
  }

  mpz_class start;

 private:
  Steps run(int direction, bool wanted, const mpz_class& first, const Steps& last) {
    lines_.set(level_.input, start * stride_, direction * stride_);
    return lines_.seek(condition_, wanted, first, last, level_.patience());
  }

  terms::LineEvaluator& lines_;
  const Controller::Level& level_;
  Controller::Index condition_;
  const mpz_class& stride_;
  Steps low_;
  Steps high_;
};

}  // namespace

MoveSearch::MoveSearch(const Controller& controller, std::int64_t scale)
    : controller_(&controller), lines_(controller.program), scale_(scale != 0 ? scale : 1'000'000'000) {}

void MoveSearch::set(Controller::Index input, Sort sort, const Number& value) {
  lines_.set(input,
             sort == Sort::real ? mpz_class(unit_ / value.get_den() * value.get_num()) : value.get_num());
}

Number MoveSearch::value(Controller::Index index, Sort sort) {
  return Number(lines_.value(index)) / (sort == Sort::real ? unit_ : 1);
}

void MoveSearch::load(const mpz_class& factor) {
  unit_ = factor;
  for (const Number& value : position_) {
    if (!terms::is_whole(value)) unit_ = lcm(unit_, value.get_den());
  }
  lines_.set_unit(unit_);
  Controller::Index input = 0;
  for (const Terms* variables : {&controller_->game->state, &controller_->memory}) {
    for (const Term& variable : *variables) {
      set(input, variable->sort, position_[input]);
      ++input;
    }
  }
}

const Values& MoveSearch::enter(Values position) {
  position_ = std::move(position);
  const Terms& memory = controller_->memory;
  const std::size_t first = position_.size() - memory.size();
  for (std::size_t round = 0; round < controller_->rounds; ++round) {
    load(1);
    if (value(controller_->update[0], Sort::integer) == position_[first]) break;
    for (std::size_t index = 0; index < memory.size(); ++index)
      position_[first + index] = value(controller_->update[index], memory[index]->sort);
  }
  return position_;
}

Number MoveSearch::next_value(const Controller::Register& entry) {
  load(1);
  return value(entry.next, entry.variable->sort);
}

bool MoveSearch::holds(const Option& option, Aim aim, const Values& arguments) {
  mpz_class factor = 1;
  for (const Number& argument : arguments) factor = lcm(factor, argument.get_den());
  load(factor);
  for (const Level& level : option.levels) set(level.input, level.sort, arguments[level.position]);
  return lines_.value(option.conditions.*aim) != 0;
}

// Where the scale has no safe value, the grid is refined until it has each point at which a comparison
// changes, and one between any two.
std::optional<Values> MoveSearch::nearest(const Option& option, Aim aim, const Values* wish) {
  load(scale_);
  Query query = {option, aim, wish, 1, unit_ / scale_, Values(option.levels.size())};
  const auto reals =
      std::ranges::count_if(option.levels, [](const Level& level) { return level.sort == Sort::real; });
  bool is_found = choose(query, 0);
  query.stride = 1;
  for (std::ptrdiff_t round = 0; !is_found && reals > 0 && round <= std::min<std::ptrdiff_t>(reals, 4);
       ++round) {
    if (round > 0) load(2 * unit_ * lines_.slopes());
    lines_.collect_slopes(true);
    is_found = choose(query, 0);
  }
  lines_.collect_slopes(false);
  return is_found ? std::optional(std::move(query.found[0])) : std::nullopt;
}

std::vector<Values> MoveSearch::all(const Option& option, Aim aim, std::size_t most) {
  load(scale_);
  Query query = {option, aim, nullptr, most + 1, 1, Values(option.levels.size())};
  // An equation may give a real argument a value that the unit lacks.
  for (const Level& level : option.levels) {
    if (level.sort != Sort::real) continue;
    lines_.collect_slopes(true);
    choose(query, 0);
    query.found.clear();
    load(unit_ * lines_.slopes());
    lines_.collect_slopes(false);
  }
  choose(query, 0);
  return std::move(query.found);
}

// The last argument's line has applied the condition, if there is an argument.
bool MoveSearch::accept(Query& query) {
  if (!query.option.levels.empty() || lines_.value(query.option.conditions.*query.aim) != 0)
    query.found.push_back(query.arguments);
  return query.found.size() == query.wanted;
}

bool MoveSearch::choose(Query& query, std::size_t depth) {
  const std::vector<Level>& levels = query.option.levels;
  if (depth == levels.size()) return accept(query);
  const Level& level = levels[depth];
  const mpz_class stride = level.is_free_real() ? query.stride : 1;
  const mpz_class density = level.sort == Sort::real ? mpz_class(unit_ / stride) : 1;
  ArgumentLine line(lines_, level, level.conditions.*query.aim, stride, density);
  if (query.wish != nullptr) {
    line.start_at((ArgumentLine::rounded_down((*query.wish)[level.position], 2 * density) + 1) >> 1);
  } else {
    line.start_at(std::nullopt);
    if (level.is_free_real()) line.centre();
  }
  const bool takes_first = depth + 1 == levels.size() && query.wanted == 1;
  Steps up = line.seek(1, 0);
  Steps down;
  bool knows_down = false;
  for (std::size_t tries = level.tries(); tries > 0;) {
    if (!knows_down && up != 0) {
      down = line.seek(-1, 1, takes_first ? up : std::nullopt);
      knows_down = true;
    }
    if (!up && !down) break;
    const bool goes_up = up && (!down || *up <= *down);
    const mpz_class distance = goes_up ? *up : *down;
    const int direction = goes_up ? 1 : -1;
    const mpz_class chosen = line.start + (direction * distance);
    lines_.set(level.input, chosen * stride);
    query.arguments[level.position] = Number(chosen) / density;
    const std::size_t before = query.found.size();
    if (choose(query, depth + 1)) return true;
    if (query.found.size() == before) --tries;
    (goes_up ? up : down) = line.seek(direction, distance + 1);
  }
  return false;
}

}  // namespace haven::model
