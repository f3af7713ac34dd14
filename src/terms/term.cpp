#include "terms/term.hpp"

#include <pthread.h>

#include <algorithm>
#include <array>
#include <mutex>
#include <ranges>
#include <string>
#include <unordered_map>
#include <unordered_set>

namespace haven::terms {
namespace {

std::size_t mix(std::size_t hash, std::size_t value) {
  return (hash ^ (hash >> 29U) ^ value) * 0x9E3779B97F4A7C15ULL;
}

std::size_t mix(std::size_t hash, const Number& number) {
  hash = mix(hash, mpz_get_ui(number.get_num_mpz_t()) + (sgn(number) < 0 ? ~0U : 0U));
  return mix(hash, mpz_get_ui(number.get_den_mpz_t()));
}

/// The one node for each term in the process. Terms are compared by address, so a game that is loaded on one
/// thread and solved on another needs all threads to share it.
class NodeTable {
 public:
  /// Never destroyed, as other threads may still build terms while the process exits.
  static NodeTable& instance() {
    static NodeTable& table = *new NodeTable();
    return table;
  }

  Term find_or_add(Node node) {
    const std::scoped_lock lock(mutex_);
    for (auto [entry, end] = nodes_.equal_range(node.hash); entry != end; ++entry) {
      auto known = entry->second.lock();
      if (known && known->op == node.op && known->sort == node.sort && known->index == node.index &&
          known->operands == node.operands && known->number == node.number &&
          known->weights == node.weights) {
        return Term(std::move(known));
      }
    }
    if (nodes_.size() >= sweep_at_) {
      std::erase_if(nodes_, [](const auto& entry) { return entry.second.expired(); });
      sweep_at_ = (2 * nodes_.size()) + least_sweep_interval;
    }
    auto created = std::make_shared<const Node>(std::move(node));
    nodes_.emplace(created->hash, created);
    return Term(std::move(created));
  }

 private:
  static constexpr std::size_t least_sweep_interval = 1024;

  // A worker must not inherit the table while another thread is half way through changing it.
  NodeTable() {
    const auto unlock = [] { instance().mutex_.unlock(); };
    pthread_atfork([] { instance().mutex_.lock(); }, unlock, unlock);
  }

