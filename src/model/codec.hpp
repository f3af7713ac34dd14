// States as keys for the explorer.
#pragma once

#include <memory>
#include <optional>
#include <span>

#include "base/pinned.hpp"
#include "graph/explorer.hpp"
#include "model/game.hpp"
#include "terms/column_program.hpp"

namespace haven::model {

using Packed = std::vector<std::uint32_t>;

class Codec : Pinned {
 public:
  virtual ~Codec() = default;

  /// Nothing if these values are no state, or one that this codec cannot hold.
  [[nodiscard]] virtual std::optional<Packed> encode(const Values& state) const = 0;
  [[nodiscard]] virtual Values decode(graph::Key key) const = 0;
};

/// Packs each variable into the bits that its range needs, or 64.
class MachineCodec final : public Codec {
 public:
  using Value = std::int64_t;
  /// Keeps a reference to `game`.
  explicit MachineCodec(const Game& game);

  [[nodiscard]] std::optional<Packed> encode(const Values& state) const override;
  [[nodiscard]] Values decode(graph::Key key) const override;

  void pack(std::span<const Value> state, Packed& key) const;
  void unpack(graph::Key key, std::span<Value> state) const;

  [[nodiscard]] graph::KeyShape shape() const;
  /// Where the state's variables are in a key, for those whose values fit 32 bits.
  [[nodiscard]] const terms::RowLayout& layout() const { return layout_; }

 private:
  struct Field {
    std::uint64_t low;
    std::size_t word;
    unsigned shift;
    /// All ones for a field of two whole words.
    std::uint64_t mask;
  };

  const Game& game_;
  std::vector<Field> fields_;
  terms::RowLayout layout_;
  std::size_t words_ = 1;
};

/// Writes out numerators and denominators of any size.
class ExactCodec final : public Codec {
 public:
  using Value = Number;
  /// Keeps a reference to `game`.
  explicit ExactCodec(const Game& game) : game_(game) {}

  [[nodiscard]] std::optional<Packed> encode(const Values& state) const override;
  [[nodiscard]] Values decode(graph::Key key) const override;

  static void pack(std::span<const Value> state, Packed& key);
  static void unpack(graph::Key key, std::span<Value> state);

 private:
  const Game& game_;
};

/// A field for these values at the start of a row, if they fit 32 bits.
std::optional<terms::BitField> bit_field_for(const terms::Interval& values);

/// Whether the game has only integers, and only constants that fit 64 bits.
bool fits_machine_integers(const Game& game);

/// The codec that the game's StateSpace uses.
std::unique_ptr<Codec> make_codec(const Game& game);

}  // namespace haven::model
