# beams works in m and Pa, and shaft-fatigue in mm, kW, rpm and MPa. The edges convert.
workflow: shaft-check
name: Drive shaft
description: Stress in a round shaft that carries a power and a pulley midway between its bearings.

inputs:
  power: { type: Power, unit: kW, default: 15 kW, label: Power }
  speed: { type: Frequency, unit: rpm, default: 1500 rpm, label: Speed }
  diameter: { type: Length, unit: mm, default: 30 mm, label: Diameter }
  span: { type: Length, unit: mm, default: 400 mm, label: Span, description: Distance between the bearings. }
  belt_pull:
    { type: Force, unit: kN, default: 2 kN, label: Belt pull, description: Of both strands together. }

nodes:
  torque:
    function: shaft-fatigue/drive_torque
    with:
      power: inputs.power
      speed: inputs.speed
  section:
    function: beams/circle
    with:
      diameter: inputs.diameter
  bending:
    function: beams/bending
    with:
      span: inputs.span
      point_load: inputs.belt_pull
      second_moment: section.second_moment
      section_modulus: section.section_modulus
    constants:
      support: simply supported
  stress:
    function: shaft-fatigue/nominal_stress
    with:
      diameter: inputs.diameter
      torque: torque.torque
      bending_moment: bending.moment

positions:
  power: [340, 44]
  speed: [340, 102]
  diameter: [12, 147]
  span: [340, 165]
  belt_pull: [340, 223]
  torque: [607, 27]
  section: [284, 281]
  bending: [607, 199]
  stress: [945, 75]
