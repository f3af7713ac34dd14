from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent.parent
TANK = ROOT / "encodings/water-tank.hv"

# The wind takes her over the edge from beyond 4.
EDGE = """
var x: real
init x == 0
safe -5 <= x <= 5
player0 push(u: -2.0..2.0) { x += u }
player1 wind(d: -1.0..1.0) { x += d }
"""

# After a request she must serve within a few moves, and no variable tells how many are left.
DEADLINE = """
var asked, served: bool
init not asked and not served
guarantee always (asked -> eventually within 4 served)
player0 idle { asked = false; served = false }
player0 serve { asked = false; served = true }
player1 ask(now: bool) { asked = now; served = false }
"""

# Whoever decides this has proved Collatz's conjecture.
ENDLESS = """
var n: int
init n > 0
reach n == 1
player0 halve when n % 2 == 0 { n = n / 2 }
player0 triple when n % 2 == 1 { n = 3 * n + 1 }
player1 wait {}
"""
