version: "1"

package:
  name: bench-step
  version: 1.0.0
  description: The step of the workflows that the benchmarks run.

runtime: { kind: python }

functions:
  increment:
    handler: step:increment
    description: Adds one.
    inputs:
      x: { type: Integer, description: Any whole number. }
    outputs:
      x: { type: Integer, description: The next. }
