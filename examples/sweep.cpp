// Finds the most demand that a pump can meet, by solving a game for a range of values.
#include <haven/sweep.hpp>
#include <iostream>

int main() {
  haven::SweepOptions options;
  options.text = R"(
    param DEMAND: real = 1
    var level: real
    init level == 5
    safe 0 <= level <= 10
    player0 pump { level += 3 }
    player0 wait {}
    player1 draw(amount: real) when 0 <= amount <= DEMAND { level -= amount }
  )";
  std::cout << haven::to_table(haven::sweep("tank", {{"DEMAND", "2..4:0.5"}}, options));
}
