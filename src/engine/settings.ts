import { availableParallelism } from 'node:os'
import { resolve } from 'node:path'
import type { HostReach } from '../model/host-reach'
import { LIMIT_SETTINGS, type Limits } from '../model/limits'
import { Refusal } from '../model/refusal'
import { listed, quote } from '../model/wording'
import { type AppSettings, DEFAULT_APP_SETTINGS } from '../runtimes/app/app-settings'
import type { ContainerSettings } from '../runtimes/context'
import type { ClusterSettings } from '../store/cluster/cluster-settings'
import { MAKE_A_KEY, readStorageSettings, type StorageSettings } from '../store/storage-settings'
import { readUsersMayDeploy } from './access/access-settings'
import type { TeamSettings } from './accounts/team-settings'
import { homeOf } from './home'
import { readClusterSettings } from './jobs/cluster-settings'

export interface Settings extends StorageSettings {
  home: string
  /** Null in local mode. `serve --team` fills it in. */
  team: TeamSettings | null
  usersMayDeploy: HostReach[]
  limits: Limits
  /** How many jobs run at once. */
  concurrency: number
  cluster: ClusterSettings
  /** Opens `/metrics`, and nothing else. */
  metricsToken: string | null
  useSandbox: boolean
  containers: ContainerSettings
  apps: AppSettings
  warmProcesses: number
  warmSeconds: number
  sharedEnvironments?: string
  /** A tile server's URL template, and the credit that it asks for. Maps need neither. */
  map: { tiles: string | null; attribution: string | null }
}

type Variables = Record<string, string | undefined>

export function readSettings(variables: Variables = process.env): Settings {
  function positive(name: string, fallback: number): number {
    const text = variables[name]?.trim()
    if (!text) return fallback
    if (/^\d+(\.\d+)?$/.test(text) && Number(text) > 0) return Number(text)
    throw new Refusal(
      'invalid',
      `${name} is "${text}", but must be a number above zero, such as ${fallback}.`,
    )
  }

  /** The first choice is the default. */
  function oneOf<Choice extends string>(name: string, ...choices: [Choice, ...Choice[]]): Choice {
    const text = variables[name]?.trim().toLowerCase() || choices[0]
    const choice = choices.find((candidate) => candidate === text)
    if (choice) return choice
    throw new Refusal('invalid', `${name} is "${text}", but must be ${listed(choices.map(quote), 'or')}.`)
  }

  const tiles = variables.TOOLCRIB_MAP_TILES || null
  if (tiles && !/^https?:\/\/.*\{z\}/.test(tiles)) {
    throw new Refusal(
      'invalid',
      'TOOLCRIB_MAP_TILES must look like https://tiles.example.com/{z}/{x}/{y}.png.',
    )
  }
  const domain = variables.TOOLCRIB_APP_DOMAIN?.trim().toLowerCase() || DEFAULT_APP_SETTINGS.domain
  if (!/^([a-z0-9-]+\.)*[a-z][a-z0-9-]*$/.test(domain)) {
    throw new Refusal(
      'invalid',
      `TOOLCRIB_APP_DOMAIN is "${domain}", but must be a host name, such as apps.test.`,
    )
  }
  const metricsToken = variables.TOOLCRIB_METRICS_TOKEN?.trim() || null
  if (metricsToken && !/^[!-~]{32,}$/.test(metricsToken)) {
    throw new Refusal(
      'invalid',
      `TOOLCRIB_METRICS_TOKEN needs at least 32 ASCII characters, with no space. ${MAKE_A_KEY}.`,
    )
  }
  const limits = Object.entries(LIMIT_SETTINGS).map(([name, limit]) => [
    name,
    Math.ceil(positive(limit.variable, limit.default) * limit.scale),
  ])
  const concurrency = Math.ceil(positive('TOOLCRIB_CONCURRENCY', Math.max(4, 2 * availableParallelism())))
  return {
    home: homeOf(variables),
    ...readStorageSettings(variables),
    team: null,
    usersMayDeploy: readUsersMayDeploy(variables),
    limits: Object.fromEntries(limits) as Limits,
    concurrency,
    cluster: readClusterSettings(variables, { positive, oneOf }),
    map: { tiles, attribution: variables.TOOLCRIB_MAP_ATTRIBUTION || null },
    metricsToken,
    useSandbox: oneOf('TOOLCRIB_SANDBOX', 'on', 'off') === 'on',
    containers: {
      engine: oneOf('TOOLCRIB_CONTAINER_ENGINE', 'auto', 'podman', 'docker', 'off'),
      jobs: oneOf('TOOLCRIB_CONTAINER_JOBS', 'sandbox', 'engine'),
    },
    apps: {
      domain,
      startSeconds: positive('TOOLCRIB_APP_START_SECONDS', DEFAULT_APP_SETTINGS.startSeconds),
      checkSeconds: positive('TOOLCRIB_APP_CHECK_SECONDS', DEFAULT_APP_SETTINGS.checkSeconds),
      answerSeconds: positive('TOOLCRIB_APP_ANSWER_SECONDS', DEFAULT_APP_SETTINGS.answerSeconds),
      stopSeconds: positive('TOOLCRIB_APP_STOP_SECONDS', DEFAULT_APP_SETTINGS.stopSeconds),
      retrySeconds: positive('TOOLCRIB_APP_RETRY_SECONDS', DEFAULT_APP_SETTINGS.retrySeconds),
    },
    warmProcesses: positive('TOOLCRIB_WARM_PROCESSES', Math.max(16, 2 * concurrency)),
    sharedEnvironments: variables.TOOLCRIB_ENVIRONMENTS
      ? resolve(variables.TOOLCRIB_ENVIRONMENTS)
      : undefined,
    warmSeconds: positive('TOOLCRIB_WARM_SECONDS', 300),
  }
}
