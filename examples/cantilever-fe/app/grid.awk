# A regular grid of bricks: i runs along the span, j across the width, and k up the height.

BEGIN {
  n = divisions + 0
  # Bricks about twice as long as they are high, unless that takes too many.
  along = int(n * span / height / 2 + 0.5)
  if (along < 10) along = 10
  if (along > 100) along = 100
}

function node(i, j, k) { return (i * (n + 1) + j) * (n + 1) + k + 1 }

# The part of the tip's face that belongs to a node.
function share(j, k) { return (j % n ? 1 : 0.5) * (k % n ? 1 : 0.5) / (n * n) }
