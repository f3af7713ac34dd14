#include "translate/c_header.hpp"

#include "model/strategy/c_header.hpp"

namespace haven::translate {

std::string to_c(const model::Game& game, const ViaCircuit& answer, std::string_view prefix, Budget& budget) {
  require_exportable(game);
  const circuit::Aig& logic = answer.certificate.logic;
  terms::Terms nodes(logic.size(), terms::truth(false));
  for (const terms::Term& variable : game.state) {
    const Field& field = answer.translation.bits.fields[variable->index];
    for (std::size_t bit = 0; bit < field.width; ++bit) {
      nodes[1 + field.first + bit] =
          variable->sort == terms::Sort::boolean
              ? variable
              : equal(remainder(quotient(variable - terms::constant(field.low), mpz_class(1) << bit), 2),
                      terms::constant(1));
    }
  }
  const auto term_of = [&](circuit::Signal signal) {
    return signal.is_negated() ? !nodes[signal.node()] : nodes[signal.node()];
  };
  for (const circuit::Node node : cone(logic, circuit::Signals{answer.certificate.winning_set})) {
    if (logic.is_gate(node)) {
      nodes[node] = term_of(logic.operands(node)[0]) & term_of(logic.operands(node)[1]);
    }
  }
  return model::to_c(game, term_of(answer.certificate.winning_set), prefix, budget);
}

std::string to_c(const model::Game& /*game*/, const ViaParityCircuit& /*answer*/, std::string_view /*prefix*/,
                 Budget& /*budget*/) {
  throw InputError("only a strategy for safety can be exported");
}

std::string to_c(const model::Game& /*game*/, const ViaWords& /*answer*/, std::string_view /*prefix*/,
                 Budget& /*budget*/) {
  throw InputError(
      "this proof is an automaton on digits; try --engine smt-invariant, or export the game that 'haven "
      "convert --to blocks' writes");
}

}  // namespace haven::translate
