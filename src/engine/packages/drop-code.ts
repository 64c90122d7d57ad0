import { unlessOutage } from '../../store/peers'
import type { EngineContext } from '../context'

/** Its key is the checksum. */
const CODE_DROPPED = 'code dropped'

async function dropHere({ store, runtimes, code }: EngineContext, checksum: string): Promise<void> {
  const isUsed = async (): Promise<boolean> => (await store.versions.withChecksum(checksum)).length > 0
  if (await isUsed()) return
  await runtimes.release(code.pathOf(checksum))
  // The same files may have been deployed again while their processes ended.
  if (!(await isUsed())) code.evict(checksum)
}

/** Ends the warm processes of code that no version has any more, and deletes its folder, on every machine. */
export function dropUnusedCode(context: EngineContext, checksum: string): Promise<void> {
  context.store.peers.tell(CODE_DROPPED, checksum)
  return dropHere(context, checksum)
}

export function followDroppedCode(context: EngineContext): void {
  const report = unlessOutage(context.onFault)
  context.store.peers.hear(CODE_DROPPED, (checksum) => checksum && dropHere(context, checksum).catch(report))
}
