#include "automata/track_automaton.hpp"

#include <array>
#include <numeric>
#include <set>

namespace haven::automata {
namespace {

using Diagrams = SequenceNumbering<std::uint32_t>;

/// In place of a track. It comes after all of them.
constexpr std::uint32_t leaf = std::numeric_limits<std::uint32_t>::max();

std::uint32_t make_leaf(Diagrams& nodes, State state) { return nodes.insert(std::array{leaf, state}).number; }

/// `node` is a track and its children. A test that decides nothing is left out.
std::uint32_t make_node(Diagrams& nodes, std::span<const std::uint32_t> node) {
  const bool decides =
      std::ranges::any_of(node.subspan(2), [&](std::uint32_t child) { return child != node[1]; });
  return decides ? nodes.insert(node).number : node[1];
}

/// Copies all diagrams with other states at their leaves, and gives each node's copy.
std::vector<std::uint32_t> relabelled(const Diagrams& from, const std::vector<State>& states, Diagrams& to,
                                      Budget& budget) {
  std::vector<std::uint32_t> copies(from.size());
  std::vector<std::uint32_t> node;
  for (std::size_t index = 0; index < from.size(); ++index) {
    node.assign(from[index].begin(), from[index].end());
    budget.poll(node.size());
    if (node[0] == leaf) {
      copies[index] = make_leaf(to, states[node[1]]);
      continue;
    }
    for (std::uint32_t& child : std::span(node).subspan(1)) child = copies[child];
    copies[index] = make_node(to, node);
  }
  return copies;
}

/// Of a union of nodes: the leaf `dead` adds nothing, and with the leaf `sure` nothing else matters.
void tidy(std::vector<std::uint32_t>& set, std::uint32_t dead, std::uint32_t sure) {
  std::erase(set, dead);
  if (std::ranges::find(set, sure) != set.end()) set = {sure};
  std::ranges::sort(set);
  set.erase(std::ranges::unique(set).begin(), set.end());
}

}  // namespace

TrackAutomaton::TrackAutomaton(bool accepts) : is_flipped_(!accepts) {
  static const auto everything = [] {
    Table table = {{}, {}, {true}};
    table.roots.push_back(make_leaf(table.nodes, 0));
    return std::make_shared<const Table>(std::move(table));
  }();
  table_ = everything;
}

// Moore's algorithm. Two states stay in one class if their diagrams, with classes at the leaves, are one
// node.
TrackAutomaton TrackAutomaton::minimal(const Table& table, Budget& budget) {
  std::vector<State> classes(table.roots.size());
  for (State state = 0; state < classes.size(); ++state)
    classes[state] = table.accepting[state] == table.accepting[0] ? 0 : 1;
  for (std::size_t count = 1 + std::ranges::max(classes);;) {
    Table result;
    const auto copies = relabelled(table.nodes, classes, result.nodes, budget);
    PairNumbering signatures;
    for (State state = 0; state < classes.size(); ++state) {
      const auto [number, is_new] = signatures.insert(classes[state], copies[table.roots[state]]);
      classes[state] = number;
      if (!is_new) continue;
      result.roots.push_back(copies[table.roots[state]]);
      result.accepting.push_back(table.accepting[state]);
    }
    // Classes are numbered by their first state, so if none has split, their numbers are the same as well.
    if (std::exchange(count, signatures.size()) == signatures.size())
      return TrackAutomaton(std::move(result));
  }
}

TrackAutomaton TrackAutomaton::explore(const std::vector<Reading>& tracks,
                                       const std::function<Key(const Key&, Values)>& step,
                                       const std::function<bool(const Key&)>& accepts, Budget& budget) {
  std::vector<std::size_t> order(tracks.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [&](std::size_t index) { return tracks[index].track; });
  Table table;
  SequenceNumbering<std::int64_t> keys;
  keys.insert({});
  Key key;
  std::vector<std::uint32_t> values(tracks.size());
  const std::function<Node(std::size_t)> diagram = [&](std::size_t depth) {
    budget.poll(16);
    if (depth == order.size()) return make_leaf(table.nodes, keys.insert(step(key, values)).number);
    const Reading& reading = tracks[order[depth]];
    std::vector<std::uint32_t> node = {reading.track};
    for (std::uint32_t& value = values[order[depth]] = 0; value < reading.values; ++value)
      node.push_back(diagram(depth + 1));
    return make_node(table.nodes, node);
  };
  for (State state = 0; state < keys.size(); ++state) {
    key.assign(keys[state].begin(), keys[state].end());
    table.accepting.push_back(accepts(key));
    table.roots.push_back(diagram(0));
  }
  return minimal(table, budget);
}

TrackAutomaton TrackAutomaton::complement() const {
  TrackAutomaton result = *this;
  result.is_flipped_ = !is_flipped_;
  return result;
}

TrackAutomaton::Node TrackAutomaton::absorbing_leaf(bool accepts) const {
  for (State state = 0; state < size(); ++state) {
    const auto root = table_->nodes[table_->roots[state]];
    if (accepting(state) == accepts && root[0] == leaf && root[1] == state) return table_->roots[state];
  }
  return leaf;
}

TrackAutomaton TrackAutomaton::intersect(const TrackAutomaton& other, Budget& budget) const {
  if (is_constant(false) || other.is_constant(true)) return *this;
  if (other.is_constant(false) || is_constant(true)) return other;
  const Node dead = absorbing_leaf(false);
  const Node other_dead = other.absorbing_leaf(false);
  Table table;
  PairNumbering states;
  PairNumbering visited;
  std::vector<Node> results;
  const std::function<Node(Node, Node)> both = [&](Node left, Node right) {
    if (left == dead || right == other_dead) return make_leaf(table.nodes, states.insert(sink, sink).number);
    const auto [number, is_new] = visited.insert(left, right);
    if (!is_new) return results[number];
    results.emplace_back();
    const auto first = table_->nodes[left];
    const auto second = other.table_->nodes[right];
    std::vector<std::uint32_t> node = {std::min(first[0], second[0])};
    if (node[0] == leaf)
      return results[number] = make_leaf(table.nodes, states.insert(first[1], second[1]).number);
    const std::size_t end = first[0] == node[0] ? first.size() : second.size();
    budget.poll(4 * end);
    for (std::size_t child = 1; child < end; ++child) {
      node.push_back(
          both(first[0] == node[0] ? first[child] : left, second[0] == node[0] ? second[child] : right));
    }
    return results[number] = make_node(table.nodes, node);
  };
  states.insert(0, 0);
  for (State state = 0; state < states.size(); ++state) {
    const auto [left, right] = states[state];
    table.accepting.push_back(left != sink && accepting(left) && other.accepting(right));
    table.roots.push_back(left == sink ? make_leaf(table.nodes, state)
                                       : both(table_->roots[left], other.table_->roots[right]));
  }
  return minimal(table, budget);
}

// The subset construction. The diagram of a set of states is found by walking all of theirs at once, and down
// every branch of a projected track.
TrackAutomaton TrackAutomaton::project(const std::vector<Track>& tracks, Budget& budget) const {
  if (size() == 1 || tracks.empty()) return *this;
  const Diagrams& nodes = table_->nodes;
  const Node dead = absorbing_leaf(false);
  const Node sure = absorbing_leaf(true);
  Table table;
  SequenceNumbering<State> subsets;
  SequenceNumbering<Node> visited;
  std::vector<Node> results;
  const std::function<Node(std::vector<Node>)> any = [&](std::vector<Node> set) {
    budget.poll(8 * (1 + set.size()));
    tidy(set, dead, sure);
    const auto [number, is_new] = visited.insert(set);
    if (!is_new) return results[number];
    results.emplace_back();
    const auto first = std::ranges::min_element(set, {}, [&](Node one) { return nodes[one][0]; });
    std::vector<std::uint32_t> node = {set.empty() ? leaf : nodes[*first][0]};
    if (node[0] == leaf) {
      for (Node& one : set) one = nodes[one][1];
      std::ranges::sort(set);
      return results[number] = make_leaf(table.nodes, subsets.insert(set).number);
    }
    const bool is_projected = std::ranges::find(tracks, node[0]) != tracks.end();
    const std::size_t end = nodes[*first].size();
    std::vector<Node> below;
    for (std::size_t child = 1; child < end; ++child) {
      for (const Node one : set) below.push_back(nodes[one][0] == node[0] ? nodes[one][child] : one);
      if (!is_projected || child + 1 == end) node.push_back(any(std::exchange(below, {})));
    }
    return results[number] = make_node(table.nodes, node);
  };
  subsets.insert(std::array{State{0}});
  for (State state = 0; state < subsets.size(); ++state) {
    std::vector<Node> roots;
    for (const State member : subsets[state]) roots.push_back(table_->roots[member]);
    table.accepting.push_back(
        std::ranges::any_of(subsets[state], [&](State member) { return accepting(member); }));
    table.roots.push_back(any(std::move(roots)));
  }
  return minimal(table, budget);
}

void TrackAutomaton::for_each_step(State state, const std::vector<Reading>& tracks,
                                   const std::function<void(Values, State)>& visit) const {
  const Diagrams& nodes = table_->nodes;
  const Node dead = absorbing_leaf(false);
  std::vector<std::uint32_t> values(tracks.size());
  const std::function<void(Node, std::size_t)> walk = [&](Node node, std::size_t depth) {
    const Track track = depth < tracks.size() ? tracks[depth].track : leaf;
    while (nodes[node][0] < track) node = nodes[node][1];
    if (node == dead) return;
    if (track == leaf) return visit(values, nodes[node][1]);
    for (std::uint32_t& value = values[depth] = 0; value < tracks[depth].values; ++value)
      walk(nodes[node][0] == track ? nodes[node][1 + value] : node, depth + 1);
  };
  walk(table_->roots[state], 0);
}

std::vector<State> TrackAutomaton::successors(State state) const {
  std::vector<State> found;
  std::set<Node> seen;
  for (std::vector pending = {table_->roots[state]}; !pending.empty();) {
    const Node number = pending.back();
    pending.pop_back();
    if (!seen.insert(number).second) continue;
    const auto node = table_->nodes[number];
    std::ranges::copy(node.subspan(1), std::back_inserter(node[0] == leaf ? found : pending));
  }
  return found;
}

}  // namespace haven::automata
