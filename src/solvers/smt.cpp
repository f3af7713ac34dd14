#include "solvers/smt.hpp"

#include <z3++.h>
#include <z3_spacer.h>

#include <algorithm>
#include <unordered_set>
#include <utility>

#include "terms/evaluate.hpp"
#include "terms/numbers.hpp"
#include "terms/rewrite.hpp"
#include "terms/smtlib.hpp"

namespace haven::solvers {

using terms::Number;
using terms::Op;
using terms::Sort;
using terms::Term;
using terms::Terms;
using terms::Values;

struct SmtSession::Context {
  std::optional<z3::context> z3;
};

std::weak_ptr<SmtSession::Context>& SmtSession::current() {
  static thread_local std::weak_ptr<Context> context;
  return context;
}

SmtSession::SmtSession() : context_(current().lock()) {
  if (!context_) current() = context_ = std::make_shared<Context>();
}

SmtSession SmtSession::apart() { return SmtSession(std::make_shared<Context>()); }

SmtSession::Use::Use(const SmtSession& session) : earlier_(std::exchange(current(), session.context_)) {}

SmtSession::Use::~Use() { current() = earlier_; }

namespace {

class Translation {
 public:
  Translation(z3::context& context, Number scale) : context_(context), scale_(std::move(scale)) {}

  const z3::expr& to_z3(const Term& term) {
    if (const auto known = known_.find(term); known != known_.end()) return known->second;
    return known_.emplace(term, build(term)).first->second;
  }

  z3::expr value(const Number& number, Sort sort) {
    return numeral(sort == Sort::real ? Number(number * scale_) : number, sort);
  }

  [[nodiscard]] Number from_value(const z3::expr& value) const {
    if (value.is_bool()) return value.is_true() ? 1 : 0;
    const Number number(Z3_get_numeral_string(context_, value));
    return value.is_int() ? number : Number(number / scale_);
  }

  z3::expr numeral(const Number& number, Sort sort) {
    if (sort == Sort::boolean) return context_.bool_val(number != 0);
    const std::string text = number.get_str();
    return sort == Sort::integer ? context_.int_val(text.c_str()) : context_.real_val(text.c_str());
  }

  /// Throws BadApplication for what is not linear arithmetic.
  [[nodiscard]] Term from_z3(const z3::expr& expression) const {
    if (expression.is_true() || expression.is_false()) return terms::truth(expression.is_true());
    if (expression.is_numeral()) {
      return terms::constant(Number(Z3_get_numeral_string(expression.ctx(), expression)));
    }
    const z3::symbol name = expression.decl().name();
    if (name.kind() == Z3_INT_SYMBOL) {
      const auto index = static_cast<std::uint32_t>(name.to_int());
      if (expression.is_real()) return scale_ * terms::variable(index, Sort::real);
      return terms::variable(index, expression.is_bool() ? Sort::boolean : Sort::integer);
    }
    Terms operands;
    for (unsigned i = 0; i < expression.num_args(); ++i) operands.push_back(from_z3(expression.arg(i)));
    return terms::apply(name.str(), operands);
  }

 private:
  z3::expr as(const Term& term, Sort sort) {
    if (is_number(term)) return value(term->number, sort);
    if (term->sort == sort) return to_z3(term);
    return scale_ == 1 ? z3::to_real(to_z3(term)) : value(1, Sort::real) * z3::to_real(to_z3(term));
  }

  z3::expr weighted(const Term& term, Sort sort, const Number& offset) {
    z3::expr_vector parts(context_);
    for (std::size_t i = 0; i < term->operands.size(); ++i) {
      const z3::expr atom = as(term->operands[i], sort);
      parts.push_back(term->weights[i] == 1 ? atom : numeral(term->weights[i], sort) * atom);
    }
    if (offset != 0 || parts.empty()) parts.push_back(value(offset, sort));
    return parts.size() == 1 ? parts[0] : z3::sum(parts);
  }

