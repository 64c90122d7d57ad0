import { constants, cpSync, existsSync, lstatSync, mkdirSync, readdirSync } from 'node:fs'
import { join } from 'node:path'
import { changeEnvFile, ENV_KEY, readEnvFile } from '../../model/env-file'
import { Refusal } from '../../model/refusal'
import type { PackageState } from '../../runtimes/runtime'
import { removeTree } from '../../sources/remove-tree'
import type { Version } from '../../store/versions'
import { Masker } from '../secrets/masker'
import { PrivateFile } from '../secrets/private-file'
import { lastingFolder } from './lasting-folder'

/** Linux refuses to start a program with a longer variable. */
const LONGEST_SECRET_BYTES = 100_000

export interface MaskedState extends PackageState {
  masker: Masker
}

/** What a draft brings from the folder that it was made of. */
export interface Surroundings {
  /** A live folder keeps its `.env` and `data/` in place. */
  liveFolder?: string
  /** From the `.env` of a folder that a command runs. Held in memory only. */
  secrets?: Record<string, string>
}

export interface PackageSettings {
  dependencyGroups: string[]
  /** What the manifest said when it was last deployed. */
  archivedByManifest?: boolean
  /** Is new after each `toolcrib data` change, and with it the state's revision. */
  dataStamp?: string
}

/** Secrets, settings and lasting data: files that belong to a package, and outlive its versions. */
export class PackageStates {
  private readonly surroundings = new Map<string, Surroundings>()
  /** When this process last loaded each draft, by its id. */
  readonly attachedAt = new Map<string, number>()
  private readonly known = new WeakMap<Version, { stamp(): string; seen: string; state: MaskedState }>()

  constructor(private readonly root: string) {}

  attach(draft: Version, surroundings: Surroundings): void {
    // A folder that is served live and also run by a command stays live.
    this.surroundings.set(draft.id, {
      liveFolder: this.surroundings.get(draft.id)?.liveFolder,
      ...surroundings,
    })
    this.known.delete(draft)
    this.attachedAt.set(draft.id, Date.now())
  }

  /** For a job. `code` is the version's folder, whose `data/` fills the gaps in the lasting data. */
  ofVersion(version: Version, code: string): MaskedState {
    const known = this.known.get(version)
    if (known && known.stamp() === known.seen) return known.state
    const around = this.surroundings.get(version.id) ?? {}
    const files = [this.envFile(version.packageId, around.liveFolder), this.settingsFile(version.packageId)]
    const stamp = (): string => files.map((file) => file.stamp()).join()
    const seen = stamp()
    const state = this.read(version.packageId, around)
    const isDataInPlace = around.liveFolder && lastingFolder(around.liveFolder) === around.liveFolder
    if (version.definition.keepsData) makeFolders(state, isDataInPlace ? null : code)
    this.known.set(version, { stamp, seen, state })
    return state
  }

  /** For the validator, which must change nothing. `packageId` is null before the first deploy. */
  forChecking(packageId: string | null, around: Surroundings, code: string, scratch: string): MaskedState {
    const lasting = packageId === null ? null : this.read(packageId, around)
    const secrets = lasting?.secrets ?? this.secretsOf(null, around)
    const state = {
      revision: crypto.randomUUID(),
      secrets,
      masker: new Masker(Object.values(secrets)),
      dependencyGroups: lasting?.dependencyGroups ?? [],
      dataFolder: join(scratch, 'data'),
      // The real one, where there is one: it holds downloads that a check should not repeat.
      homeFolder: lasting && existsSync(lasting.homeFolder) ? lasting.homeFolder : join(scratch, 'home'),
    }
    makeFolders(state, code)
    return state
  }

  secretKeys(packageId: string, liveFolder?: string): string[] {
    return Object.entries(this.secretsOf(packageId, { liveFolder })).flatMap(([key, value]) =>
      value ? key : [],
    )
  }

  /** Null clears it. */
  setSecret(packageId: string, liveFolder: string | undefined, key: string, value: string | null): void {
    if (!ENV_KEY.test(key)) {
      throw new Refusal('invalid', `"${key}" cannot name a secret. Use letters, digits and _, as in API_KEY.`)
    }
    checkVariableValue(key, value)
    const file = this.envFile(packageId, liveFolder)
    file.write(changeEnvFile(file.read(), key, value))
  }

  settingsOf(packageId: string): PackageSettings {
    return { dependencyGroups: [], ...JSON.parse(this.settingsFile(packageId).read() || '{}') }
  }

  changeSettings(packageId: string, change: Partial<PackageSettings>): void {
    this.settingsFile(packageId).write(JSON.stringify({ ...this.settingsOf(packageId), ...change }))
  }

  remove(packageId: string): void {
    removeTree(join(this.root, packageId))
  }

  private read(packageId: string, around: Surroundings): MaskedState {
    const secrets = this.secretsOf(packageId, around)
    const settings = this.settingsOf(packageId)
    const dataFolder = join(this.keptIn(packageId, around.liveFolder), 'data')
    return {
      ...settings,
      revision: Bun.SHA256.hash(JSON.stringify([secrets, settings, dataFolder]), 'hex'),
      secrets,
      masker: new Masker(Object.values(secrets)),
      dataFolder,
      homeFolder: join(this.root, packageId, 'home'),
    }
  }

  private secretsOf(packageId: string | null, { liveFolder, secrets }: Surroundings): Record<string, string> {
    const text = packageId !== null || liveFolder ? this.envFile(packageId ?? '', liveFolder).read() : ''
    return { ...Object.fromEntries(readEnvFile(text).values), ...secrets }
  }

  private envFile(packageId: string, liveFolder: string | undefined): PrivateFile {
    const hasOwn = liveFolder && existsSync(join(liveFolder, '.env'))
    return new PrivateFile(join(hasOwn ? liveFolder : this.keptIn(packageId, liveFolder), '.env'))
  }

  private keptIn(packageId: string, liveFolder: string | undefined): string {
    return liveFolder ? lastingFolder(liveFolder) : join(this.root, packageId)
  }

  private settingsFile(packageId: string): PrivateFile {
    return new PrivateFile(join(this.root, packageId, 'settings.json'))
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
