version: "1"

package:
  name: bolted-joint
  version: 1.0.0
  description: Static strength of ISO metric bolts, alone or in a group.
  license: MIT
  tags: [bolts, fasteners, strength]
  resources: { tier: nano }
  units: { Length: mm, Area: mm², Stress: MPa }

runtime: { kind: python }

functions:
  tension:
    handler: bolts:tension
    description: Stress and safety factor of a bolt that is pulled along its axis.
    testcases: tests/tension.json
    inputs:
      diameter: &diameter
        type: Length
        description: Nominal diameter of the thread.
      force:
        type: Force
        description: Whole tensile force on the bolt, with any preload.
      pitch: &pitch
        type: Length
        required: false
        description: Leave empty for the ISO coarse pitch of this diameter.
      grade: &grade
        type: literal["4.6", "5.6", "5.8", "6.8", "8.8", "10.9", "12.9"]
        default: "8.8"
        description: Property class, as marked on the head.
      required_safety: &required_safety
        type: Float
        default: 1.5
        description: Smallest safety factor that passes.
    outputs:
      stress: { type: Stress, description: Tensile stress on the stress area. }
      safety_factor: &safety_factor { type: Float, description: Yield strength over stress. }
      passes: &passes { type: Boolean, description: The safety factor is at least the required one. }
      yield_strength: &yield_strength { type: Stress, description: Minimum for this class and size. }
      stress_area: &stress_area { type: Area, description: Area of the threaded part that bears the load. }
      pitch: &pitch_used { type: Length, description: The pitch that was used. }

  combined_load:
    handler: bolts:combined_load
    description: Von Mises stress in a bolt under tension, shear, bending and torsion at once.
    testcases: tests/combined-load.json
    inputs:
      diameter: *diameter
      load:
        type: Torsor
        description: Force and moment on the threaded section. The bolt lies along z, and tension is positive.
      pitch: *pitch
      grade: *grade
      required_safety: *required_safety
    outputs:
      von_mises: { type: Stress, description: Equivalent stress at the worst point. }
      safety_factor: *safety_factor
      passes: *passes
      normal_stress: { type: Stress, description: From tension and bending. }
      shear_stress: { type: Stress, description: From shear and torsion. }
      yield_strength: *yield_strength
      stress_area: *stress_area
      pitch: *pitch_used

  bolt_group:
    handler: groups:bolt_group
    description: Shares a load between equal bolts in a stiff plate, and finds the one that bears most.
    testcases: tests/bolt-group.json
    inputs:
      load:
        type: Torsor
        description: Force and moment at the origin. The plate is the x-y plane, and positive z lifts it.
      positions:
        type: "list[{x: Length, y: Length}]"
        default: [{ x: 50, y: 50 }, { x: -50, y: 50 }, { x: -50, y: -50 }, { x: 50, y: -50 }]
        description: Centre of each bolt.
    outputs:
      worst_bolt:
        { type: Integer, description: "The bolt with the highest von Mises stress, counted from 1." }
      worst_load: { type: Torsor, description: "Load on that bolt, fit for combined_load." }
      tensions:
        {
          type: "list[Force]",
          description: Axial share of each bolt. A negative share presses the plates together.,
        }
      shears: { type: "list[Force]", description: Shear force on each bolt. }

quality:
  validation_testcases: { on_deployment: true, fail_on_error: true }
