import { createReadStream, mkdtempSync } from 'node:fs'
import { join } from 'node:path'
import type { Image } from '../../model/environments/container'
import { Refusal } from '../../model/refusal'
import { listPackageFiles } from '../../sources/folder'
import { removeTree } from '../../sources/remove-tree'
import type { RuntimeContext } from '../context'
import type { ContainerEngine, Following } from './container-engine'
import { buildImage, type EngineImage, exportImage, pullImage, tagsOf } from './engine-images'
import { toArchive } from './image-archive'
import type { ImageStore } from './image-store'

/** Paths are relative to the package. */
export type ImageSource =
  { kind: 'dockerfile'; dockerfile: string; context: string } | { kind: 'image'; image: string }

export interface MadeImage {
  image: Image
  warning?: string
}

/** Gets an image from the engine into the store, once for each content. */
export class ImageMaker {
  private readonly making = new Map<string, Promise<MadeImage>>()
  private readonly closing = new AbortController()

  constructor(
    private readonly context: RuntimeContext,
    private readonly store: ImageStore,
    private readonly engine: () => Promise<ContainerEngine>,
  ) {}

  /** The image is held for as long as `folder` exists. */
  async make(folder: string, source: ImageSource, onLog: Following['onLog']): Promise<MadeImage> {
    const key = await this.keyOf(folder, source)
    const known = this.store.recall(key)
    if (known && (await this.store.hold(known, folder))) return { image: known }
    const made = await this.making.getOrInsertComputed(key, () =>
      this.makeAnew(key, folder, source, onLog).finally(() => this.making.delete(key)),
    )
    if (await this.store.hold(made.image, folder)) return made
    throw new Refusal('conflict', 'The image was pruned just as it was made. Try again.')
  }

  /** Ends the builds and pulls that are under way. */
  async close(): Promise<void> {
    this.closing.abort(new Refusal('busy', 'Toolcrib is stopping.'))
    await Promise.allSettled(this.making.values())
  }

  /** A build goes by its Dockerfile and context. A tag is looked up again when the package has changed. */
  private async keyOf(folder: string, source: ImageSource): Promise<string> {
    const counts = (path: string): boolean =>
      source.kind === 'image'
        ? !source.image.includes('@')
        : source.context === '.' ||
          path.startsWith(`${source.context}/`) ||
          path.startsWith(source.dockerfile)
    const named = source.kind === 'image' ? [source.image] : [source.dockerfile, source.context]
    const hasher = new Bun.SHA256().update(JSON.stringify(named))
    for (const file of await listPackageFiles(folder, this.context.limits)) {
      if (!counts(file.path)) continue
      hasher.update(JSON.stringify(file))
      for await (const chunk of createReadStream(join(folder, file.path))) hasher.update(chunk)
    }
    return hasher.digest('hex')
  }

  private async makeAnew(
    key: string,
    folder: string,
    source: ImageSource,
    onLog: Following['onLog'],
  ): Promise<MadeImage> {
    const engine = await this.engine()
    const { scratch, limits } = this.context
    const following = {
      cwd: mkdtempSync(join(scratch, 'build-')),
      limits,
      onLog,
      signal: this.closing.signal,
    }
    try {
      if (source.kind === 'image') {
        const { image: pulled, warning } = await pullImage(engine, source.image, following)
        const image = await this.keep(engine, pulled, folder, following)
        // A name on this machine alone is cheap to look up, and moves with each of its owner's builds.
        if (!pulled.isLocal && !warning) this.store.remember(key, image)
        return { image, warning }
      }
      const paths = { dockerfile: join(folder, source.dockerfile), context: join(folder, source.context) }
      const built = await buildImage(engine, paths, following)
      const image = await this.keep(engine, built, folder, following)
      // A name keeps its layers for the next build, and lets pruning find them.
      await engine.run(['tag', built.id, tagsOf(image.archive).built])
      this.store.remember(key, image)
      return { image }
    } finally {
      removeTree(following.cwd)
    }
  }

  private async keep(
    engine: ContainerEngine,
    { id, isLocal: _, ...described }: EngineImage,
    folder: string,
    { cwd, limits, onLog }: Following,
  ): Promise<Image> {
    const known = this.store.recall(id)
    if (known && (await this.store.hold(known, folder))) return { ...described, archive: known.archive }
    onLog(`Keeping the image ${described.digest}\n`)
    const exported = join(cwd, 'image.tar')
    await exportImage(engine, id, exported, limits.buildSeconds)
    const content = createReadStream(exported, { highWaterMark: 1 << 20 })
    const { sha256 } = await this.context.images.put(toArchive(content, described.workingFolder, limits))
    const image = { ...described, archive: sha256 }
    this.store.remember(id, image)
    return image
  }
}
