import { constants, cpSync, existsSync, lstatSync, mkdirSync, readdirSync } from 'node:fs'
import { join } from 'node:path'
import { changeEnvFile, ENV_KEY } from '../../model/env-file'
import { Refusal } from '../../model/refusal'
import type { PackageState } from '../../runtimes/runtime'
import { removeTree } from '../../sources/remove-tree'
import { isPostgres } from '../../store/dialect'
import type { Store } from '../../store/store'
import type { Version } from '../../store/versions'
import { DatabaseKeeper } from '../secrets/database-keeper'
import { HomeKeeper } from '../secrets/home-keeper'
import type { Keeper, Kept, Surroundings } from '../secrets/keeper'
import { Masker } from '../secrets/masker'
import { lastingFolder } from './lasting-folder'

export type { Surroundings }

/** Linux refuses to start a program with a longer variable. */
const LONGEST_SECRET_BYTES = 100_000

export interface MaskedState extends PackageState {
  masker: Masker
}

export interface PackageSettings {
  dependencyGroups: string[]
  /** What the manifest said when it was last deployed. */
  archivedByManifest?: boolean
  /** Changes when a user changes the lasting data, and with it the state's revision. */
  dataStamp?: string
}

const parseSettings = (text: string): PackageSettings => ({
  dependencyGroups: [],
  ...JSON.parse(text || '{}'),
})

/** Secrets, settings and lasting data: what belongs to a package, and outlives its versions. */
export class PackageStates {
  readonly keeper: Keeper
  /** When this process last loaded each draft, by its id. */
  readonly attachedAt = new Map<string, number>()
  private readonly known = new WeakMap<Version, { stamp: string; state: MaskedState }>()
  private readonly root: string

  constructor(home: string, store: Store) {
    this.root = join(home, 'packages')
    this.keeper = isPostgres(store.database) ? new DatabaseKeeper(home, store) : new HomeKeeper(home)
  }

  attach(draft: Version, surroundings: Surroundings): Promise<void> {
    this.attachedAt.set(draft.id, Date.now())
    return this.keeper.attach(draft, surroundings)
  }

  /** For a job. `code` is the version's folder, whose `data/` fills the gaps in the lasting data. */
  async ofVersion(version: Version, code: string): Promise<MaskedState> {
    const { stamp, read } = await this.keeper.look(version)
    const known = this.known.get(version)
    if (known?.stamp === stamp) return known.state
    const kept = read()
    const state = this.stateOf(version.packageId, kept)
    if (version.definition.keepsData) {
      const { liveFolder } = kept
      await this.keeper.reachData(version, liveFolder)
      makeFolders(state, liveFolder && lastingFolder(liveFolder) === liveFolder ? null : code)
    }
    this.known.set(version, { stamp, state })
    return state
  }

  /** For one who runs nothing. Its folders may not exist, or be in another home. */
  async peek(version: Version): Promise<MaskedState> {
    return this.stateOf(version.packageId, (await this.keeper.look(version)).read())
  }

  /** For the validator, which must change nothing. `packageId` is null before the first deploy. */
  async forChecking(
    packageId: string | null,
    around: Surroundings,
    code: string,
    scratch: string,
  ): Promise<MaskedState> {
    const lasting = this.stateOf(packageId ?? '', await this.keeper.read(packageId, around))
    const state = {
      ...lasting,
      revision: crypto.randomUUID(),
      dataFolder: join(scratch, 'data'),
      // The real one, where there is one: it holds downloads that a check should not repeat.
      homeFolder: packageId && existsSync(lasting.homeFolder) ? lasting.homeFolder : join(scratch, 'home'),
    }
    makeFolders(state, code)
    return state
  }

  async secretKeys(packageId: string, liveFolder?: string): Promise<string[]> {
    const { secrets } = await this.keeper.read(packageId, { liveFolder })
    return Object.entries(secrets).flatMap(([key, value]) => (value ? key : []))
  }

  /** Null clears it. */
  async setSecret(
    packageId: string,
    liveFolder: string | undefined,
    key: string,
    value: string | null,
  ): Promise<void> {
    if (!ENV_KEY.test(key)) {
      throw new Refusal('invalid', `"${key}" cannot name a secret. Use letters, digits and _, as in API_KEY.`)
    }
    checkVariableValue(key, value)
    await this.keeper.changeSecrets(packageId, liveFolder, (text) => changeEnvFile(text, key, value))
  }

  async settingsOf(packageId: string): Promise<PackageSettings> {
    return parseSettings(await this.keeper.settingsOf(packageId))
  }

  changeSettings(packageId: string, change: Partial<PackageSettings>): Promise<void> {
    return this.keeper.changeSettings(packageId, (text) =>
      JSON.stringify({ ...parseSettings(text), ...change }),
    )
  }

  /** Its folder in this home. In a shared database, its rows went with the package's own. */
  remove(packageId: string): void {
    removeTree(join(this.root, packageId))
  }

  private stateOf(packageId: string, { secrets, liveFolder, appVariables, ...kept }: Kept): MaskedState {
    const settings = parseSettings(kept.settings)
    const dataFolder = join(liveFolder ? lastingFolder(liveFolder) : join(this.root, packageId), 'data')
    // Workers have different homes, and must share the results that they cache. Two packages with the same files
    // must still not share a warm process.
    const place = this.keeper instanceof HomeKeeper ? dataFolder : (liveFolder ?? packageId)
    return {
      ...settings,
      revision: Bun.SHA256.hash(JSON.stringify([secrets, settings, place]), 'hex'),
      secrets,
      appVariables,
      masker: new Masker(Object.values(secrets)),
      dataFolder,
      homeFolder: join(this.root, packageId, 'home'),
    }
  }
}

export function checkVariableValue(key: string, value: string | null): void {
  if (value?.includes('\0') || Buffer.byteLength(value ?? '') > LONGEST_SECRET_BYTES) {
    throw new Refusal('invalid', `${key} must be text of at most 100,000 bytes, with no NUL character.`)
  }
}

function makeFolders({ dataFolder, homeFolder }: PackageState, code: string | null): void {
  for (const folder of [dataFolder, homeFolder]) mkdirSync(folder, { recursive: true, mode: 0o700 })
  if (code && existsSync(join(code, 'data'))) copyMissing(join(code, 'data'), dataFolder)
}

/** A tool may have put a link where a shipped file or folder belongs. It counts as there, and is not followed. */
function copyMissing(from: string, to: string): void {
  if (!lstatSync(from).isDirectory()) return
  for (const entry of readdirSync(from, { withFileTypes: true })) {
    const [source, target] = [join(from, entry.name), join(to, entry.name)]
    const present = lstatSync(target, { throwIfNoEntry: false })
    if (!present) cpSync(source, target, { recursive: true, mode: constants.COPYFILE_FICLONE })
    else if (present.isDirectory()) copyMissing(source, target)
  }
}
