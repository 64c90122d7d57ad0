import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { AppFolders } from '../../runtimes/app/app-folders'
import type { Version } from '../../store/versions'
import { lastingFolder } from '../packages/lasting-folder'
import { type Edit, type Keeper, type Kept, type Surroundings, valuesOf } from './keeper'
import { PrivateFile } from './private-file'

const change = async (file: PrivateFile, edit: Edit): Promise<void> => file.write(edit(file.read()))

/** Files that only their owner may read, beside each package's lasting data. */
export class HomeKeeper implements Keeper {
  private readonly surroundings = new Map<string, Surroundings & { stamp: string }>()
  private readonly apps: AppFolders

  constructor(private readonly home: string) {
    this.apps = new AppFolders(home)
  }

  async attach(draft: Version, surroundings: Surroundings): Promise<void> {
    // A folder that is served live and also run by a command stays live.
    const liveFolder = this.surroundings.get(draft.id)?.liveFolder
    this.surroundings.set(draft.id, { liveFolder, ...surroundings, stamp: crypto.randomUUID() })
  }

  async look({ id, packageId }: Version): Promise<{ stamp: string; read(): Kept }> {
    const around = this.surroundings.get(id)
    const env = this.envFile(packageId, around?.liveFolder)
    return {
      stamp: `${around?.stamp} ${env.stamp()} ${this.settingsFile(packageId).stamp()}`,
      read: () => this.kept(packageId, around ?? {}),
    }
  }

  async read(packageId: string | null, around: Surroundings): Promise<Kept> {
    return this.kept(packageId, around)
  }

  async settingsOf(packageId: string): Promise<string> {
    return this.settingsFile(packageId).read()
  }

  async variablesOf(app: string): Promise<string> {
    return new PrivateFile(this.apps.variablesOf(app)).read()
  }

  changeSecrets(packageId: string, liveFolder: string | undefined, edit: Edit): Promise<void> {
    return change(this.envFile(packageId, liveFolder), edit)
  }

  changeSettings(packageId: string, edit: Edit): Promise<void> {
    return change(this.settingsFile(packageId), edit)
  }

  changeVariables(app: string, edit: Edit): Promise<void> {
    return change(new PrivateFile(this.apps.variablesOf(app)), edit)
  }

  /** Their file goes with the app's folders. */
  async moveVariables(): Promise<void> {}

  /** Each job looks at the file itself. */
  envStampOf(): string {
    return ''
  }

  async reachData(): Promise<void> {}

  private kept(packageId: string | null, { liveFolder, secrets }: Surroundings): Kept {
    const text = packageId !== null || liveFolder ? this.envFile(packageId ?? '', liveFolder).read() : ''
    const settings = packageId === null ? '' : this.settingsFile(packageId).read()
    return { secrets: { ...valuesOf(text), ...secrets }, settings, liveFolder }
  }

  private envFile(packageId: string, liveFolder: string | undefined): PrivateFile {
    return liveFolder
      ? liveEnvFile(liveFolder)
      : new PrivateFile(join(this.home, 'packages', packageId, '.env'))
  }

  private settingsFile(packageId: string): PrivateFile {
    return new PrivateFile(join(this.home, 'packages', packageId, 'settings.json'))
  }
}

export function liveEnvFile(liveFolder: string): PrivateFile {
  const own = join(liveFolder, '.env')
  return new PrivateFile(existsSync(own) ? own : join(lastingFolder(liveFolder), '.env'))
}
