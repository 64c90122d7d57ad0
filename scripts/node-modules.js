import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { findBun, refuseWindows } from '../bin/find-bun.js'
import { ROOT, setUp } from './steps.js'

/** @typedef {{ version?: string, optional?: boolean, dev?: boolean }} LockedPackage */

/**
 * Whether node_modules lacks a package of the lock file, or holds another version of it.
 * @param {string} root
 * @param {boolean} withDev Whether the development tools count.
 * @returns {boolean}
 */
export function isStale(root, withDev) {
  /** @type {Record<string, LockedPackage>} */
  const locked = JSON.parse(readFileSync(join(root, 'package-lock.json'), 'utf8')).packages
  return Object.entries(locked).some(([folder, { version, optional, dev }]) => {
    if (folder === '' || (dev && !withDev)) return false
    const manifest = join(root, folder, 'package.json')
    return existsSync(manifest) ? JSON.parse(readFileSync(manifest, 'utf8')).version !== version : !optional
  })
}

/**
 * Runs `npm ci` unless node_modules is as the lock file says.
 * @param {{ withDev: boolean }} needs
 * @returns {string} The Bun binary.
 */
export function ensureNodeModules({ withDev }) {
  refuseWindows()
  if (isStale(ROOT, withDev)) {
    // `npm publish --dry-run` passes its flag on through the environment.
    const flags = ['--include=dev', '--include=optional', '--no-audit', '--no-fund', '--dry-run=false']
    // npm would warn of libraries that want a newer Node, though they run on Bun.
    setUp(
      ['npm', 'ci', ...flags, '--loglevel=error'],
      'The dependencies could not be installed. npm gives the reason above.',
    )
  }
  return findBun()
}
