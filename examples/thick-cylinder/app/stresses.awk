END {
  solve()
  format = "{\"hoop\": %.17g, \"axial\": %.17g, \"von_mises\": %.17g}\n"
  printf format, hoop(bore), axial, von_mises(bore) > "/workspace/out/data.json"
}
