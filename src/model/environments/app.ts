import type { BaseEnvironment } from './base'

export interface AppEnvironment extends BaseEnvironment {
  kind: 'app'
  /** The installer's lock file, with no registry in it. Null when the app needs only what Toolcrib supplies. */
  lock: string | null
}

/** A long-running web process that a version offers. */
export interface AppDefinition {
  /** A shell command. */
  script: string
  /** For an app that is a tab on other apps' pages: its label, or true when that is its name. */
  tool: string | boolean
}

/** An app's name is the first part of its host name. */
export const APP_NAME = /^[a-z0-9]([a-z0-9-]{0,61}[a-z0-9])?$/
export const APP_NAME_RULE = 'up to 63 of the letters a to z and digits, with "-" between words'

/** Stands for all apps, where variables are set. */
export const ALL_APPS = '_global'

export const DEFAULT_APP_ICON = '🖥️'
