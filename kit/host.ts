import { ApiClient } from '../src/client/api-client'

/** The API of the server at `url`, by default the one that started this app. */
export function hostApi(url?: string): ApiClient {
  const base = (url ?? globalThis.process?.env.TOES_URL)?.replace(/\/+$/, '')
  if (!base) {
    throw new Error(
      "TOES_URL is not set. Call Toolcrib from the app's server code, not from its page, and let Toolcrib start the app.",
    )
  }
  return new ApiClient(async (path, init) => {
    try {
      return await fetch(base + path, init)
    } catch (cause) {
      if (init.signal?.aborted) throw cause
      throw new Error(`Toolcrib does not answer at ${base}. Check that "toolcrib serve" is running.`, {
        cause,
      })
    }
  })
}
