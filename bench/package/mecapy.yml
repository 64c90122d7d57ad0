version: "1"

package:
  name: bench-bolt
  version: 1.0.0
  description: The function that the benchmarks call.

runtime: { kind: python }

functions:
  forked:
    handler: bolt:stress
    description: Tensile stress in a bolt.
    inputs: &inputs
      diameter: { type: Length, description: Nominal diameter. }
      pitch: { type: Length, description: Pitch of the thread. }
      force: { type: Force, description: Tensile force. }
    outputs: &outputs
      stress: { type: Stress, description: Stress on the stress area. }
  reused:
    handler: bolt:stress
    description: The same, with jobs that share a process.
    reuse: true
    inputs: *inputs
    outputs: *outputs
