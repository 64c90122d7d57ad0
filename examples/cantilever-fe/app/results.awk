# Reads the tip's displacements, a line of "node x y z" each.

NF == 4 && $1 ~ /^[0-9]+$/ { moved[$1] = $4 }

END {
  for (j = 0; j <= n; j++) for (k = 0; k <= n; k++) {
    if (!(node(along, j, k) in moved)) {
      print "CalculiX gave no displacement for the node " node(along, j, k) "." > "/dev/stderr"
      exit 1
    }
    deflection += share(j, k) * moved[node(along, j, k)]
  }
  bending = 4 * force * span ^ 3 / (youngs_modulus * width * height ^ 3)
  shear = 2.4 * (1 + poissons_ratio) * force * span / (youngs_modulus * width * height)
  format = "{\"deflection\": %.7g, \"beam_theory\": %.17g, \"elements\": %d}\n"
  printf format, deflection, bending + shear, along * n * n
}
