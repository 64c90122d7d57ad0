import { APP_NAME } from '../../model/environments/app'
import { REMOVED, TEXTS } from '../../store/package-texts'
import type { Removal } from '../../store/removals'
import { Turns } from '../../store/turns'
import type { EngineContext } from '../context'

/** Ends a package's app, and starts none until `meanwhile` is done. */
type EndApp = (packageId: string, meanwhile: () => void) => Promise<void>

/** Carries out, in the home that holds lasting data, the removals that any process has recorded. */
export class Removals {
  private readonly turns = new Turns()
  private closed = false

  constructor(
    private readonly context: EngineContext,
    private readonly endApp: EndApp,
  ) {}

  /** Resolves when nothing is left of the packages that were removed before this call. */
  carryOut(): Promise<void> {
    return this.turns.take(() => this.round())
  }

  /** What is left waits for the next start. */
  async close(): Promise<void> {
    this.closed = true
    await this.turns.idle()
  }

  private async round(): Promise<void> {
    const { store, runtimes, states, onFault } = this.context
    const isHost = !store.peers.dataElsewhere && runtimes.app.hostUrl !== null
    if (this.closed || !store.peers.isShared || !isHost) return
    for (const { content } of await store.texts.startingWith(REMOVED)) {
      const { id, app }: Removal = JSON.parse(content)
      // A folder that cannot be deleted must not keep other apps from starting.
      await this.endApp(id, () => {
        if (app !== null && APP_NAME.test(app)) runtimes.app.folders.remove(app)
        states.remove(id)
      }).catch(onFault)
      await store.texts.change(TEXTS.removed(id), () => '')
    }
  }
}
