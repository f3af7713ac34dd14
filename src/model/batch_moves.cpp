// One program runs on the states of a batch, and gives their traits and the moves that each may allow. Then
// each move's own program runs on rows that pair such a state with a choice of arguments, and gives the rest
// of the guard and the variables that change. Those are written into a copy of the state's key.
#include "model/batch_moves.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "model/batch_programs.hpp"

namespace haven::model {
namespace {

using terms::BitField;
using terms::ColumnProgram;

class BatchMoves final : public graph::BatchSpace {
 public:
  BatchMoves(const Game& game, BatchPrograms programs)
      : shape_(programs.shape),
        attacker_(game.goal == Goal::parity ? std::nullopt : std::optional(attacker(game))),
        traits_(std::move(programs.traits)),
        traits_and_moves_(std::move(programs.traits_and_moves)),
        moves_(std::move(programs.moves)),
        may_repeat_(programs.may_repeat),
        states_(shape_.width),
        rows_(shape_.width + 1) {}

  [[nodiscard]] graph::KeyShape shape() const override { return shape_; }
  [[nodiscard]] std::unique_ptr<BatchSpace> clone() const override {
    return std::make_unique<BatchMoves>(*this);
  }

  void classify(graph::KeyRun vertices, graph::Batch& batch, Budget& budget) override {
    batch.traits.resize(vertices.size());
    for (std::size_t first = 0; first < batch.traits.size(); first += max_rows) {
      run_on_states(traits_, vertices, first, batch, budget);
    }
  }

  void expand(graph::KeyRun vertices, graph::Batch& batch, Budget& budget) override {
    const std::size_t total = vertices.size();
    batch.traits.resize(total);
    batch.is_left_out.assign(total, 0);
    batch.starts.resize(total + 1);
    for (std::size_t first = 0; first < total; first += max_rows) {
      const std::size_t count = run_on_states(traits_and_moves_, vertices, first, batch, budget);
      row_count_ = 0;
      found_count_ = 0;
      last_source_ = 0;
      is_in_order_ = true;
      for (std::size_t move = 0; move < moves_.size(); ++move)
        take(move, vertices, first, count, batch, budget);
      collect(first, count, batch);
    }
  }

 private:
  static constexpr std::size_t max_rows = ColumnProgram::max_rows;
  /// Up to this many successors, looking for repeats costs more than the repeats do.
  static constexpr std::size_t few_successors = 16;

  /// Takes as many states as it can, from `first` on, and returns their number.
  std::size_t run_on_states(ColumnProgram& program, graph::KeyRun vertices, std::size_t first,
                            graph::Batch& batch, Budget& budget) {
    const std::size_t count = std::min(max_rows, batch.traits.size() - first);
    budget.poll(count + program.size());
    for (std::size_t word = 0; word < shape_.width; ++word) {
      for (std::size_t state = 0; state < count; ++state)
        states_[word][state] = vertices[first + state][word];
    }
    program.run(states_, count);
    const ColumnProgram::Column& owners = program.result(BatchPrograms::owner_output);
    const ColumnProgram::Column& endings = program.result(BatchPrograms::ending_output);
    // A target has the priority that favours the attacker, and any other state the other one.
    const std::uint32_t flip = attacker_ == 0 ? 1 : 0;
    for (std::size_t state = 0; state < count; ++state) {
      batch.traits[first + state] = {static_cast<Player>(owners[state]), endings[state] ^ flip,
                                     attacker_ && endings[state] != 0};
      goes_on_[state] = batch.traits[first + state].is_final ? 0 : 1;
    }
    return count;
  }

