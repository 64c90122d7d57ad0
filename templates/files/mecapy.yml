version: "1"
package:
  name: "my-package"
  version: 0.1.0
  description: Stresses from a file of measured forces
  # The code works in these units. Callers may use any: 1 cm², 0.2 in².
  units: { Area: mm², Stress: MPa }
runtime:
  kind: python
functions:
  stress_table:
    handler: stresses:stress_table
    description: Divides each measured force by the area of the section
    testcases: tests/stress_table.json
    inputs:
      readings: { type: "File[csv]", description: A table with a column named force_N }
      area: { type: Area, default: 100, description: Area of the section }
    outputs:
      peak_stress: { type: Stress, description: The stress of the greatest magnitude }
      table: { type: "File[csv]", description: Each force with its stress }
quality:
  # A deploy runs the test cases, and is refused when one fails.
  validation_testcases: { on_deployment: true, fail_on_error: true }
