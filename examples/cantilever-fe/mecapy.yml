version: "1"

package:
  name: cantilever-fe
  version: 1.0.0
  description: A cantilever solved by finite elements with CalculiX, beside beam theory.
  license: MIT
  tags: [finite elements, beams, container]
  resources: { tier: small }
  units: { Length: mm, Force: N, Stress: MPa }

runtime: { kind: dockerfile, dockerfile: Dockerfile, context: app }

functions:
  tip_load:
    entrypoint: [sh, /app/solve.sh]
    description: Deflection of a solid rectangular cantilever under a force at its tip.
    testcases: tests/tip-load.json
    inputs:
      span: { type: Length, description: From the clamped end to the tip. }
      width: { type: Length, description: Size across the force. }
      height: { type: Length, description: Size along the force. }
      force: { type: Force, description: Spread over the face of the tip. }
      youngs_modulus:
        { type: Stress, default: 210 GPa, label: Young's modulus, description: The default is that of steel. }
      poissons_ratio: { type: Float, default: 0.3, label: Poisson's ratio, description: From 0 to 0.45. }
      divisions:
        { type: Integer, default: 4, description: "Elements across the width and the height, from 2 to 8." }
    outputs:
      deflection: { type: Length, description: "Mean of the tip's face, by finite elements." }
      beam_theory: { type: Length, description: "The same by beam theory, with shear." }
      elements: { type: Integer, description: Bricks of the mesh. }
      results: { type: "File[frd]", description: "Displacements and stresses, for cgx or PrePoMax." }

quality:
  validation_testcases: { on_deployment: true, fail_on_error: true }
