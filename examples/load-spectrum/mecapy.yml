version: "1"

package:
  name: load-spectrum
  version: 1.0.0
  description: Rainflow counting and fatigue damage of a measured stress history.
  license: MIT
  tags: [fatigue, rainflow, measurements]
  resources: { tier: micro }
  units: { Stress: MPa }

runtime: { kind: python, requirements: true }

functions:
  damage:
    handler: spectrum:damage
    description: Counts the cycles of a stress history, and adds up their damage by Miner's rule.
    testcases: tests/damage.json
    inputs:
      history:
        type: File[csv,tsv,txt]
        description: A table with one sample a row, earliest first.
      column:
        type: String
        default: stress
        description: Heading of the column to read, without its unit.
      unit:
        type: literal["MPa", "Pa", "kPa", "GPa", "psi", "ksi"]
        required: false
        description: Unit of that column. Needed only when the file names none.
      decimal_mark:
        type: literal["point", "comma"]
        required: false
        description: Needed only when the numbers of the file could be read both ways.
      reference_range:
        type: Stress
        default: 71
        description: The stress range that the detail bears for two million cycles.
      slope:
        type: Float
        default: 3
        description: Exponent of the S-N curve.
    outputs:
      damage: { type: Float, description: Miner's sum for one pass of the history. Failure is expected at 1. }
      repeats_to_failure: { type: Float, description: Passes of the history until the sum reaches 1. }
      equivalent_range:
        { type: Stress, description: The constant range that does the same damage over as many cycles. }
      largest_range: { type: Stress, description: From the lowest sample to the highest. }
      cycle_count: { type: Float, description: Cycles counted. A half cycle counts as 0.5. }
      samples: { type: Integer, description: Samples read from the file. }
      cycles:
        { type: "File[csv]", description: "Range, mean, count and damage of each cycle, largest first." }

quality:
  validation_testcases: { on_deployment: true, fail_on_error: true }
