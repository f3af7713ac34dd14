// A lazy controller never wants to pump. A shield overrules it just when waiting would lose.
#include <haven/match.hpp>
#include <iostream>

int main() {
  haven::Match match(haven::parse(R"(
    var level: real
    init level == 5
    safe 0 <= level <= 10
    player0 pump { level += 3 }
    player0 wait {}
    player1 draw(amount: real) when 0 <= amount <= 2.5 { level -= amount }
  )"));
  for (int round = 0; round < 5; ++round) {
    std::cout << match.play(match.is_safe("wait") ? "wait" : match.pick()) << '\n';
    match.play("draw 2");
  }
}
