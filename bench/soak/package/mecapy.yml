version: "1"

package:
  name: soak
  version: 1.0.0
  description: One function for each way that a job can go.

runtime: { kind: python }

functions:
  forked: &counting
    handler: soak_jobs:increment
    inputs:
      x: { type: Integer }
    outputs:
      x: { type: Integer }
  reused: { <<: *counting, reuse: true }
  fails: { <<: *counting, handler: "soak_jobs:fails" }
  crashes: { <<: *counting, handler: "soak_jobs:crashes" }
  crashes_reused: { <<: *counting, handler: "soak_jobs:crashes", reuse: true }
  talks: { <<: *counting, handler: "soak_jobs:talks" }
  lingers: { <<: *counting, handler: "soak_jobs:lingers" }
  overruns: { <<: *counting, handler: "soak_jobs:lingers", resources: { timeout: 1 } }
  shouts:
    handler: soak_jobs:shouts
    inputs:
      text: { type: "File[txt]" }
    outputs:
      loud: { type: "File[txt]" }
