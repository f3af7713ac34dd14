// A lazy controller never wants to pump. A shield overrules it just when waiting would lose.
#include <haven/shield.hpp>
#include <iostream>

int main() {
  const haven::Shield shield(haven::parse(R"(
    var level: real
    init level == 5
    safe 0 <= level <= 10
    player0 pump { level += 3 }
    player0 wait {}
    player1 draw(amount: real) when 0 <= amount <= 2.5 { level -= amount }
  )"));
  const haven::Shield::Move wait = shield.move("wait");
  double level = 5;
  for (int round = 0; round < 5; ++round) {
    const auto move = shield.correct({level}, wait);
    if (!move) return 1;
    std::cout << shield.moves()[move->kind].name << '\n';
    level += (move->kind == wait.kind ? 0 : 3) - 2;
  }
}