  /// Finds the successors by one move.
  void take(std::size_t index, graph::KeyRun vertices, std::size_t first, std::size_t count,
            graph::Batch& batch, Budget& budget) {
    const ColumnProgram::Column& may_allow =
        traits_and_moves_.result(BatchPrograms::first_move_output + index);
    std::size_t movers = 0;
    for (std::uint32_t state = 0; state < count; ++state) {
      movers_[movers] = state;
      movers += may_allow[state] & goes_on_[state];
    }
    if (movers == 0) return;
    is_in_order_ = is_in_order_ && last_source_ <= movers_[0];
    last_source_ = movers_[movers - 1];
    BatchMove& move = moves_[index];
    if (!move.choices) {
      sources_ = movers_;
      row_count_ = movers;
    } else {
      for (const std::uint32_t state : std::span(movers_).first(movers)) {
        if (const auto choices = move.choices->at(vertices[first + state], budget)) {
          add_rows(move, state, *choices, budget);
        } else {
          batch.is_left_out[first + state] = 1;
        }
      }
    }
    if (row_count_ > 0) run_on_rows(move, budget);
  }

  void add_rows(BatchMove& move, std::uint32_t state, Choices::Words choices, Budget& budget) {
    ColumnProgram::Column& column = rows_.back();
    while (!choices.empty()) {
      const std::size_t first = row_count_;
      const std::size_t count = std::min(choices.size(), max_rows - first);
      for (std::size_t index = 0; index < count; ++index) {
        sources_[first + index] = state;
        column[first + index] = choices[index];
      }
      choices = choices.subspan(count);
      row_count_ += count;
      if (row_count_ == max_rows) run_on_rows(move, budget);
    }
  }

  void run_on_rows(BatchMove& move, Budget& budget) {
    const std::size_t rows = std::exchange(row_count_, 0);
    const std::size_t width = shape_.width;
    budget.poll(rows + move.program.size());
    for (std::size_t word = 0; word < width; ++word) {
      for (std::size_t row = 0; row < rows; ++row) rows_[word][row] = states_[word][sources_[row]];
    }
    move.program.run(rows_, rows);
    for (std::size_t index = 0; index < move.changed.size(); ++index) {
      const BitField& field = move.changed[index];
      const std::uint32_t* __restrict values = move.program.result(1 + index).data();
      std::uint32_t* __restrict words = rows_[field.word].data();
      const std::uint32_t shift = field.shift;
      const std::uint32_t others = ~(field.mask() << shift);
      const auto low = static_cast<std::uint32_t>(field.range.low);
      for (std::size_t row = 0; row < rows; ++row)
        words[row] = (words[row] & others) | ((values[row] - low) << shift);
    }
    if (found_sources_.size() < found_count_ + rows) {
      found_sources_.resize(2 * (found_count_ + rows));
      found_.resize(found_sources_.size() * width);
    }
    // Every row is written, and the next overwrites it unless it is allowed. That needs no branch.
    const ColumnProgram::Column& is_allowed = move.program.result(0);
    const std::size_t before = found_count_;
    for (std::size_t word = 0; word < width; ++word) {
      std::size_t next = before;
      for (std::size_t row = 0; row < rows; ++row) {
        found_[(next * width) + word] = rows_[word][row];
        found_sources_[next] = sources_[row];
        next += is_allowed[row];
      }
      found_count_ = next;
    }
  }

  /// Appends what was found to the batch, state by state.
  void collect(std::size_t first, std::size_t count, graph::Batch& batch) {
    const std::size_t width = shape_.width;
    const std::size_t begin = first == 0 ? 0 : batch.starts[first];
    batch.starts[first] = begin;
    if (batch.words.size() < (begin + found_count_) * width)
      batch.words.resize(2 * (begin + found_count_) * width);
    std::uint32_t* words = batch.words.data() + (begin * width);
    sort_by_state(count, words);
    std::size_t from = 0;
    std::size_t to = 0;
    for (std::size_t state = 0; state < count; ++state) {
      std::size_t length = std::max(from, ends_[state]) - from;
      if (to != from) std::copy_n(words + (from * width), length * width, words + (to * width));
      from += length;
      if (length > few_successors &&
          may_repeat_.at(static_cast<std::size_t>(batch.traits[first + state].owner))) {
        length = drop_repeats(words + (to * width), length);
      }
      to += length;
      batch.starts[first + state + 1] = begin + to;
    }
  }