  std::mutex mutex_;
  std::unordered_multimap<std::size_t, std::weak_ptr<const Node>> nodes_;
  std::size_t sweep_at_ = least_sweep_interval;
};

Term intern(Node node) {
  node.hash =
      mix(mix(mix(static_cast<std::size_t>(node.op) + 1, static_cast<std::size_t>(node.sort)), node.index),
          node.number);
  for (const Term& operand : node.operands) {
    node.hash = mix(node.hash, operand->hash);
    node.depth = std::max(node.depth, operand->depth + 1);
  }
  for (const Number& weight : node.weights) node.hash = mix(node.hash, weight);
  if (node.depth > TooDeep::max_depth) throw TooDeep();
  return NodeTable::instance().find_or_add(std::move(node));
}

Term junction(Op op, const Terms& operands) {
  const Op dual = op == Op::conjunction ? Op::disjunction : Op::conjunction;
  constexpr std::size_t few = 16;
  Terms kept;
  std::unordered_set<Term, TermHash> seen;
  const auto keep = [&](const Term& operand) {
    if (kept.size() == few && seen.empty()) seen.insert(kept.begin(), kept.end());
    if (kept.size() < few ? std::ranges::find(kept, operand) == kept.end() : seen.insert(operand).second) {
      kept.push_back(operand);
    }
  };
  for (const Term& operand : operands) {
    if (operand->op == dual && operand->operands.empty()) return operand;
    if (operand->op == op) {
      std::ranges::for_each(operand->operands, keep);
    } else {
      keep(operand);
    }
  }
  return kept.size() == 1 ? kept[0] : intern({op, Sort::boolean, std::move(kept)});
}

/// A sum that is not yet shared.
Node linear_form(const Terms& operands, std::span<const Number> weights, Number offset) {
  std::vector<std::pair<Term, Number>> parts;
  for (std::size_t i = 0; i < operands.size(); ++i) {
    const Number weight = weights.empty() ? Number(1) : weights[i];
    if (operands[i]->op != Op::sum) {
      parts.emplace_back(operands[i], weight);
      continue;
    }
    offset += weight * operands[i]->number;
    for (std::size_t j = 0; j < operands[i]->operands.size(); ++j) {
      parts.emplace_back(operands[i]->operands[j], weight * operands[i]->weights[j]);
    }
  }
  std::ranges::sort(parts, {}, [](const auto& part) {
    return part.first->op == Op::variable ? std::pair<bool, std::size_t>(false, part.first->index)
                                          : std::pair(true, part.first->hash);
  });
  Node node = {Op::sum, is_whole(offset) ? Sort::integer : Sort::real, {}, {}, std::move(offset)};
  for (std::size_t i = 0; i < parts.size(); ++i) {
    auto& [atom, weight] = parts[i];
    if (i + 1 < parts.size() && parts[i + 1].first == atom) {
      parts[i + 1].second += weight;
    } else if (weight != 0) {
      if (atom->sort == Sort::real || !is_whole(weight)) node.sort = Sort::real;
      node.operands.push_back(atom);
      node.weights.push_back(std::move(weight));
    }
  }
  return node;
}

/// Compares a linear form with zero. The weights become coprime integers; over integers the bound does too.
Term compare(Op op, Node form) {
  form.number = -form.number;
  if (form.operands.empty()) {
    return truth(op == Op::equal ? form.number == 0 : sgn(form.number) >= (op == Op::below ? 1 : 0));
  }
  mpz_class numerators = 0;
  mpz_class denominators = 1;
  for (const Number& weight : form.weights) {
    numerators = gcd(numerators, weight.get_num());
    denominators = lcm(denominators, weight.get_den());
  }
  Number scale(op == Op::equal && form.weights[0] < 0 ? -denominators : denominators, numerators);
  if (scale != 1) {
    scale.canonicalize();
    for (Number& weight : form.weights) weight *= scale;
    form.number *= scale;
  }
  if (std::ranges::all_of(form.operands, [](const Term& atom) { return atom->sort == Sort::integer; })) {
    if (op == Op::equal && !is_whole(form.number)) return truth(false);
    form.number = op == Op::below && is_whole(form.number) ? Number(form.number - 1) : floor(form.number);
    if (op == Op::below) op = Op::at_most;
  }
  form.op = op;
  form.sort = Sort::boolean;
  return intern(std::move(form));
}

Node difference(const Term& left, const Term& right) {
  static const std::array<Number, 2> weights = {1, -1};
  return linear_form({left, right}, weights, 0);
}

}  // namespace

Term::Term() : Term(truth(true)) {}

TooDeep::TooDeep()
    : std::runtime_error("a term is nested deeper than the limit of " + std::to_string(max_depth)) {}

Number floor(const Number& number) {
  Number result;
  mpz_fdiv_q(result.get_num_mpz_t(), number.get_num_mpz_t(), number.get_den_mpz_t());
  return result;
}

Term truth(bool value) {
  static const Term yes = intern({Op::conjunction});
  static const Term no = intern({Op::disjunction});
  return value ? yes : no;
}

Term constant(const Number& value) {
  return intern({Op::sum, is_whole(value) ? Sort::integer : Sort::real, {}, {}, value});
}

Term constant(Sort sort, const Number& value) {
  return sort == Sort::boolean ? truth(value != 0) : constant(value);
}

Term variable(std::uint32_t index, Sort sort) { return intern({Op::variable, sort, {}, {}, 0, index}); }

Term operator!(const Term& term) {
  if (is_true(term) || is_false(term)) return truth(is_false(term));
  if (term->op == Op::negation) return term->operands[0];
  if (term->op != Op::at_most && term->op != Op::below) return intern({Op::negation, Sort::boolean, {term}});
  Node opposite = {Op::sum, Sort::real, term->operands, term->weights, term->number};
  for (Number& weight : opposite.weights) weight = -weight;
  return compare(term->op == Op::at_most ? Op::below : Op::at_most, std::move(opposite));
}

Term all_of(const Terms& operands) { return junction(Op::conjunction, operands); }

Term any_of(const Terms& operands) { return junction(Op::disjunction, operands); }

Term choose(const Term& condition, const Term& then, const Term& otherwise) {
  if (is_true(condition) || then == otherwise) return then;
  if (is_false(condition)) return otherwise;
  if (is_true(then)) return condition | otherwise;
  if (is_false(then)) return (!condition) & otherwise;
  if (is_true(otherwise)) return (!condition) | then;
  if (is_false(otherwise)) return condition & then;
  return intern({Op::choice, std::max(then->sort, otherwise->sort), {condition, then, otherwise}});
}

Term sum(const Terms& operands, std::span<const Number> weights, Number offset) {
  Node form = linear_form(operands, weights, std::move(offset));
  if (form.operands.size() == 1 && form.weights[0] == 1 && form.number == 0) return form.operands[0];
  return intern(std::move(form));
}

Term operator-(const Term& left, const Term& right) { return left + (-1 * right); }

Term operator*(const Number& factor, const Term& term) { return sum({term}, {&factor, 1}); }

Term quotient(const Term& dividend, const Number& divisor) {
  if (divisor < 0) return -1 * quotient(dividend, -divisor);
  if (is_number(dividend)) return constant(floor(dividend->number / divisor));
  return divisor == 1 ? dividend : intern({Op::quotient, Sort::integer, {dividend}, {}, divisor});
}

// Only residues matter, so inner remainders by multiples of the divisor fall away and weights shrink. That
// keeps repeated preimages of a counter that wraps around from nesting ever deeper.
Term remainder(const Term& dividend, const Number& divisor) {
  const Number modulus = abs(divisor);
  Node form = linear_form({dividend}, {}, 0);
  bool has_unwrapped = false;
  for (Term& atom : form.operands) {
    if (atom->op != Op::remainder || !is_whole(atom->number / modulus)) continue;
    atom = Term(atom->operands[0]);
    has_unwrapped = true;
  }
  for (Number& weight : form.weights) {
    weight -= modulus * floor((weight + floor((modulus - 1) / 2)) / modulus);
  }
  const Term reduced =
      sum(form.operands, form.weights, form.number - (modulus * floor(form.number / modulus)));
  if (has_unwrapped) return remainder(reduced, modulus);
  return is_number(reduced) ? reduced : intern({Op::remainder, Sort::integer, {reduced}, {}, modulus});
}

Term at_most(const Term& left, const Term& right) { return compare(Op::at_most, difference(left, right)); }

Term below(const Term& left, const Term& right) { return compare(Op::below, difference(left, right)); }

Term equal(const Term& left, const Term& right) {
  if (left->sort == Sort::boolean) return left == right ? truth(true) : choose(left, right, !right);
  return compare(Op::equal, difference(left, right));
}

Term rebuild(const Term& term, const Terms& operands) {
  if (operands == term->operands) return term;
  switch (term->op) {
    case Op::variable: return term;
    case Op::negation: return !operands[0];
    case Op::conjunction:
    case Op::disjunction: return junction(term->op, operands);
    case Op::choice: return choose(operands[0], operands[1], operands[2]);
    case Op::sum: return sum(operands, term->weights, term->number);
    case Op::quotient: return quotient(operands[0], term->number);
    case Op::remainder: return remainder(operands[0], term->number);
    default: return compare(term->op, linear_form(operands, term->weights, -term->number));
  }
}

Terms conjuncts(const Term& term) {
  Terms found;
  std::unordered_set<Term, TermHash> opened;
  for (Terms pending = {term}; !pending.empty();) {
    Term part = std::move(pending.back());
    pending.pop_back();
    const bool is_nor = part->op == Op::negation && part->operands[0]->op == Op::disjunction;
    if (!is_nor && part->op != Op::conjunction) {
      found.push_back(std::move(part));
    } else if (opened.insert(part).second) {
      for (const Term& operand : std::views::reverse((is_nor ? part->operands[0] : part)->operands)) {
        pending.push_back(is_nor ? !operand : operand);
      }
    }
  }
  return found;
}

Terms disjuncts(const Term& term) { return term->op == Op::disjunction ? term->operands : Terms{term}; }

}  // namespace haven::terms
