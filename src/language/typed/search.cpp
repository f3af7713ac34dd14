#include "language/typed/search.hpp"

namespace haven::language::typed {

// Chains of definitions can be too long for recursion.
bool has_node(const Model& model, const Expression& expression, bool (*passes)(const Expression&),
              Budget& budget) {
  std::set<std::size_t> called;
  for (std::vector<const Expression*> pending = {&expression}; !pending.empty();) {
    budget.poll();
    const Expression& node = *pending.back();
    pending.pop_back();
    if (passes(node)) return true;
    if (node.kind == Expression::Kind::call && called.insert(node.index).second)
      pending.push_back(&model.functions[node.index].body);
    for (const Expression& operand : node.operands) pending.push_back(&operand);
    for (const Range& range : node.ranges) {
      for (const Expression& end : range.ends) pending.push_back(&end);
    }
  }
  return false;
}

}  // namespace haven::language::typed
