#include "model/codec.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "terms/bounds.hpp"
#include "terms/evaluate.hpp"
#include "terms/program.hpp"

namespace haven::model {
namespace {

constexpr unsigned word_bits = 32;
constexpr std::uint64_t two_words = ~std::uint64_t{0};

bool is_state(const Game& game, const Values& values) {
  const auto has_its_sort = [&](const Term& variable) {
    const Number& value = values[variable->index];
    return variable->sort == Sort::boolean ? value == 0 || value == 1
                                           : variable->sort == Sort::real || terms::is_whole(value);
  };
  return std::ranges::all_of(game.state, has_its_sort) && holds(game.domain, values);
}

/// The count of words, doubled and with the sign in its lowest bit, then the words.
void append(const mpz_class& integer, Packed& key) {
  const std::size_t head = key.size();
  key.resize(head + 2 + (mpz_sizeinbase(integer.get_mpz_t(), 2) / word_bits));
  std::size_t count = 0;
  mpz_export(&key[head + 1], &count, -1, sizeof(std::uint32_t), 0, 0, integer.get_mpz_t());
  key.resize(head + 1 + count);
  key[head] = static_cast<std::uint32_t>((2 * count) + (integer < 0 ? 1 : 0));
}

void take(graph::Key& key, mpz_class& integer) {
  const std::size_t count = key[0] / 2;
  mpz_import(integer.get_mpz_t(), count, -1, sizeof(std::uint32_t), 0, 0, key.subspan(1).data());
  if (key[0] % 2 == 1) integer = -integer;
  key = key.subspan(1 + count);
}

}  // namespace

MachineCodec::MachineCodec(const Game& game) : game_(game) {
  terms::Bounds bounds(game.domain);
  unsigned used = 0;
  for (const Term& variable : game.state) {
    const terms::Interval& range = bounds.of(variable);
    const auto span = terms::to_int64(range.count().value_or(0) - 1).value_or(-1);
    const auto bits = static_cast<unsigned>(std::bit_width(static_cast<std::uint64_t>(span)));
    auto& bit_field = layout_.emplace_back(bit_field_for(range));
    if (bits > word_bits) {
      fields_.push_back({0, words_, 0, two_words});
      words_ += 2;
      used = word_bits;
      continue;
    }
    if (used + bits > word_bits) {
      ++words_;
      used = 0;
    }
    const auto low = static_cast<std::uint64_t>(terms::to_int64(range.low.value_or(0)).value_or(0));
    fields_.push_back({low, words_ - 1, used, (std::uint64_t{1} << bits) - 1});
    if (bit_field)
      *bit_field = {bit_field->range, static_cast<std::uint32_t>(words_ - 1), bits == 0 ? 0 : used, bits};
    used += bits;
  }
}

graph::KeyShape MachineCodec::shape() const {
  std::uint64_t first_word = 0;
  for (const Field& field : fields_) first_word |= field.word == 0 ? field.mask << field.shift : 0;
  return {words_, std::min(word_bits, static_cast<unsigned>(std::bit_width(first_word)))};
}

void MachineCodec::pack(std::span<const Value> state, Packed& key) const {
  key.assign(words_, 0);
  for (std::size_t i = 0; i < fields_.size(); ++i) {
    const Field& field = fields_[i];
    const std::uint64_t bits = (static_cast<std::uint64_t>(state[i]) - field.low) << field.shift;
    key[field.word] |= static_cast<std::uint32_t>(bits);
    if (field.mask == two_words) key[field.word + 1] = static_cast<std::uint32_t>(bits >> word_bits);
  }
}

void MachineCodec::unpack(graph::Key key, std::span<Value> state) const {
  for (std::size_t i = 0; i < fields_.size(); ++i) {
    const Field& field = fields_[i];
    const std::uint64_t high = field.mask == two_words ? std::uint64_t{key[field.word + 1]} << word_bits : 0;
    state[i] = static_cast<Value>((((high | key[field.word]) >> field.shift) & field.mask) + field.low);
  }
}

std::optional<Packed> MachineCodec::encode(const Values& state) const {
  std::vector<Value> integers;
  for (std::size_t i = 0; i < fields_.size(); ++i) {
    const auto integer = terms::to_int64(state[i]);
    if (!integer) return std::nullopt;
    integers.push_back(*integer);
  }
  if (!is_state(game_, state)) return std::nullopt;
  Packed key;
  pack(integers, key);
  return key;
}

Values MachineCodec::decode(graph::Key key) const {
  std::vector<Value> integers(fields_.size());
  unpack(key, integers);
  return {integers.begin(), integers.end()};
}

void ExactCodec::pack(std::span<const Value> state, Packed& key) {
  key.clear();
  for (const Number& value : state) {
    append(value.get_num(), key);
    append(value.get_den(), key);
  }
}

void ExactCodec::unpack(graph::Key key, std::span<Value> state) {
  for (Number& value : state) {
    take(key, value.get_num());
    take(key, value.get_den());
  }
}

std::optional<Packed> ExactCodec::encode(const Values& state) const {
  if (!is_state(game_, state)) return std::nullopt;
  Packed key;
  pack(std::span(state).first(game_.state.size()), key);
  return key;
}

Values ExactCodec::decode(graph::Key key) const {
  Values state(game_.state.size());
  unpack(key, state);
  return state;
}

std::optional<terms::BitField> bit_field_for(const terms::Interval& values) {
  const auto low = values.low ? terms::to_int64(*values.low) : std::nullopt;
  const auto high = values.high ? terms::to_int64(*values.high) : std::nullopt;
  if (!low || !high || *low > *high || !std::in_range<std::int32_t>(*low) ||
      !std::in_range<std::int32_t>(*high))
    return std::nullopt;
  return terms::BitField{
      {*low, *high},
      0,
      0,
      static_cast<std::uint32_t>(std::bit_width(static_cast<std::uint64_t>(*high - *low)))};
}

bool fits_machine_integers(const Game& game) {
  return !has_reals(game) && std::ranges::all_of(all_terms(game), terms::fits_machine_integers);
}

std::unique_ptr<Codec> make_codec(const Game& game) {
  if (fits_machine_integers(game)) return std::make_unique<MachineCodec>(game);
  return std::make_unique<ExactCodec>(game);
}

}  // namespace haven::model
