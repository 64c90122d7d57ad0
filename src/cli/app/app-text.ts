import type { App } from '../../api/schemas/apps'

export const NO_SERVER = 'No server is running'
export const APP_ELSEWHERE = 'the server that holds the lasting data'

/** One line on what an app is doing after a deploy or an action. */
export function appOutcome({ name, state, url, version, stopped_by_hand, error }: App): string {
  if (stopped_by_hand) return `${name} is stopped, and stays so until "toolcrib app start ${name}".`
  if (url === null) return `${NO_SERVER}: version ${version} of ${name} starts with "toolcrib serve".`
  if (state === 'running') return `Version ${version} of ${name} is running at ${url}`
  return `${name} is ${state}. ${error ?? ''}`.trimEnd()
}

/** What a package offers, for a list. */
export function appSummary({ tool, url }: App): string {
  return `(${tool ? 'tool' : 'app'}${url ? ` at ${url}` : ''})`
}
