import { mkdtempSync } from 'node:fs'
import { basename, join } from 'node:path'
import type { PackageDefinition } from '../../model/definition'
import { Refusal } from '../../model/refusal'
import type { Report } from '../../model/report'
import { copyPackage } from '../../sources/folder'
import { cloneGit } from '../../sources/git'
import { removeTree } from '../../sources/remove-tree'
import { unpackZip } from '../../sources/zip'
import type { Version } from '../../store/versions'
import type { EngineContext } from '../context'
import { examine, type Occasion } from './examine'
import { type Snapshot, takeSnapshot } from './snapshot'
import { draftLabel, releaseLabel } from './version-label'

export type Source =
  | { kind: 'folder'; path: string }
  | { kind: 'zip'; path: string; filename: string }
  | { kind: 'git'; url: string; ref?: string; token?: string }

export interface DeployOptions {
  owner: string
  /** A `release` is numbered and becomes the newest. The others are drafts: `live` is checked as a release is. */
  as: 'release' | 'draft' | 'live'
  /** The name that the package must have. */
  expectedName?: string
}

export interface Deployment {
  version: Version
  unchanged: boolean
}

/** A package that failed a check or its gate. */
export class Rejection extends Refusal {
  constructor(
    readonly packageName: string | null,
    readonly report: Report,
  ) {
    const failed = report.checks.filter(({ status }) => status === 'fail')
    const problems = failed.map(({ name, message }) => ({ path: name, message }))
    super('invalid', `${packageName ?? 'The package'} failed its checks. ${failed[0]?.message}`, {
      problems,
      extra: { report },
    })
  }
}

/** Turns sources into versions. All work is done on a private copy, and the last step is one transaction. */
export class Deployer {
  constructor(private readonly context: EngineContext) {}

  validate(source: Source): Promise<Report> {
    return this.withCopy(source, async (folder) => (await examine(this.context, folder, 'validate')).report)
  }

  async revalidate(version: Version): Promise<Report> {
    const { code, store } = this.context
    const { report } = await examine(this.context, await code.folderOf(version.checksum), 'validate', {
      asDeployed: version.definition,
    })
    await store.versions.saveReport(version.id, report)
    return report
  }

  deploy(source: Source, options: DeployOptions): Promise<Deployment> {
    return this.withCopy(source, async (folder, origin) => {
      const snapshot = await takeSnapshot(folder, this.context.settings.limits)
      const known = await this.findKnown(snapshot.checksum, options)
      return known ? { version: known, unchanged: true } : this.addVersion(snapshot, origin, options)
    })
  }

  private async findKnown(checksum: string, options: DeployOptions): Promise<Version | undefined> {
    if (options.as === 'live') return undefined
    const { versions } = this.context.store
    const found = (await versions.withChecksum(checksum)).find(
      ({ owner, build }) => owner === options.owner && (options.as === 'draft' || build !== null),
    )
    const version = found && (await versions.get(found.id))
    if (!version) return undefined
    checkName(version.definition, options)
    if (options.as === 'draft') return version
    const label = releaseLabel(version.definition, checksum, await versions.releases(version.packageId))
    return label === version.version ? version : undefined
  }

  private async addVersion(snapshot: Snapshot, origin: string, options: DeployOptions): Promise<Deployment> {
    const { store, code } = this.context
    const { checksum } = snapshot
    const { owner } = options
    const isDraft = options.as !== 'release'
    const occasion: Occasion = options.as === 'draft' ? 'run' : 'deploy'
    const { name, definition, ...found } = await examine(this.context, snapshot.folder, occasion, {
      async beforeTests(loaded) {
        checkName(loaded, options)
        const existing = isDraft ? undefined : await store.packages.byName(owner, loaded.name)
        if (existing) releaseLabel(loaded, checksum, await store.versions.releases(existing.id))
      },
    })
    if (!definition || found.report.overall === 'fail') throw new Rejection(name, found.report)
    await code.save(snapshot)
    const { id, isNew } = await store.versions.add({
      ...found,
      owner,
      checksum,
      origin,
      definition,
      isDraft,
      label: (releases) =>
        isDraft ? draftLabel(definition, checksum) : releaseLabel(definition, checksum, releases),
    })
    if (!isNew && options.as === 'live') await store.versions.saveReport(id, found.report)
    const version = await store.versions.get(id)
    if (!version) throw new Refusal('conflict', `${definition.name} was removed while it was being deployed.`)
    return { version, unchanged: !isNew }
  }

  private async withCopy<T>(source: Source, use: (folder: string, origin: string) => Promise<T>): Promise<T> {
    const { store, runtimes } = this.context
    const staging = mkdtempSync(join(store.presence.scratch, 'source-'))
    const folder = join(staging, 'package')
    try {
      return await use(folder, await this.fetch(source, folder))
    } finally {
      await runtimes.release(folder)
      removeTree(staging)
    }
  }

  /** Gives the origin to record. */
  private async fetch(source: Source, into: string): Promise<string> {
    const { limits } = this.context.settings
    switch (source.kind) {
      case 'folder':
        await copyPackage(source.path, into, limits)
        return basename(source.path)
      case 'zip':
        await unpackZip(source.path, into, limits)
        return source.filename
      case 'git': {
        const { commit, safeUrl } = await cloneGit(source, into, limits)
        return `${safeUrl}#${commit}`
      }
    }
  }
}

function checkName({ name }: PackageDefinition, { expectedName }: DeployOptions): void {
  if (expectedName === undefined || name === expectedName) return
  throw new Refusal(
    'invalid',
    `This is the package "${name}", so it cannot be a version of "${expectedName}". Rename it, or deploy it by itself.`,
  )
}
