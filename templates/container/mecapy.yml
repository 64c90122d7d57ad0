version: "1"
package:
  name: "my-package"
  version: 0.1.0
  description: Stress in a round bar under an axial force
  # The code works in these units. Callers may use any: 0.5 in, 10 kN, 36 ksi.
  units: { Length: mm, Force: N, Stress: MPa }
runtime:
  kind: dockerfile
  dockerfile: Dockerfile
  # Only a change in this folder, or in the Dockerfile, builds the image again.
  context: app
functions:
  axial_stress:
    entrypoint: [sh, /app/axial-stress.sh]
    description: Stress in a solid round bar
    testcases: tests/axial_stress.json
    inputs:
      force: { type: Force, description: "Axial force, positive for tension" }
      diameter: { type: Length, description: Diameter of the bar }
    outputs:
      stress: { type: Stress, description: Axial stress }
quality:
  # A deploy runs the test cases, and is refused when one fails.
  validation_testcases: { on_deployment: true, fail_on_error: true }
