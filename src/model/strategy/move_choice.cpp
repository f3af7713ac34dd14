#include "model/strategy/move_choice.hpp"

#include "terms/evaluate.hpp"

namespace haven::model {
namespace {

constexpr std::size_t effort_per_query = 15'000;
constexpr std::size_t effort_per_rewritten_node = 200;
constexpr std::size_t effort_per_evaluated_node = 10;

std::size_t count_nodes(const Term& term) {
  std::size_t nodes = 0;
  for_each_node(term, [&](const Term& /*node*/) { ++nodes; });
  return nodes;
}

Values values_at(const Terms& terms, const Values& point) {
  terms::Evaluator value(point);
  Values values;
  for (const Term& term : terms) values.push_back(value(term));
  return values;
}

}  // namespace

MoveChoice::MoveChoice(const Game& game, GroundMoves& moves, const Values& state, std::size_t& effort)
    : game_(game), moves_(moves), state_(state), effort_(effort) {
  terms::Substitution here(game.state, state);
  for (GroundMove& step : moves.of(moves.owner(state))) {
    effort_ += effort_per_evaluated_node * game.variables.size();
    if (step.arguments.empty()) {
      if (auto transition = moves.find(step, state, Term())) closed_.push_back(std::move(*transition));
      continue;
    }
    Open open = {&step, Term(), {}, Values(game.variables.size())};
    if (!restrict_to(open, here(step.guard))) continue;
    for (const Term& value : step.next) open.next.push_back(here(value));
    open_.push_back(std::move(open));
  }
}

bool MoveChoice::restrict_to(Open& open, const Term& condition) {
  const Term allowed = open.allowed & condition;
  if (is_false(allowed)) return false;
  if (!holds(condition, open.values)) {
    effort_ += effort_per_query + (effort_per_rewritten_node * count_nodes(allowed));
    auto values = moves_.smt().find(allowed);
    if (!values) return false;
    open.values = std::move(*values);
  }
  open.allowed = allowed;
  return true;
}

bool MoveChoice::prefer(const Term& set) {
  effort_ += count_nodes(set) * ((effort_per_evaluated_node * (closed_.size() + 1)) +
                                 (effort_per_rewritten_node * open_.size()));
  std::vector<Transition> closed;
  std::ranges::copy_if(closed_, std::back_inserter(closed),
                       [&](const Transition& transition) { return holds(set, transition.next); });
  std::vector<Open> open;
  for (Open one : open_) {
    if (restrict_to(one, terms::Substitution(game_.state, one.next)(set))) open.push_back(std::move(one));
  }
  if (closed.empty() && open.empty()) return false;
  closed_ = std::move(closed);
  open_ = std::move(open);
  return true;
}

// Each bound is a multiple of its stride, so that it leaves room for short numbers.
void MoveChoice::raise(const Term& measure) {
  constexpr int tries_per_stride = 4;
  if (is_number(measure)) return;
  Number best = evaluate(measure, some_successor());
  for (const Transition& transition : closed_) best = std::max(best, evaluate(measure, transition.next));
  const auto reaches = [&](const Number& bound) { return prefer(at_most(terms::constant(bound), measure)); };
  for (const Number& stride : {Number(4), Number(1), Number(1, 4), Number(1, 20)}) {
    if (open_.empty() || (stride < 1 && measure->sort != Sort::real)) break;
    for (int count = 0; count < tries_per_stride; ++count) {
      if (!reaches((terms::floor(best / stride) + 1) * stride)) break;
      best = evaluate(measure, some_successor());
    }
  }
  reaches(open_.empty() ? best : Number(terms::floor(best * 20) / 20));
}

Values MoveChoice::some_successor() const {
  return closed_.empty() ? values_at(open_[0].next, open_[0].values) : closed_[0].next;
}

void MoveChoice::shorten(Open& open, const Term& argument) {
  constexpr int finest = 1'000'000;
  const auto is = [&](const Number& value) { return equal(argument, constant(argument->sort, value)); };
  const Number value = open.values[argument->index];
  if (restrict_to(open, is(0))) return;
  for (Number scale = 1; argument->sort == Sort::real && scale <= finest; scale *= 10) {
    const Number lower = terms::floor(value * scale) / scale;
    if (lower == value || restrict_to(open, is(lower) | is(lower + (1 / scale)))) break;
  }
  restrict_to(open, is(open.values[argument->index]));
}

std::vector<Transition> MoveChoice::take() && {
  constexpr std::size_t enough = 4;
  for (Open& open : open_) {
    if (closed_.size() >= enough) break;
    for (const Term& argument : open.step->arguments) shorten(open, argument);
    Transition transition = {open.step, state_, values_at(open.next, open.values)};
    transition.values.resize(game_.variables.size());
    for (std::size_t index = 0; index < open.step->chosen.size(); ++index) {
      transition.values[open.step->move->arguments[index]->index] =
          evaluate(open.step->chosen[index], open.values);
    }
    closed_.push_back(std::move(transition));
  }
  return std::move(closed_);
}

}  // namespace haven::model
