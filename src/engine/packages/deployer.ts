import type { PackageDefinition } from '../../model/definition'
import { Refusal } from '../../model/refusal'
import type { Report } from '../../model/report'
import type { Version } from '../../store/versions'
import { applicantOf, checkFirstRelease, packageToChange } from '../access/vet-package'
import type { EngineContext } from '../context'
import { type Asker, examine } from './examine'
import { applyNewName, checkClash, type ImportChoices } from './import-as'
import { type Snapshot, takeSnapshot } from './snapshot'
import { type Source, withCopy } from './source-copy'
import { draftLabel, releaseLabel } from './version-label'

export interface DeployOptions extends Asker, ImportChoices {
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

  async deploy(source: Source, options: DeployOptions): Promise<Deployment> {
    const { access } = this.context
    const caller = await applicantOf(this.context, options)
    await access.checkOwner(caller, options.owner)
    if (source.kind === 'git') access.checkReach(caller, 'git')
    return withCopy(this.context, source, async (folder, origin) => {
      await applyNewName(this.context, folder, options)
      const snapshot = await takeSnapshot(folder, this.context.settings.limits)
      const known = await this.findKnown(snapshot.checksum, options)
      if (!known) await checkClash(this.context, folder, options)
      const deployment = known
        ? { version: known, unchanged: true }
        : await this.addVersion(snapshot, origin, options)
      const { liveFolder, secrets } = options
      if (deployment.version.build === null) {
        await this.context.states.attach(deployment.version, liveFolder ? { liveFolder } : { secrets })
      }
      if (options.as === 'release') await this.context.watchers.deployed(deployment.version)
      return deployment
    })
  }

  private async findKnown(checksum: string, options: DeployOptions): Promise<Version | undefined> {
    if (options.as === 'live') return undefined
    const { versions } = this.context.store
    // Secrets that are lent to a draft must not reach the callers of a release with the same content.
    const lendsSecrets = options.as === 'draft' && options.secrets !== undefined
    const found = (await versions.withChecksum(checksum)).find(
      ({ owner, build }) =>
        owner === options.owner && (build === null ? options.as === 'draft' : !lendsSecrets),
    )
    const version = found && (await versions.get(found.id))
    // These files name another package than the one that they were renamed to.
    if (!version || version.definition.writtenName !== undefined) return undefined
    checkName(version.definition, options)
    await packageToChange(this.context, options, version.definition.name)
    if (options.as === 'draft') return version
    const label = releaseLabel(version.definition, checksum, await versions.releases(version.packageId))
    return label === version.version ? version : undefined
  }

  private async addVersion(snapshot: Snapshot, origin: string, options: DeployOptions): Promise<Deployment> {
    const { context } = this
    const { store, code, access } = context
    const { checksum } = snapshot
    const { owner } = options
    const isDraft = options.as !== 'release'
    const occasion = options.as === 'draft' ? 'run' : 'deploy'
    const { name, definition, ...found } = await examine(context, snapshot.folder, {
      ...options,
      occasion,
      async beforeTests(loaded) {
        checkName(loaded, options)
        const existing = await packageToChange(context, options, loaded.name)
        if (isDraft) return
        const releases = existing ? await store.versions.releases(existing.id) : []
        if (existing) releaseLabel(loaded, checksum, releases)
        if (releases.length === 0) await checkFirstRelease(context, options, loaded)
      },
    })
    if (!definition || found.report.overall === 'fail') throw new Rejection(name, found.report)
    using hold = store.blobs.hold()
    await code.save(snapshot, hold)
    // Another member may have deployed this name while the checks ran.
    const caller = await applicantOf(context, options)
    access.checkManages(
      caller,
      await store.packages.ensure(owner, definition.name, caller.user),
      definition.name,
    )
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
    if (!isNew && options.as === 'live') await store.versions.saveReport(id, found)
    const version = await store.versions.get(id)
    if (!version) throw new Refusal('conflict', `${definition.name} was removed while it was being deployed.`)
    if (options.as !== 'draft') await this.followArchived(version)
    return { version, unchanged: !isNew }
  }

  /** Only a change of the manifest's `archived` counts, so that a deploy does not undo what a user chose. */
  private async followArchived({ packageId, definition: { archived = false } }: Version): Promise<void> {
    const { states, store } = this.context
    if (archived === ((await states.settingsOf(packageId)).archivedByManifest ?? false)) return
    await store.packages.update(packageId, { is_archived: archived ? 1 : 0 })
    await states.changeSettings(packageId, { archivedByManifest: archived })
  }
}

function checkName({ name }: PackageDefinition, { expectedName }: DeployOptions): void {
  if (expectedName === undefined || name === expectedName) return
  throw new Refusal(
    'invalid',
    `This is the package "${name}", so it cannot be a version of "${expectedName}". Rename it, or deploy it by itself.`,
  )
}
