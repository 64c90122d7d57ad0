END {
  solve()
  points = input["points"]
  if (points < 2 || points > 10000) refuse("The number of points must be from 2 to 10,000.")
  table = "/workspace/out/files/table.csv"
  print "radius [mm],hoop [MPa],radial [MPa],von Mises [MPa]" > table
  for (i = 0; i < points; i++) {
    r = bore + (outside - bore) * i / (points - 1)
    printf "%.15g,%.15g,%.15g,%.15g\n", r, hoop(r), radial(r), von_mises(r) > table
  }
  printf "{\"outer_hoop\": %.17g}\n", hoop(outside) > "/workspace/out/data.json"
}
