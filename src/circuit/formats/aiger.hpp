// The AIGER format of Biere, Heljanko and Wieringa (version 1.9), as SYNTCOMP uses it (arXiv 1405.5793).
#pragma once

#include "base/text_stream.hpp"
#include "circuit/proof/certificate.hpp"

namespace haven::circuit {

/// A file's content, in the file's own literals.
struct AigerFile {
  struct Input {
    std::uint32_t literal = 0;
    std::string name = {};

    [[nodiscard]] bool is_controllable() const { return name.starts_with("controllable_"); }
    /// SYNTCOMP's checker does not ask for the underscore that its rules do.
    [[nodiscard]] bool is_controllable_for_syntcomp() const { return name.starts_with("controllable"); }
  };
  /// An output, or a bad-state property.
  struct Output {
    std::uint32_t literal = 0;
    std::string name = {};
  };
  struct Latch {
    std::uint32_t literal = 0;
    std::uint32_t next = 0;
    /// 0, 1, or `literal` for any value.
    std::uint32_t reset = 0;
    std::string name = {};
  };
  struct Gate {
    std::uint32_t literal = 0;
    std::uint32_t left = 0;
    std::uint32_t right = 0;
  };

  /// Player 0 must keep all of these at 0. Outputs beside bad-state properties mean nothing to the game.
  [[nodiscard]] const std::vector<Output>& errors() const {
    return properties.empty() ? outputs : properties;
  }

  std::uint32_t max_variable = 0;
  std::vector<Input> inputs;
  std::vector<Latch> latches;
  std::vector<Output> outputs;
  std::vector<Output> properties;
  std::vector<Gate> gates;
  /// Indices of the gates that were read, each after its operands.
  std::vector<std::uint32_t> gate_order;
};

bool looks_like_aiger(std::string_view start);

/// ASCII or binary. Throws InputError.
AigerFile read_aiger(TextStream& stream, Budget& budget);

/// For the binary format, it must be numbered as that demands, and each gate have its larger operand first.
std::string write_aiger(const AigerFile& file, bool is_binary = false);

/// About inputs that may have been meant as controls, and are none.
std::vector<std::string> warnings_about(const AigerFile& file);

Game to_game(AigerFile file);

/// The game's file with a gate in the place of each controllable input. Each control needs a function in
/// `logic`.
AigerFile with_controller(const AigerFile& file, const Aig& logic, const Controls& functions);

}  // namespace haven::circuit
