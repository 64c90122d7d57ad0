import { existsSync } from 'node:fs'
import { hostname } from 'node:os'
import { Refusal } from '../../model/refusal'
import { TEXTS, type TextRow, VARIABLES } from '../../store/package-texts'
import type { Store } from '../../store/store'
import type { Version } from '../../store/versions'
import { liveEnvFile } from './home-keeper'
import { type Edit, type Keeper, type Kept, type Surroundings, valuesOf } from './keeper'

/** A draft's surroundings, as they travel to the process that runs it. */
interface Brought {
  secrets?: Record<string, string>
  live?: { folder: string; machine: string; secrets: Record<string, string> }
}

/** Rows of the shared database, which are read again before every job. */
export class DatabaseKeeper implements Keeper {
  constructor(
    private readonly home: string,
    private readonly store: Store,
  ) {}

  async attach(draft: Version, surroundings: Surroundings): Promise<void> {
    const { texts } = this.store
    const { live = (await this.broughtBy(draft)).live, secrets } = bring(surroundings)
    const isSecret = Object.keys({ ...live?.secrets, ...secrets }).length > 0
    const text = isSecret || live ? JSON.stringify({ live, secrets }) : ''
    await texts.change({ ...TEXTS.draft(draft), isSecret }, () => text)
    await texts.change(TEXTS.inUse(draft.packageId, surroundings.liveFolder ? 'live' : 'run'), () => draft.id)
  }

  async look(version: Version): Promise<{ stamp: string; read(): Kept }> {
    const { texts } = this.store
    const { packageId, definition } = version
    const rows = await texts.rows(TEXTS.secrets(packageId), TEXTS.settings(packageId), TEXTS.draft(version))
    const variables = definition.environment.kind === 'app' ? await texts.startingWith(VARIABLES) : []
    const [secrets, settings, draft] = rows
    return {
      stamp: [...rows, ...variables].map((row) => row?.content).join('\n'),
      read: () => this.kept(secrets, settings, JSON.parse(texts.textOf(draft) || '{}'), variables),
    }
  }

  async read(packageId: string | null, around: Surroundings): Promise<Kept> {
    const { texts } = this.store
    const [secrets, settings] = packageId
      ? await texts.rows(TEXTS.secrets(packageId), TEXTS.settings(packageId))
      : []
    return this.kept(secrets, settings, bring(around), await texts.startingWith(VARIABLES))
  }

  settingsOf(packageId: string): Promise<string> {
    return this.store.texts.read(TEXTS.settings(packageId))
  }

  variablesOf(app: string): Promise<string> {
    return this.store.texts.read(TEXTS.variables(app))
  }

  async changeSecrets(packageId: string, liveFolder: string | undefined, edit: Edit): Promise<void> {
    const own = liveFolder && liveEnvFile(liveFolder)
    // The folder is then loaded again before its next job, which hands the change on.
    if (own && own.stamp() !== '') own.write(edit(own.read()))
    else await this.store.texts.change(TEXTS.secrets(packageId), edit)
  }

  changeSettings(packageId: string, edit: Edit): Promise<void> {
    return this.store.texts.change(TEXTS.settings(packageId), edit)
  }

  changeVariables(app: string, edit: Edit): Promise<void> {
    return this.store.texts.change(TEXTS.variables(app), edit)
  }

  moveVariables(app: string, to: string): Promise<void> {
    return this.store.texts.rename(TEXTS.variables(app), TEXTS.variables(to))
  }

  envStampOf(liveFolder: string): string {
    return liveEnvFile(liveFolder).stamp()
  }

  async reachData(version: Version, liveFolder: string | undefined): Promise<void> {
    const { name } = version.definition
    const { live } = liveFolder ? await this.broughtBy(version) : {}
    const { dataElsewhere } = this.store.peers
    if (dataElsewhere) {
      const message = `The lasting data of ${name} is in ${dataElsewhere}. Ask a server on that home.`
      throw new Refusal('conflict', message)
    }
    if (live && (live.machine !== hostname() || !existsSync(live.folder))) {
      const message = `${name} is served live from ${live.machine}:${live.folder}, whose data/ is not on this machine. Serve it from the home that holds lasting data, or deploy it.`
      throw new Refusal('conflict', message)
    }
    const { fetchMovedData } = await import('../keeping/moved-data')
    await fetchMovedData(this.store, this.home, version.packageId)
  }

  private async broughtBy(draft: Version): Promise<Brought> {
    return JSON.parse((await this.store.texts.read(TEXTS.draft(draft))) || '{}')
  }

  private kept(
    secrets: TextRow | undefined,
    settings: TextRow | undefined,
    brought: Brought,
    variables: TextRow[],
  ): Kept {
    const { texts } = this.store
    return {
      secrets: { ...valuesOf(texts.textOf(secrets)), ...brought.live?.secrets, ...brought.secrets },
      settings: texts.textOf(settings),
      liveFolder: brought.live?.folder,
      appVariables: new Map(variables.map((row) => [row.name.slice(VARIABLES.length), texts.textOf(row)])),
    }
  }
}

function bring({ liveFolder: folder, secrets }: Surroundings): Brought {
  if (!folder) return { secrets }
  return { secrets, live: { folder, machine: hostname(), secrets: valuesOf(liveEnvFile(folder).read()) } }
}
