version: "1"

package:
  name: bench-cluster
  version: 1.0.0
  description: The jobs that the benchmarks of workers run.

runtime: { kind: python }

functions:
  sleep:
    handler: sleep:sleep
    description: Says when it began, and sleeps.
    inputs:
      ms: { type: Integer, description: How long it sleeps. }
    outputs:
      began: { type: Float, description: In epoch milliseconds. }
