// Statements are executed symbolically, as for the expansion. A loop over the cells is executed once, for an
// arbitrary cell. That is right because each round writes only its own cell, and reads none that an earlier
// round has written. Primed assignments go to entries that nothing reads, so they never stand in its way.
#include "language/sizes/statements.hpp"

namespace haven::language::sized {
namespace {

void add_written(const typed::Block& block, bool is_primed, std::set<std::size_t>& written) {
  for (const typed::Statement& statement : block) {
    if (const auto* assignment = std::get_if<typed::Assignment>(&statement.action)) {
      if (assignment->is_primed == is_primed) written.insert(assignment->target.index);
    } else if (const auto* loop = std::get_if<typed::Loop>(&statement.action)) {
      add_written(loop->body, is_primed, written);
    } else if (const auto* branch = std::get_if<typed::Branch>(&statement.action)) {
      add_written(branch->then, is_primed, written);
      add_written(branch->otherwise, is_primed, written);
    }
  }
}

/// The entries of the store that the block may assign to.
std::set<std::size_t> entries_written(const typed::Block& block, const Bindings& bindings) {
  std::set<std::size_t> entries;
  for (const bool is_primed : {false, true}) {
    std::set<std::size_t> variables;
    add_written(block, is_primed, variables);
    for (const std::size_t variable : variables) {
      const Placement& placement = bindings.placements[variable];
      for (std::size_t field = 0; field < placement.fields; ++field)
        entries.insert(placement.first_field + field + (is_primed ? bindings.fields.size() : 0));
    }
  }
  return entries;
}

class Interpreter {
 public:
  explicit Interpreter(Evaluator& evaluator)
      : evaluator_(evaluator), logic_(evaluator.logic()), bindings_(evaluator.bindings()) {}

  void run(const typed::Block& block) {
    for (const typed::Statement& statement : block) {
      evaluator_.at(statement.token,
                    [&] { std::visit([this](const auto& action) { execute(action); }, statement.action); });
    }
  }

 private:
  void execute(const typed::Fault& fault) { evaluator_.report(fault); }

  void execute(const typed::Binding& binding) {
    bindings_.bind(binding.slot, evaluator_.value(binding.value));
  }

  void execute(const typed::Assignment& assignment) {
    using Operation = typed::Assignment::Kind;
    const Evaluator::Access where = evaluator_.access(assignment.target);
    if (const auto& loop = bindings_.loop) {
      if (!where.index) {
        throw NotRegular(
            "a loop over the cells that changes a variable outside them; 'exists' or 'sum' can give its "
            "value");
      }
      if (evaluator_.size_with(logic_.equal(*where.index, just(Linear::of(loop->place))).complement()))
        throw NotRegular("a loop that writes another cell than its own");
    }
    Cases value = evaluator_.value(assignment.value);
    if (assignment.kind != Operation::set) {
      value = logic_.plus(evaluator_.read(assignment.target, where), value,
                          assignment.kind == Operation::add ? 1 : -1);
    }
    const Condition is_cell =
        where.index ? logic_.equal(just(Linear::of(evaluator_.cell())), *where.index) : Condition();
    for (const auto& [field, is_meant] : where.fields) {
      Cases& stored = bindings_.store[field + (assignment.is_primed ? bindings_.fields.size() : 0)];
      stored = logic_.choose(logic_.both(is_meant, is_cell),
                             where.index ? as_constants(value, bindings_.fields[field]) : value, stored);
    }
  }

  /// A cell cannot hold an index or a sum, but it can hold the few values that one has here.
  Cases as_constants(const Cases& value, const sizes::Field& field) {
    Cases result;
    for (const auto& [one, when] : value) {
      if (one.weights.empty()) {
        logic_.add_case(result, one, when);
        continue;
      }
      Condition rest = when;
      for (std::int64_t number = field.low; number < field.low + field.digits; ++number) {
        const Condition has_it = logic_.equal(just(one), just({number}));
        logic_.add_case(result, {number}, logic_.both(when, has_it));
        rest = logic_.both(rest, has_it.complement());
      }
      if (evaluator_.size_with(rest)) throw NotRegular("a cell whose value can grow with the size");
    }
    return result;
  }

  void execute(const typed::Branch& branch) {
    const Condition test = evaluator_.condition(branch.condition);
    std::vector<Cases> other = bindings_.store;
    evaluator_.assuming(test, [&] { run(branch.then); });
    other.swap(bindings_.store);
    evaluator_.assuming(test.complement(), [&] { run(branch.otherwise); });
    std::set<std::size_t> written = entries_written(branch.then, bindings_);
    written.merge(entries_written(branch.otherwise, bindings_));
    for (const std::size_t entry : written)
      bindings_.store[entry] = logic_.choose(test, other[entry], bindings_.store[entry]);
  }

  void execute(const typed::Loop& loop) { repeat(loop, 0); }

  void repeat(const typed::Loop& loop, std::size_t range) {
    if (range == loop.ranges.size()) return run(loop.body);
    if (evaluator_.unroll(loop.ranges[range], [&] { repeat(loop, range + 1); })) return;
    if (bindings_.loop) throw NotRegular("a loop over the cells within another");
    evaluator_.over_cells(loop.ranges[range], [&](Track place, const Condition& is_in_range) {
      std::set<std::size_t> written;
      add_written(loop.body, false, written);
      const std::vector<Cases> before = bindings_.store;
      bindings_.loop = {place, written};
      repeat(loop, range + 1);
      bindings_.loop.reset();
      for (const std::size_t entry : entries_written(loop.body, bindings_)) {
        if (bindings_.fields[entry % bindings_.fields.size()].kind != sizes::Field::Kind::array) continue;
        const Cases after = logic_.choose(is_in_range, bindings_.store[entry], before[entry]);
        bindings_.store[entry] = logic_.at(after, place, just(Linear::of(evaluator_.cell())));
      }
    });
  }

  Evaluator& evaluator_;
  Logic& logic_;
  Bindings& bindings_;
};

}  // namespace

void execute(const typed::Block& block, Evaluator& evaluator) {
  Bindings& bindings = evaluator.bindings();
  std::vector<Cases>& store = bindings.store;
  const std::vector<Cases> before = store;
  store.insert(store.end(), before.begin(), before.end());
  Interpreter(evaluator).run(block);
  for (const std::size_t entry : entries_written(block, bindings)) {
    if (entry >= before.size()) store[entry - before.size()] = store[entry];
  }
  store.resize(before.size());
}

std::set<std::size_t> fields_written(const typed::Block& block, const Bindings& bindings) {
  std::set<std::size_t> fields;
  for (const std::size_t entry : entries_written(block, bindings))
    fields.insert(entry % bindings.fields.size());
  return fields;
}

}  // namespace haven::language::sized
