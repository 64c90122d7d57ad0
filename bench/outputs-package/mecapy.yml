version: "1"

package:
  name: bench-outputs
  version: 1.0.0
  description: Outputs of any size, for the dashboard's benchmark.

runtime: { kind: python }

functions:
  table:
    handler: outputs:table
    description: A table of bolts.
    inputs: &inputs
      count: { type: Integer, description: How many rows or points. }
    outputs:
      rows: { type: "list[{name: String, force: Force, stress: Stress}]", widget: table }
  line:
    handler: outputs:line
    description: A noisy signal.
    inputs: *inputs
    outputs:
      signal: { type: Object, widget: chart_line }
