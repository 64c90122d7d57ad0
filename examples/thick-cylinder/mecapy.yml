version: "1"

package:
  name: thick-cylinder
  version: 1.0.0
  description: Stresses in a thick-walled cylinder under pressure, from a shell script in a container.
  license: MIT
  tags: [pressure, cylinders, container]
  resources: { tier: nano }
  units: { Length: mm, Pressure: MPa, Stress: MPa }

runtime: { kind: dockerfile, dockerfile: Dockerfile, context: app }

functions:
  stresses:
    entrypoint: [sh, /app/run.sh, stresses]
    description: The stresses at the bore, where the von Mises stress is highest.
    testcases: tests/stresses.json
    inputs:
      inner_diameter: &inner { type: Length, description: Diameter of the bore. }
      outer_diameter: &outer { type: Length, description: Outside diameter. }
      inner_pressure: &inside { type: Pressure, description: Pressure on the bore. }
      outer_pressure: &outside { type: Pressure, default: 0, description: Pressure on the outside. }
    outputs:
      hoop: { type: Stress, description: Around the bore. Tension is positive. }
      axial: { type: Stress, description: From the pressures on the closed ends. }
      von_mises: { type: Stress, description: Equivalent stress at the bore. }

  profile:
    entrypoint: [sh, /app/run.sh, profile]
    description: The stresses through the wall, as a table.
    testcases: tests/profile.json
    inputs:
      inner_diameter: *inner
      outer_diameter: *outer
      inner_pressure: *inside
      outer_pressure: *outside
      points: { type: Integer, default: 21, description: Rows of the table. }
    outputs:
      outer_hoop: { type: Stress, description: Hoop stress on the outside. }
      table: { type: "File[csv]", description: "Hoop, radial and von Mises stress at each radius." }

quality:
  validation_testcases: { on_deployment: true, fail_on_error: true }
