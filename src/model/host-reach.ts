import type { Environment } from './definition'

/** The ways in which a package reaches the server's own network, each with what a refusal calls it. */
export const HOST_REACHES = {
  services: 'A service',
  apps: 'An app',
  network: 'A package with "network: true"',
  images: 'Building or pulling an image',
  git: 'A git URL',
  builds: 'A requirement that is not a wheel from the package index',
} as const

export type HostReach = keyof typeof HOST_REACHES

export const ALL_HOST_REACHES = Object.keys(HOST_REACHES) as HostReach[]

/** Names those that every user may deploy. */
export const HOST_REACH_SETTING = 'TOOLCRIB_USERS_MAY_DEPLOY'

export function whyAdministratorsOnly(reach: HostReach): string {
  const ways = `Ask one to deploy it, or to add "${reach}" to ${HOST_REACH_SETTING}.`
  return `${HOST_REACHES[reach]} reaches the server's network, so it takes an administrator. ${ways}`
}

/** How code that runs in this environment reaches the server's network, if it does. */
export function reachOfRunning(environment: Environment): HostReach | null {
  if ('network' in environment) return environment.network ? 'network' : null
  return environment.kind === 'app' ? 'apps' : 'services'
}
