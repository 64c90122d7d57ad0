version: "1"

package:
  name: beams
  version: 1.0.0
  description: Section properties, and the stress and deflection of a single span.
  license: MIT
  tags: [beams, sections, structures]
  resources: { tier: nano }

runtime: { kind: python }

functions:
  bending:
    handler: beams:bending
    description: Stress and deflection of one span under a point load and a uniform load.
    testcases: tests/bending.json
    inputs:
      span: { type: Length, description: "Distance between the supports, or length of a cantilever." }
      point_load: { type: Force, default: 0, description: "At midspan, or at the tip of a cantilever." }
      uniform_load:
        {
          type: Float,
          unit: N/m,
          default: 0,
          description: "Along the whole span, with the beam's own weight.",
        }
      support:
        type: literal["simply supported", "cantilever", "fixed ends"]
        default: simply supported
        description: How the beam is held.
      profile:
        type: literal["IPE 100", "IPE 160", "IPE 200", "IPE 240", "IPE 300", "IPE 400"]
        default: IPE 200
        description: Used unless you give the second moment and section modulus of another section.
      second_moment: { type: Float, unit: mm⁴, required: false, description: Of another section. }
      section_modulus: { type: Float, unit: mm³, required: false, description: Of another section. }
      youngs_modulus:
        { type: Stress, default: 210 GPa, label: Young's modulus, description: The default is that of steel. }
      allowable_stress: { type: Stress, default: 160 MPa, description: Highest bending stress that passes. }
      span_ratio:
        { type: Float, default: 250, description: The deflection may be at most the span divided by this. }
    outputs:
      stress: { type: Stress, description: Highest bending stress. }
      deflection: { type: Length, description: Highest deflection. }
      passes: { type: Boolean, description: Stress and deflection are both within their limits. }
      utilisation:
        { type: Float, description: The higher of stress and deflection as a fraction of its limit. }
      moment: { type: Moment, description: Highest bending moment. }
      reaction: { type: Force, description: Force on each support. }
      section: { type: String, description: The section that was used. }

  rectangle:
    handler: sections:rectangle
    description: Properties of a solid or hollow rectangle, bent across its height.
    testcases: tests/rectangle.json
    inputs:
      width: { type: Length, description: Outer size along the bending axis. }
      height: { type: Length, description: Outer size across the bending axis. }
      wall: &wall { type: Length, required: false, description: Wall thickness. Leave empty for a solid bar. }
    outputs: &properties
      area: { type: Area, description: Area of the section. }
      second_moment: { type: Float, unit: mm⁴, description: Second moment of area about the bending axis. }
      section_modulus: { type: Float, unit: mm³, description: Elastic section modulus. }
      gyration_radius: { type: Length, description: Radius of gyration about the bending axis. }

  circle:
    handler: sections:circle
    description: Properties of a round bar or tube.
    testcases: tests/circle.json
    inputs:
      diameter: { type: Length, description: Outer diameter. }
      wall: *wall
    outputs: *properties

  i_section:
    handler: sections:i_section
    description: Properties of an I section with equal flanges, about its strong axis.
    testcases: tests/i-section.json
    inputs:
      height: { type: Length, description: Overall height. }
      width: { type: Length, description: Width of the flanges. }
      web: { type: Length, default: 6 mm, description: Thickness of the web. }
      flange: { type: Length, default: 10 mm, description: Thickness of each flange. }
      root_radius: { type: Length, default: 0, description: Radius of the fillets between web and flange. }
    outputs: *properties

quality:
  validation_testcases: { on_deployment: true, fail_on_error: true }