  z3::expr build(const Term& term) {
    const Terms& operands = term->operands;
    z3::expr_vector parts(context_);
    switch (term->op) {
      case Op::variable:
        return context_.constant(context_.int_symbol(static_cast<int>(term->index)),
                                 value(0, term->sort).get_sort());
      case Op::negation: return !to_z3(operands[0]);
      case Op::conjunction:
      case Op::disjunction:
        if (operands.empty()) return context_.bool_val(is_true(term));
        for (const Term& operand : operands) parts.push_back(to_z3(operand));
        return term->op == Op::conjunction ? z3::mk_and(parts) : z3::mk_or(parts);
      case Op::choice:
        return z3::ite(to_z3(operands[0]), as(operands[1], term->sort), as(operands[2], term->sort));
      case Op::sum: return weighted(term, term->sort, term->number);
      case Op::quotient: return to_z3(operands[0]) / value(term->number, Sort::integer);
      case Op::remainder: return z3::mod(to_z3(operands[0]), value(term->number, Sort::integer));
      default: return comparison(term);
    }
  }

  z3::expr comparison(const Term& term) {
    const Sort sort = std::ranges::max(term->operands, {}, [](const Term& atom) { return atom->sort; })->sort;
    const z3::expr left = weighted(term, sort, 0);
    const z3::expr right = value(term->number, sort);
    if (term->op == Op::equal) return left == right;
    return term->op == Op::at_most ? left <= right : !(left >= right);
  }

  z3::context& context_;
  Number scale_;
  terms::TermMap<z3::expr> known_;
};

}  // namespace

// Z3's timeouts start threads, which do not survive a fork, and make runs unrepeatable. So it works in
// slices of its own step counter, and the budget is asked in between.
class Smt::Backend {
 public:
  static constexpr unsigned first_slice = 300'000;

  Backend(z3::context& z3, std::size_t variable_count, Budget& limits, const Tuning& tuning)
      : context(z3),
        translation(z3, tuning.scale),
        solver(z3, z3::solver::simple()),
        variables(variable_count),
        budget(limits) {
    z3::params settings = slice_of(first_slice);
    // Measured on fixpoints: these bookkeeping steps cost more than they save on many small queries.
    settings.set("auto_config", false);
    settings.set("relevancy", tuning.for_unions ? 2U : 0U);
    settings.set("arith.propagate_eqs", false);
    settings.set("arith.propagation_mode", 0U);
    constexpr unsigned old_simplex = 2;
    if (tuning.for_reals) settings.set("arith.solver", old_simplex);
    solver.set(settings);
  }

  z3::params slice_of(unsigned steps) {
    z3::params settings(context);
    settings.set("rlimit", steps);
    settings.set("ctrl_c", false);  // Else Z3 takes over SIGINT.
    return settings;
  }

  bool decide(z3::solver& which, const z3::expr_vector& assumptions) {
    for (unsigned slice = first_slice;;) {
      budget.enforce();
      const z3::check_result result = which.check(assumptions);
      if (result != z3::unknown) {
        if (slice != first_slice) which.set(slice_of(first_slice));
        return result == z3::sat;
      }
      const std::string reason = which.reason_unknown();
      // The end of a slice is reported under several reasons, "unknown" among them.
      if (reason.find("memory") != std::string::npos) throw Stopped(Limit::memory);
      if (reason.find("incomplete") != std::string::npos || slice > std::numeric_limits<unsigned>::max() / 2)
        throw GaveUp("Z3 gave up: " + reason);
      slice += slice / 2;
      which.set(slice_of(slice));
    }
  }

  [[nodiscard]] Values values_in(const z3::model& model) const {
    Values values(variables);
    for (unsigned i = 0; i < model.num_consts(); ++i) {
      const z3::func_decl declaration = model.get_const_decl(i);
      if (declaration.name().kind() != Z3_INT_SYMBOL) continue;
      const auto index = static_cast<std::size_t>(declaration.name().to_int());
      if (index >= variables) continue;
      values[index] = translation.from_value(model.get_const_interp(declaration));
    }
    return values;
  }

  Term project(const Term& formula, const Terms& bound, const Values& values) {
    z3::model model(context);
    std::vector<Z3_app> eliminated;
    for (const Term& variable : variables_in(formula)) {
      z3::func_decl declaration = translation.to_z3(variable).decl();
      z3::expr value = translation.value(values[variable->index], variable->sort);
      model.add_const_interp(declaration, value);
      if (std::ranges::find(bound, variable) != bound.end()) {
        eliminated.push_back(translation.to_z3(variable));
      }
    }
    if (eliminated.empty()) return formula;
    Z3_ast result = Z3_qe_model_project(context, model, static_cast<unsigned>(eliminated.size()),
                                        eliminated.data(), translation.to_z3(formula));
    context.check_error();
    return translation.from_z3(z3::expr(context, result));
  }

