workflow: bracket-bolts
name: Bracket bolts
description: >-
  Takes the smaller of two bolt sizes if it bears the proof force, and else the larger. Then finds the worst of the
  bracket's four bolts in each load case, and its safety factor.

inputs:
  cases:
    type: list[Torsor]
    label: Load cases
    description: Force and moment at the centre of the bolts. Positive z lifts the bracket.
    default:
      - { F: [0, 0, 40 kN], M: [0, 0, 0] }
      - { F: [12 kN, 0, 0], M: [0, 0, 0] }
      - { F: [0, 0, 20 kN], M: [2 kN·m, 0, 0] }
  proof_force:
    type: Force
    unit: kN
    default: 20 kN
    label: Proof force
    description: The pull that each bolt must bear in a test, with a safety factor of 1.5.
  small_bolt: { type: Length, unit: mm, default: 10 mm, label: Smaller bolt }
  large_bolt: { type: Length, unit: mm, default: 12 mm, label: Larger bolt }

nodes:
  proof:
    function: bolted-joint/tension
    with:
      diameter: inputs.small_bolt
      force: inputs.proof_force
  small:
    kind: if
    with:
      condition: proof.passes
      value: inputs.small_bolt
  large:
    kind: if
    with:
      condition: proof.passes
      value: inputs.large_bolt
  size:
    kind: merge
    with:
      a: small.then
      b: large.else
  shares:
    function: bolted-joint/bolt_group
    for_each: [load]
    with:
      load: inputs.cases
    constants:
      positions:
        - { x: 50 mm, y: 50 mm }
        - { x: -50 mm, y: 50 mm }
        - { x: -50 mm, y: -50 mm }
        - { x: 50 mm, y: -50 mm }
  bolts:
    function: bolted-joint/combined_load
    for_each: [load]
    with:
      diameter: size.value
      load: shares.worst_load

positions:
  cases: [605, 486]
  proof_force: [12, 107]
  small_bolt: [12, 12]
  large_bolt: [335, 406]
  proof: [279, 49]
  small: [605, 86]
  large: [605, 297]
  size: [894, 214]
  shares: [875, 452]
  bolts: [1203, 330]
