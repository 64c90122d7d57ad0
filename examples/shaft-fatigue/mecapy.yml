version: "1"

package:
  name: shaft-fatigue
  version: 1.0.0
  description: Torque, stress and infinite-life fatigue of a rotating steel shaft.
  license: MIT
  tags: [shafts, fatigue, drives]
  resources: { tier: nano }
  units: { Length: mm, Stress: MPa }

runtime: { kind: python }

functions:
  fatigue:
    handler: shafts:fatigue
    description: Safety of a rotating shaft against fatigue and against yield.
    testcases: tests/fatigue.json
    inputs:
      diameter: &diameter { type: Length, description: Diameter at the section that is checked. }
      bending_moment: &bending_moment
        type: Moment
        description: Bending moment at that section. Each turn of the shaft reverses its stress.
      torque: &torque { type: Moment, default: 0, description: Torque at that section. }
      torque_reverses: &torque_reverses
        type: Boolean
        default: false
        description: The torque swings fully between both directions. Otherwise it is steady.
      steel: &steel
        type: { ultimate_strength: Stress, yield_strength: Stress }
        default: { ultimate_strength: 580, yield_strength: 305 }
        description: Strengths of the steel. The default is typical of normalised C45.
      notch: &notch
        type: { bending: Float, torsion: Float }
        default: { bending: 1, torsion: 1 }
        description: Fatigue notch factors. The default is a plain shaft, with no shoulder or keyway.
      finish: &finish
        type: literal["ground", "machined", "hot-rolled", "forged"]
        default: machined
        description: Surface at that section.
      reliability: &reliability
        type: literal["50%", "90%", "99%", "99.9%"]
        default: 99%
        description: Share of shafts that reach the endurance limit.
      required_safety:
        &required_safety { type: Float, default: 1.5, description: Smallest safety factor that passes. }
    outputs:
      fatigue_safety: &fatigue_safety { type: Float, description: Safety factor on the Goodman line. }
      yield_safety: &yield_safety { type: Float, description: Yield strength over the peak von Mises stress. }
      passes: { type: Boolean, description: Both safety factors are at least the required one. }
      endurance_limit: { type: Stress, description: "Corrected for finish, size and reliability." }
      alternating_stress: { type: Stress, description: Von Mises amplitude at the notch. }
      mean_stress: { type: Stress, description: Von Mises mean at the notch. }

  select_diameter:
    handler: shafts:select_diameter
    description: The smallest of a list of diameters that passes the fatigue check.
    testcases: tests/select-diameter.json
    inputs:
      bending_moment: *bending_moment
      torque: *torque
      torque_reverses: *torque_reverses
      diameters:
        type: list[Length]
        default: [10, 15, 20, 25, 30, 40, 50, 60, 80, 100]
        description: The sizes to choose from.
      steel: *steel
      notch: *notch
      finish: *finish
      reliability: *reliability
      required_safety: *required_safety
    outputs:
      diameter: { type: Length, description: The smallest size that passes. }
      fatigue_safety: *fatigue_safety
      yield_safety: *yield_safety

  nominal_stress:
    handler: shafts:nominal_stress
    description: Stresses at the surface of a plain solid shaft.
    testcases: tests/nominal-stress.json
    inputs:
      diameter: *diameter
      torque: { type: Moment, description: Torque at that section. }
      bending_moment: { type: Moment, default: 0, description: Bending moment at that section. }
    outputs:
      von_mises: { type: Stress, description: Equivalent stress. }
      shear_stress: { type: Stress, description: From the torque. }
      bending_stress: { type: Stress, description: From the bending moment. }

  drive_torque:
    handler: shafts:drive_torque
    description: The torque that carries a power at a speed.
    testcases: tests/drive-torque.json
    inputs:
      power: { type: Power, unit: kW, description: Power that the shaft carries. }
      speed: { type: Frequency, unit: rpm, description: Speed of rotation. }
      service_factor:
        { type: Float, default: 1, description: Allowance for shocks. It multiplies the torque. }
    outputs:
      torque: { type: Moment, description: Torque with the service factor. }

quality:
  validation_testcases: { on_deployment: true, fail_on_error: true }