  z3::context& context;
  Translation translation;
  z3::solver solver;
  std::size_t variables;
  Budget& budget;
};

namespace {

/// Keeps Z3's exception type to this file.
template <class Call>
auto guarded(Call call) {
  try {
    return call();
  } catch (const z3::exception& error) {
    if (std::string_view(error.msg()).find("memory") != std::string_view::npos) throw Stopped(Limit::memory);
    throw GaveUp(std::string("Z3 failed: ") + error.msg());
  }
}

}  // namespace

Smt::Smt(std::size_t variables, Budget& budget, const Tuning& tuning) {
  auto& context = session_.context_->z3;
  backend_ = guarded([&] {
    return std::make_unique<Backend>(context ? *context : context.emplace(), variables, budget, tuning);
  });
}

Smt::~Smt() = default;

void Smt::add(const Term& formula) {
  guarded([&] { backend_->solver.add(backend_->translation.to_z3(formula)); });
}

void Smt::push() {
  guarded([&] { backend_->solver.push(); });
}

void Smt::pop() {
  guarded([&] { backend_->solver.pop(); });
}

bool Smt::check(const Terms& assumptions) {
  return guarded([&] {
    z3::expr_vector literals(backend_->context);
    for (const Term& literal : assumptions) literals.push_back(backend_->translation.to_z3(literal));
    return backend_->decide(backend_->solver, literals);
  });
}

Values Smt::model() {
  return guarded([&] { return backend_->values_in(backend_->solver.get_model()); });
}

Terms Smt::core(const Terms& assumptions) {
  return guarded([&] {
    std::unordered_set<unsigned> needed;
    for (const z3::expr& literal : backend_->solver.unsat_core()) needed.insert(literal.id());
    Terms kept = assumptions;
    std::erase_if(kept, [&](const Term& literal) {
      return !needed.contains(backend_->translation.to_z3(literal).id());
    });
    return kept;
  });
}

std::optional<Values> Smt::find(const Term& formula) {
  if (is_false(formula)) return std::nullopt;
  push();
  add(formula);
  auto values = check() ? std::optional(model()) : std::nullopt;
  pop();
  return values;
}

// The tactic `qsat`, as `qe` gives wrong results with `mod` in Z3 4.8.12. Divisions are spelled out even so.
std::optional<Values> Smt::find_for_all(const Term& formula, const Terms& bound, const Term& inner) {
  Terms all_bound = bound;
  const terms::Purified pure = purify(inner, all_bound, static_cast<std::uint32_t>(backend_->variables));
  return guarded([&] {
    Backend& z3 = *backend_;
    z3::expr_vector quantified(z3.context);
    for (const Term& variable : all_bound) quantified.push_back(z3.translation.to_z3(variable));
    z3::solver solver = z3::tactic(z3.context, "qsat").mk_solver();
    solver.set(z3.slice_of(Backend::first_slice));
    solver.add(z3.translation.to_z3(formula));
    solver.add(z3::forall(quantified, z3.translation.to_z3((!pure.definitions) | pure.term)));
    return z3.decide(solver, z3::expr_vector(z3.context)) ? std::optional(z3.values_in(solver.get_model()))
                                                          : std::nullopt;
  });
}

Terms Smt::project(const Terms& literals, Terms variables, Values values) {
  if (variables.empty()) return literals;
  const Term formula = all_of(literals);
  // Fixing the variables at their values is always a projection, if a poor one.
  const auto fixed = [&, original = variables] {
    return implicant(terms::Substitution(original, values)(formula), values);
  };
  const terms::Purified pure = purify(formula, variables, static_cast<std::uint32_t>(values.size()));
  for (const Term& meaning : pure.meanings) values.push_back(evaluate(meaning, values));
  try {
    const Term result =
        guarded([&] { return backend_->project(pure.term & pure.definitions, variables, values); });
    const Terms left = variables_in(result);
    const bool is_done = std::ranges::find_first_of(left, variables) == left.end();
    return is_done && holds(result, values) ? implicant(result, values) : fixed();
  } catch (const terms::BadApplication&) {
    return fixed();
  }
}

}  // namespace haven::solvers
