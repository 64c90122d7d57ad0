version: "1"
package:
  name: "my-package"
  version: 0.1.0
  description: Stress in a round bar under an axial force
  # The code works in these units. Callers may use any: 0.5 in, 10 kN, 36 ksi.
  units: { Length: mm, Force: N, Stress: MPa }
runtime:
  kind: python
functions:
  axial_stress:
    handler: calculation:axial_stress
    description: Stress and safety factor of a solid round bar
    testcases: tests/axial_stress.json
    inputs:
      force: { type: Force, description: "Axial force, positive for tension" }
      diameter: { type: Length, description: Diameter of the bar }
      yield_strength: { type: Stress, default: 235, description: Yield strength of the material }
    outputs:
      stress: { type: Stress, description: Axial stress }
      safety_factor: { type: Float, description: Yield strength over stress }
quality:
  # A deploy runs the test cases, and is refused when one fails.
  validation_testcases: { on_deployment: true, fail_on_error: true }
