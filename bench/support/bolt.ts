import { join } from 'node:path'
import type { Call } from './load'

/** The package whose function every contender runs. */
export const PACKAGE_FOLDER = join(import.meta.dir, '../package')

export interface BoltInputs {
  diameter: number
  pitch: number
  force: number
}

/** Of M10 × 1.5, in m²: π / 4 × 8.5927². */
const STRESS_AREA = 57.9894754253e-6

export const isStressOf = (force: number, stress: unknown): boolean =>
  typeof stress === 'number' && Math.abs((stress * STRESS_AREA) / force - 1) < 1e-9

/** A call that sends a new force each time, so no cache can answer it, and checks the stress that comes back. */
export function checkedCall(askStress: (inputs: BoltInputs) => Promise<unknown>): Call {
  let force = 10_000
  return async (): Promise<void> => {
    const inputs = { diameter: 0.01, pitch: 0.0015, force: ++force }
    const stress = await askStress(inputs)
    const expected = inputs.force / STRESS_AREA
    if (isStressOf(inputs.force, stress)) return
    throw new Error(`${inputs.force} N should give ${expected} Pa, but gave ${JSON.stringify(stress)}.`)
  }
}
