// Builds a controller from a winning set, one control at a time (Jiang, Lin and Hung, ICCAD 2009; Bloem,
// Egly, Klampfl, Könighofer and Lonsing, FMCAD 2014).
//
// Treat the later controls as inputs. Where only one value of this control is safe, it must take that value;
// everywhere else it is free. Any function that separates the two sets keeps a safe choice for the later
// controls. One is learnt cube by cube from unsatisfiable cores, and substituted before the next control's
// turn.
#include "circuit/engines/sat_controller.hpp"

#include <map>

#include "circuit/cnf.hpp"

namespace haven::circuit {
namespace {

/// Learns a union of cubes that holds on `on` and not on `off`.
class Cover {
 public:
  Cover(Aig& logic, Signal on, Signal off, Budget& budget)
      : logic_(logic), uncovered_(logic, budget), off_(logic, budget) {
    uncovered_.require(on);
    off_.require(off);
  }

  /// Adds a cube over `leaves`. False if none is missing.
  bool grow(const std::vector<std::size_t>& leaves) {
    if (!uncovered_.can_hold({})) return false;
    const Signals point = cube_of(uncovered_.values(0, logic_.leaves()));
    Signals cube;
    for (const std::size_t index : leaves) cube.push_back(point[index]);
    cubes_.push_back(off_.shrink(std::move(cube)));
    literals_ += cubes_.back().size();
    uncovered_.require_any(negated(cubes_.back()));
    return true;
  }

  [[nodiscard]] std::size_t literals() const { return literals_; }
  [[nodiscard]] Signal function() const { return factored(cubes_); }

 private:
  /// The union of the cubes in few gates: the most frequent literal is factored out, recursively.
  [[nodiscard]] Signal factored(std::vector<Signals> cubes) const {
    Signal result = never;
    while (!cubes.empty()) {
      std::map<Signal, std::size_t> counts;
      for (const Signals& cube : cubes) {
        if (cube.empty()) return always;
        for (const Signal literal : cube) ++counts[literal];
      }
      const Signal commonest =
          std::ranges::max_element(counts, {}, [](const auto& entry) { return entry.second; })->first;
      std::vector<Signals> with;
      std::vector<Signals> without;
      for (Signals& cube : cubes) {
        (std::erase(cube, commonest) > 0 ? with : without).push_back(std::move(cube));
      }
      const Signal rest = with.size() == 1 ? logic_.all_of(with[0]) : factored(std::move(with));
      result = logic_.either(result, logic_.both(commonest, rest));
      cubes = std::move(without);
    }
    return result;
  }

  Aig& logic_;
  Cnf uncovered_;
  Cnf off_;
  std::vector<Signals> cubes_;
  std::size_t literals_ = 0;
};

/// A function that holds on `on` and not on `off`. Covers of both sets grow side by side, and the first to be
/// complete is taken.
Signal separate(Aig& logic, Signal on, Signal off, Budget& budget) {
  const auto leaves = support(logic, Signals{on, off});
  Cover ones(logic, on, off, budget);
  Cover zeros(logic, off, on, budget);
  while (true) {
    const bool is_turn_of_ones = ones.literals() <= zeros.literals();
    Cover& cover = is_turn_of_ones ? ones : zeros;
    if (!cover.grow(leaves)) return cover.function().negated_if(!is_turn_of_ones);
  }
}

}  // namespace

void add_controller(const Game& game, Certificate& certificate, Budget& budget) {
  if (certificate.winner != 0) return;
  Aig& logic = certificate.logic;
  Copier from_game(game.aig, logic);
  const Signal no_error = !from_game(game.error);
  Signal safe = logic.both(no_error, Copier(logic, logic, from_game(game.next))(certificate.winning_set));
  Signals leaves = identity(logic);
  for (std::size_t index = game.first_control(); index < leaves.size(); ++index) {
    const auto safe_with = [&](Signal value) {
      Signals changed = identity(logic);
      changed[index] = value;
      return Copier(logic, logic, changed)(safe);
    };
    const Signal if_set = safe_with(always);
    const Signal if_clear = safe_with(never);
    const Signal must_set = logic.both(certificate.winning_set, logic.both(if_set, !if_clear));
    const Signal must_clear = logic.both(certificate.winning_set, logic.both(if_clear, !if_set));
    leaves[index] = separate(logic, must_set, must_clear, budget);
    safe = safe_with(leaves[index]);
  }
  // A function may read later controls, so those are replaced by their own functions, from the last one back.
  for (std::size_t index = leaves.size(); index-- > game.first_control();) {
    leaves[index] = Copier(logic, logic, leaves)(leaves[index]);
    certificate.controls[index - game.first_control()] = leaves[index];
  }
}

}  // namespace haven::circuit
