# beams works in m and Pa, and cantilever-fe in mm and MPa. The edges convert.
workflow: beam-on-brackets
name: Beam on brackets
description: A loaded beam rests on two brackets. Python finds the force on each, and CalculiX how far it gives.

inputs:
  span: { type: Length, unit: m, default: 4 m, label: Span of the beam }
  load: { type: Force, unit: kN, default: 10 kN, label: Load, description: At midspan. }
  reach: { type: Length, unit: m, default: 0.5 m, label: Length of a bracket }

nodes:
  beam:
    function: beams/bending
    with:
      span: inputs.span
      point_load: inputs.load
  bracket:
    function: cantilever-fe/tip_load
    with:
      span: inputs.reach
      force: beam.reaction
    constants:
      width: 30 mm
      height: 50 mm
