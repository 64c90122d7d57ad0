# Writes CalculiX's input in mm, N and MPa. It reads no more than 20 characters of a number.

function face(name, i,    j, k) {
  print "*NSET, NSET=" name
  for (j = 0; j <= n; j++) for (k = 0; k <= n; k++) print node(i, j, k) ","
}

BEGIN {
  print "*NODE, NSET=NODES"
  for (i = 0; i <= along; i++) for (j = 0; j <= n; j++) for (k = 0; k <= n; k++)
    printf "%d, %.12e, %.12e, %.12e\n", node(i, j, k), span * i / along, width * j / n, height * k / n

  # Incompatible modes, as plain bricks are too stiff in bending.
  print "*ELEMENT, TYPE=C3D8I, ELSET=BEAM"
  for (i = 0; i < along; i++) for (j = 0; j < n; j++) for (k = 0; k < n; k++) {
    printf "%d", ++element
    for (z = k; z <= k + 1; z++)
      printf ", %d, %d, %d, %d", node(i, j, z), node(i + 1, j, z), node(i + 1, j + 1, z), node(i, j + 1, z)
    print ""
  }
  face("ROOT", 0)
  face("TIP", along)

  printf "*MATERIAL, NAME=SOLID\n*ELASTIC\n%.12e, %.12e\n", youngs_modulus, poissons_ratio
  print "*SOLID SECTION, ELSET=BEAM, MATERIAL=SOLID"
  print "*BOUNDARY\nROOT, 1, 3"
  print "*STEP\n*STATIC\n*CLOAD"
  for (j = 0; j <= n; j++) for (k = 0; k <= n; k++)
    printf "%d, 3, %.12e\n", node(along, j, k), force * share(j, k)
  print "*NODE PRINT, NSET=TIP\nU\n*NODE FILE\nU\n*EL FILE\nS\n*END STEP"
}
