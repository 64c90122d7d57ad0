import { join } from 'node:path'
import { type CredentialStore, type Issued, secondsFromNow } from '../../store/accounts/credentials'

/** A token outlives a server that was killed by no more than this. */
const LIFE_SECONDS = 86_400
const RENEW_MS = 600_000

const PRELOAD = join(import.meta.dir, '../../../kit/team-fetch.ts')

/** The tokens of the apps that this server runs: one for each package, for as long as the server lives. */
export class AppTokens {
  private readonly issued = new Map<string, Issued>()
  private timer: Timer | undefined

  constructor(
    private readonly credentials: CredentialStore,
    private readonly onFault: (error: unknown) => void,
  ) {}

  /** What an app's process needs to call the API as itself. */
  async variablesFor(packageId: string, ownUrl: string, publicUrl: string): Promise<Record<string, string>> {
    this.timer ??= setInterval(() => this.renew().catch(this.onFault), RENEW_MS).unref()
    const token =
      this.issued.get(packageId) ??
      (await this.credentials.issue({ kind: 'app', appId: packageId, seconds: LIFE_SECONDS }))
    return {
      TOES_URL: publicUrl,
      TOOLCRIB_URL: ownUrl,
      TOOLCRIB_TOKEN: this.issued.getOrInsert(packageId, token).secret,
      BUN_OPTIONS: `"--preload=${PRELOAD}"`,
    }
  }

  async close(): Promise<void> {
    clearInterval(this.timer)
    for (const { credential } of this.issued.values())
      await this.credentials.revoke(credential.id).catch(this.onFault)
  }

  private async renew(): Promise<void> {
    for (const { credential } of this.issued.values()) {
      await this.credentials.update(credential.id, { expires_at: secondsFromNow(LIFE_SECONDS) })
    }
  }
}
