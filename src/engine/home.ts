import { homedir } from 'node:os'
import { join, resolve } from 'node:path'

/** The folder that holds all state. A relative TOOLCRIB_HOME starts at `from`. */
export function homeOf(variables: Record<string, string | undefined>, from = '.'): string {
  return resolve(
    from,
    variables.TOOLCRIB_HOME?.replace(/^~(?=\/|$)/, homedir()) || join(homedir(), '.toolcrib'),
  )
}
