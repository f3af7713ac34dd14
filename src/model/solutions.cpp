#include "model/solutions.hpp"

#include <algorithm>

#include "terms/bounds.hpp"
#include "terms/evaluate.hpp"

namespace haven::model {

class SolutionLister::Search {
 public:
  Search(SolutionLister& lister, const Terms& variables, graph::Listing& listing)
      : lister_(lister),
        variables_(variables),
        listing_(listing),
        point_(lister.game_.variables.size()),
        room_(listing.limit()) {}

  Solutions run(const Term& formula) && {
    branch(formula, variables_, 0);
    return std::move(found_);
  }

 private:
  /// In the explorer's unit, which is about what it costs to store one number.
  static constexpr std::size_t substitution_effort = 64;
  static constexpr std::size_t query_effort = 2048;
  /// After this many dead ends in a row, Z3 is likely to do better. It also takes over from deep recursion.
  static constexpr std::size_t patience = 1000;

  void branch(Term formula, Terms open, std::size_t depth) {
    listing_.charge(substitution_effort);
    lister_.budget_.poll(substitution_effort * (1 + open.size()));
    fix_what_is_determined(formula, open);
    if (is_false(formula)) {
      ++dead_ends_;
      return;
    }
    if (open.empty()) return record();
    terms::Bounds bounds(formula);
    const auto choices = [&](const Term& variable) {
      return (variable->sort == Sort::real ? std::nullopt : bounds.of(variable).count())
          .value_or(graph::max_size);
    };
    const Term variable = std::ranges::min(open, {}, choices);
    if (depth > patience || (choices(variable) >= graph::max_size && !is_true(formula))) {
      return ask_z3(formula, open);
    }
    if (choices(variable) >= graph::max_size) return sample_freely(open);
    Terms rest = open;
    std::erase(rest, variable);
    const terms::Interval range = bounds.of(variable);
    for (Number value = range.low.value_or(0); value <= range.high && !is_cut_; value += 1) {
      if (dead_ends_ > patience) {
        const Term as_number = variable->sort == Sort::boolean
                                   ? choose(variable, terms::constant(1), terms::constant(0))
                                   : variable;
        return ask_z3(formula & at_most(terms::constant(value), as_number), open);
      }
      point_[variable->index] = value;
      branch(terms::Substitution({variable}, point_)(formula), rest, depth + 1);
    }
  }

  void fix_what_is_determined(Term& formula, Terms& open) {
    terms::Bounds bounds(formula);
    const auto fixed = std::ranges::stable_partition(open, [&](const Term& variable) {
      const terms::Interval& range = bounds.of(variable);
      if (range.low) point_[variable->index] = *range.low;
      return !range.low || range.low != range.high;
    });
    if (fixed.empty()) return;
    formula = terms::Substitution(Terms(fixed.begin(), fixed.end()), point_)(formula);
    open.erase(fixed.begin(), fixed.end());
  }

  /// Any values will do: small ones, scattered by a fixed rule.
  void sample_freely(const Terms& open) {
    for (std::size_t sample = 0; sample < listing_.sample_size() && !is_cut_; ++sample) {
      for (std::size_t i = 0; i < open.size(); ++i) {
        const auto pick =
            static_cast<long>((sample * (i + 1) * (i + 1) + (i * sample / 3)) % listing_.sample_size());
        point_[open[i]->index] = pick % 2 == 0 ? -pick / 2 : (pick + 1) / 2;
      }
      record();
    }
    give_up_on_all();
  }

  void ask_z3(const Term& formula, const Terms& open) {
    auto& smt = lister_.smt_;
    if (!smt) smt = std::make_unique<solvers::Smt>(point_.size(), lister_.budget_);
    smt->push();
    smt->add(formula);
    for (std::size_t count = 0; !is_cut_ && smt->check(); ++count) {
      listing_.charge(query_effort);
      if (count == listing_.sample_size()) {
        give_up_on_all();
        break;
      }
      const Values model = smt->model();
      Terms same;
      for (const Term& variable : open) {
        point_[variable->index] = model[variable->index];
        same.push_back(equal(variable, constant(variable->sort, model[variable->index])));
      }
      record();
      smt->add(!all_of(same));
    }
    smt->pop();
  }

  /// Other branches still get their samples, but not without end.
  void give_up_on_all() {
    found_.is_complete = false;
    room_ = std::min(room_, 8 * listing_.sample_size());
  }

  void record() {
    dead_ends_ = 0;
    is_cut_ = found_.all.size() >= room_;
    if (is_cut_) {
      found_.is_complete = false;
      return;
    }
    Values& values = found_.all.emplace_back();
    for (const Term& variable : variables_) values.push_back(point_[variable->index]);
  }

  SolutionLister& lister_;
  const Terms& variables_;
  graph::Listing& listing_;
  Values point_;
  Solutions found_;
  std::size_t room_;
  std::size_t dead_ends_ = 0;
  bool is_cut_ = false;
};

Solutions SolutionLister::list(const Term& formula, const Terms& variables, graph::Listing& listing) {
  return Search(*this, variables, listing).run(formula);
}

}  // namespace haven::model
