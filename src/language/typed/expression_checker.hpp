// Resolves the names in expressions and gives each node its type.
//
// Definitions may use each other in any order, and themselves. So the result types of functions are a least
// fixpoint: each starts as `none`, a body is checked with the result types found so far, and a function whose
// result type grows has its callers checked again. A type can grow only three times, so this ends. No body is
// checked from within another, so long chains of definitions need no deep recursion.
#pragma once

#include <deque>
#include <span>

#include "language/syntax/syntax.hpp"
#include "language/typed/scope.hpp"

namespace haven::language::typed {

class ExpressionChecker {
 public:
  /// Keeps references to all arguments, and adds the functions that are used to `model`.
  ExpressionChecker(Scope& scope, Model& model, Budget& budget)
      : scope_(scope), model_(model), budget_(budget) {}

  /// The symbol for a definition, to which a reference is kept.
  Symbol add_definition(const syntax::Definition& definition);

  Expression check(const syntax::Expression& expression);
  Expression check_as(const Type& wanted, const syntax::Expression& expression);
  Expression check_numeric(const syntax::Expression& expression);
  /// Declares their indices in the scope's open block.
  std::vector<Range> check_ranges(std::span<const syntax::Expression> ranges);

 private:
  /// What is known of a function while it is being checked.
  struct Instance {
    const syntax::Definition* definition;
    std::set<std::size_t> callers = {};
    bool is_queued = false;
  };

  Expression dispatch(const syntax::Expression& expression);
  Expression check_name(const syntax::Expression& name);
  [[nodiscard]] std::size_t dimensions_of(const Symbol& symbol) const;
  Expression check_call(const syntax::Expression& call);
  Expression check_built_in(const syntax::Expression& call);
  Expression check_use(const Symbol& definition, const syntax::Expression& use);
  Expression check_prefix(const syntax::Expression& prefix);
  Expression check_conditional(const syntax::Expression& conditional);
  Expression check_quantifier(const syntax::Expression& quantifier);
  Expression check_temporal(const syntax::Expression& formula);
  Expression check_chain(const syntax::Expression& chain);
  Expression check_comparison(const syntax::Expression& chain, std::vector<Operator> operators);
  Expression check_arithmetic(const syntax::Expression& chain, std::vector<Operator> operators);

  std::size_t function_for(std::size_t definition, std::vector<Type> arguments);
  void enqueue(std::size_t function);
  void check_queued_functions();

  Scope& scope_;
  Model& model_;
  Budget& budget_;
  std::vector<const syntax::Definition*> definitions_;
  /// Parallel to the model's functions.
  std::vector<Instance> instances_;
  /// The functions of each definition, for as long as the scope has `global_count_` global names.
  std::map<std::size_t, std::vector<std::size_t>> functions_of_;
  std::size_t global_count_ = 0;
  std::deque<std::size_t> queue_;
  std::optional<std::size_t> current_function_;
  bool is_inside_expression_ = false;
};

}  // namespace haven::language::typed
