import { constants, existsSync, mkdirSync, mkdtempSync, readFileSync } from 'node:fs'
import { cp } from 'node:fs/promises'
import { delimiter, join } from 'node:path'
import { readEnvFile } from '../../model/env-file'
import { ALL_APPS, type AppEnvironment } from '../../model/environments/app'
import type { LogEntry } from '../../model/job'
import { textOrRefuse } from '../../model/text'
import { removeTree } from '../../sources/remove-tree'
import type { RuntimeContext } from '../context'
import { takeFreePort } from '../listening/free-port'
import type { Command } from '../listening/kept-process'
import type { PackageState } from '../runtime'
import { AppFolders } from './app-folders'
import { AppProcess } from './app-process'
import type { AppSettings } from './app-settings'
import { install } from './install'
import { pointLink } from './point-link'
import { shellCommand } from './start-script'
import { linkSupplied } from './supplied'

/** All that an app gets of the server's environment. */
const INHERITED = ['LANG', 'TZ', 'TMPDIR', 'USER', 'NODE_EXTRA_CA_CERTS', 'SSL_CERT_FILE', 'SSL_CERT_DIR']

/** An installed app, with all that it needs to run. */
export interface AppTarget {
  name: string
  folder: string
  state: PackageState
  /** From `accessFor`. A trial has none. */
  access?: Record<string, string>
}

interface Installed {
  folder: string
  environment: AppEnvironment
}

/** Installs and starts apps. They are trusted code, and run with no sandbox, as tools read other apps' files. */
export class AppRuntime {
  readonly folders: AppFolders
  readonly settings: AppSettings
  /** The server's address. Null in a command. */
  hostUrl: string | null = null
  /** On a team's server: the variables with which a package's app calls the API as itself. */
  accessFor?: (packageId: string) => Promise<Record<string, string>>
  private readonly checking = new Set<AppProcess>()
  private readonly copies = new Map<string, string>()

  constructor(private readonly context: RuntimeContext) {
    this.folders = new AppFolders(context.home)
    this.settings = context.apps
  }

  get scratch(): string {
    return this.context.scratch
  }

  /** Installs a copy of `code`, which lasts until `code` is released. Throws a `Refusal`. */
  installToCheck(code: string, lock?: string | null): Promise<Installed> {
    const root = mkdtempSync(join(this.context.scratch, 'app-'))
    this.copies.set(root, code)
    return this.installIn(root, code, lock)
  }

  /** The version's folder in `APPS_DIR`, which is made when it is not there. Throws a `Refusal`. */
  async installVersion(name: string, versionId: string, code: string, lock: string | null): Promise<string> {
    const known = this.folders.versionsOf(name).get(versionId)
    if (known) {
      linkSupplied(known)
      return known
    }
    const root = mkdtempSync(join(this.context.scratch, 'app-'))
    try {
      return this.folders.add(name, versionId, (await this.installIn(root, code, lock)).folder)
    } finally {
      removeTree(root)
    }
  }

  /** The variables that users set: the shared ones, and over them the app's own. */
  variablesOf(name: string, { appVariables }: AppTarget['state']): Record<string, string> {
    const textOf = (each: string): string => {
      if (appVariables) return appVariables.get(each) ?? ''
      const file = this.folders.variablesOf(each)
      return existsSync(file) ? textOrRefuse(readFileSync(file), file, { isSecret: true }) : ''
    }
    return Object.fromEntries([ALL_APPS, name].flatMap((each) => [...readEnvFile(textOf(each)).values]))
  }

  /** All but PORT. */
  environmentOf({ name, folder, state, access }: AppTarget): Record<string, string> {
    const { apps, toes } = this.folders
    for (const path of [apps, toes]) mkdirSync(path, { recursive: true })
    const chosen = { ...this.variablesOf(name, state), ...state.secrets }
    return {
      ...Object.fromEntries(INHERITED.flatMap((key) => (process.env[key] ? [[key, process.env[key]]] : []))),
      HOME: state.homeFolder,
      ...chosen,
      PATH: this.pathFor(folder, chosen.PATH),
      APPS_DIR: apps,
      TOES_DIR: toes,
      DATA_DIR: state.dataFolder,
      TOES_URL: this.hostUrl ?? nowhere(),
      ...access,
    }
  }

  start(target: AppTarget, script: string, onOutput: (entry: LogEntry) => void): AppProcess {
    const env = this.environmentOf(target)
    const commandFor = (port: number): Command => ({
      argv: shellCommand(script),
      env: { ...env, PORT: String(port) },
      cwd: target.folder,
    })
    return new AppProcess(commandFor, this.settings, onOutput)
  }

  /** For the validator. It gets no traffic, and is ended when this runtime closes. */
  startToCheck(target: AppTarget, script: string): AppProcess {
    const app = this.start(target, script, () => {})
    this.checking.add(app)
    void app.process.gone.then(() => this.checking.delete(app))
    return app
  }

  async release(code: string): Promise<void> {
    for (const [root, original] of this.copies)
      if (original === code && this.copies.delete(root)) removeTree(root)
  }

  async close(): Promise<void> {
    for (const { process } of this.checking) process.kill()
    await Promise.all([...this.checking].map(({ process }) => process.gone))
  }

  private async installIn(root: string, code: string, lock?: string | null): Promise<Installed> {
    const folder = join(root, 'app')
    await cp(code, folder, { recursive: true, mode: constants.COPYFILE_FICLONE })
    return { folder, environment: await install(folder, this.pathFor(folder), lock) }
  }

  private pathFor(folder: string, rest = process.env.PATH || '/usr/local/bin:/usr/bin:/bin'): string {
    const programs = join(this.context.scratch, 'bin')
    for (const name of ['bun', 'bunx']) pointLink(join(programs, name), process.execPath)
    return [programs, join(folder, 'node_modules/.bin'), rest].join(delimiter)
  }
}

/** With no server, a call of the host must fail, and not reach the server of another home. */
function nowhere(): string {
  const port = takeFreePort()
  port.release()
  return `http://127.0.0.1:${port.number}`
}
