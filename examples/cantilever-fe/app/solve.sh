set -eu
out=/workspace/out
cd "$MECAPY_SCRATCH"

progress() { jq -nc --argjson step "$1" --arg message "$2" '{$step, total: 3, $message}' >> $out/progress.jsonl; }
fail() {
  jq -n --arg type "$1" --arg error "$2" '{$type, $error}' > $out/_error.json
  exit 1
}

problems=$(jq -r -f /app/problems.jq /workspace/in/data.json)
[ -z "$problems" ] || fail ValueError "$problems"

# Each input becomes a variable of awk: -v span=1000 -v width=40 ...
set -- $(jq -r 'to_entries[] | "-v \(.key)=\(.value)"' /workspace/in/data.json)

progress 0 'Meshing'
awk "$@" -f /app/grid.awk -f /app/mesh.awk > beam.inp
cp beam.inp $out/artifacts/

progress 1 'Solving'
# CalculiX's exit code does not tell every failure.
ccx beam | tee beam.log
grep -q 'Job finished' beam.log && ! grep -q '\*ERROR' beam.log \
  || fail SolverError "CalculiX did not solve the model. $(grep -A 2 -m 1 '\*ERROR' beam.log)"

progress 2 'Reading the results'
awk "$@" -f /app/grid.awk -f /app/results.awk beam.dat > $out/data.json
cp beam.frd $out/files/results.frd
progress 3 'Done'