  /// Writes the keys that were found to `sorted`, and sets `ends_` for the states that have some.
  void sort_by_state(std::size_t count, std::uint32_t* sorted) {
    const std::size_t width = shape_.width;
    const std::size_t total = found_count_;
    ends_.assign(count, 0);
    if (is_in_order_) {
      std::copy_n(found_.data(), total * width, sorted);
      for (std::size_t index = 0; index < total; ++index) ends_[found_sources_[index]] = index + 1;
      return;
    }
    for (std::size_t index = 0; index < total; ++index) ++ends_[found_sources_[index]];
    std::size_t start = 0;
    for (std::size_t& end : ends_) start += std::exchange(end, start);
    for (std::size_t index = 0; index < total; ++index) {
      const std::size_t place = ends_[found_sources_[index]]++;
      sorted[place * width] = found_[index * width];
      for (std::size_t word = 1; word < width; ++word)
        sorted[(place * width) + word] = found_[(index * width) + word];
    }
  }

  /// Returns how many keys are left. A repeat stays if another key has taken its slot since, which is
  /// harmless.
  std::size_t drop_repeats(std::uint32_t* keys, std::size_t count) {
    constexpr std::uint64_t odd_multiplier = 0x9E3779B97F4A7C15ULL;
    const std::size_t width = shape_.width;
    const auto bits = static_cast<unsigned>(std::bit_width(count)) + 1;
    slots_.assign(std::size_t{1} << bits, 0);
    std::uint32_t kept = 1;
    for (std::size_t index = 1; index < count; ++index) {
      const std::uint32_t* key = keys + (index * width);
      std::uint64_t hash = 0;
      for (std::size_t word = 0; word < width; ++word) hash = (hash + key[word]) * odd_multiplier;
      std::uint32_t& slot = slots_[hash >> (64 - bits)];
      std::uint32_t difference = 0;
      for (std::size_t word = 0; word < width; ++word) {
        difference |= keys[(slot * width) + word] ^ key[word];
        keys[(kept * width) + word] = key[word];
      }
      slot = difference != 0 ? kept : slot;
      kept += difference != 0 ? 1 : 0;
    }
    return kept;
  }

  graph::KeyShape shape_;
  /// Nothing in a parity game.
  std::optional<Player> attacker_;
  ColumnProgram traits_;
  ColumnProgram traits_and_moves_;
  std::vector<BatchMove> moves_;

  /// By player.
  std::array<bool, 2> may_repeat_;

  /// The states at hand, whether the play goes on at each, and those at which the move at hand may be
  /// allowed.
  std::vector<ColumnProgram::Column> states_;
  ColumnProgram::Column goes_on_ = {};
  ColumnProgram::Column movers_ = {};
  /// The rows that wait for their move's program, and the state of each.
  std::vector<ColumnProgram::Column> rows_;
  ColumnProgram::Column sources_ = {};
  std::size_t row_count_ = 0;
  /// The keys of successors, move by move, and the state of each.
  std::vector<std::uint32_t> found_;
  std::vector<std::uint32_t> found_sources_;
  std::size_t found_count_ = 0;
  /// Whether those states ascend, and the last of them.
  bool is_in_order_ = true;
  std::uint32_t last_source_ = 0;
  std::vector<std::size_t> ends_;
  std::vector<std::uint32_t> slots_;
};

}  // namespace

std::unique_ptr<graph::BatchSpace> make_batch_moves(const Game& game, Budget& budget) {
  auto compiled = compile_for_batches(game, budget);
  return compiled ? std::make_unique<BatchMoves>(game, std::move(*compiled)) : nullptr;
}

}  // namespace haven::model
