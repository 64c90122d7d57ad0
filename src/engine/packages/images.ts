import type { StoredBlob } from '../../store/blobs'
import { type ImageUse, imageUses } from '../../store/version-images'
import type { EngineContext } from '../context'

export async function listImages({ store }: EngineContext): Promise<(StoredBlob & { uses: ImageUse[] })[]> {
  const uses = Map.groupBy(await imageUses(store.database), ({ environment }) => environment.archive)
  return (await store.images.list()).map((image) => ({ ...image, uses: uses.get(image.sha256) ?? [] }))
}

/** A job needs no hold of its own: its version cannot be removed before it has ended. */
export function pruneImages({ store, runtimes }: EngineContext): Promise<StoredBlob[]> {
  // Ends the holds of deploys whose process died.
  store.presence.sweep()
  return runtimes.container.prune(
    async () => new Set((await imageUses(store.database)).map(({ environment }) => environment.archive)),
  )
}
