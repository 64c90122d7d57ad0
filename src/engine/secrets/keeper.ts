import { readEnvFile } from '../../model/env-file'
import type { Version } from '../../store/versions'

/** What a draft brings from the folder that it was made of. */
export interface Surroundings {
  /** A live folder keeps its `.env` and `data/` in place. */
  liveFolder?: string
  /** From the `.env` of a folder that a command runs. A laptop holds them in memory only. */
  secrets?: Record<string, string>
}

/** What is kept for a package, as one of its versions sees it. */
export interface Kept {
  secrets: Record<string, string>
  /** JSON, or empty. */
  settings: string
  liveFolder?: string
  /** The text of each app's variables, by its name. Absent where they are files. */
  appVariables?: Map<string, string>
}

export type Edit = (text: string) => string

/** Where secrets, settings and apps' variables are: files in a laptop's home, or rows that machines share. */
export interface Keeper {
  attach(draft: Version, surroundings: Surroundings): Promise<void>
  /** Asked before every job. `stamp` changes whenever what `read` gives does. */
  look(version: Version): Promise<{ stamp: string; read(): Kept }>
  /** `packageId` is null before the first deploy. */
  read(packageId: string | null, around: Surroundings): Promise<Kept>
  settingsOf(packageId: string): Promise<string>
  variablesOf(app: string): Promise<string>
  changeSecrets(packageId: string, liveFolder: string | undefined, edit: Edit): Promise<void>
  changeSettings(packageId: string, edit: Edit): Promise<void>
  changeVariables(app: string, edit: Edit): Promise<void>
  moveVariables(app: string, to: string): Promise<void>
  /** Changes when a live folder must be loaded again for the sake of its `.env`. */
  envStampOf(liveFolder: string): string
  /** Refuses where a version's lasting data is out of reach, and fetches what a move left for it. */
  reachData(version: Version, liveFolder: string | undefined): Promise<void>
}

export const valuesOf = (envText: string): Record<string, string> =>
  Object.fromEntries(readEnvFile(envText).values)
