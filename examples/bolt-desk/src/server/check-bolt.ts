import { type JobOutcome, ToolcribError, toolcrib } from '@toolcrib/client'

export interface Bolt {
  /** The nominal diameter in mm. */
  size: string
  grade: string
  /** With its unit. */
  force: string
}

export type Tension = JobOutcome<{
  stress: number
  safety_factor: number
  passes: boolean
  yield_strength: number
  stress_area: number
  pitch: number
}>

export async function checkBolt({ size, grade, force }: Bolt): Promise<Tension | { problem: string }> {
  try {
    // Toolcrib reads the text, so this app never parses a number or converts a unit.
    return await toolcrib.run('bolted-joint', 'tension', { diameter: `${size} mm`, grade, force })
  } catch (error) {
    if (error instanceof ToolcribError) return { problem: error.message }
    throw error
  }
}
