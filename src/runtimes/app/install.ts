import { existsSync, mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import type { AppEnvironment } from '../../model/environments/app'
import { Refusal } from '../../model/refusal'
import { decodeText } from '../../model/text'
import { withoutUrlCredentials } from '../../model/url-text'
import { isRecord, type Value, type Values } from '../../model/values/value'
import { removeTree } from '../../sources/remove-tree'
import { runCommand } from '../run-command'
import { withoutRegistry } from './lock-file'
import { isSupplied, linkSupplied } from './supplied'

const INSTALL_SECONDS = 600
const SHOWN_LINES = 30

/** Each could name a registry, or is replaced while the installer runs. */
const SET_ASIDE = [
  'package.json',
  '.npmrc',
  'bunfig.toml',
  'bun.lock',
  'bun.lockb',
  'package-lock.json',
  'pnpm-lock.yaml',
  'yarn.lock',
]
const INSTALLED = ['dependencies', 'optionalDependencies']
const PASSED_ON = ['overrides', 'resolutions', 'patchedDependencies', 'trustedDependencies', 'workspaces']

/** What finds the user's registry. Packages' install scripts see these, and no other variable of the server. */
const FOR_INSTALLER =
  /^(HOME|TMPDIR|XDG_\w+_HOME|npm_config_\w+|NPM_TOKEN|NODE_AUTH_TOKEN|BUN_(CONFIG|INSTALL)\w*|(https?|no|all)_proxy|NODE_EXTRA_CA_CERTS|SSL_CERT_(FILE|DIR))$/i

/**
 * Installs into a private copy of an app, whose own files stay as they are. `path` is the PATH to use, and
 * `pinned` the lock of an earlier install. Throws a `Refusal`.
 */
export async function install(folder: string, path: string, pinned?: string | null): Promise<AppEnvironment> {
  const manifest: Values = JSON.parse(textOf(folder, 'package.json') ?? '{}')
  const needs = INSTALLED.map((group) => [group, notSupplied(manifest[group])] as const)
  let found: ReturnType<typeof withoutRegistry> = null
  if (needs.some(([, group]) => Object.keys(group).length > 0)) {
    const wanted = Object.fromEntries([...needs, ...PASSED_ON.map((key) => [key, manifest[key]])])
    const lock = pinned ?? withoutRegistry(textOf(folder, 'bun.lock') ?? '')?.lock
    found = await runInstaller(folder, path, { name: 'app', ...wanted }, lock)
  }
  linkSupplied(folder)
  const { postinstall } = isRecord(manifest.scripts) ? manifest.scripts : {}
  if (typeof postinstall === 'string')
    await bun(['run', 'postinstall'], folder, path, 'The postinstall script failed')
  return {
    kind: 'app',
    summary: `Bun ${Bun.version}`,
    dependencies: found?.dependencies ?? [],
    lock: found?.lock ?? null,
  }
}

function notSupplied(group: Value | undefined): Values {
  return Object.fromEntries(
    Object.entries(isRecord(group) ? group : {}).filter(([name]) => !isSupplied(name)),
  )
}

function textOf(folder: string, name: string): string | null {
  return existsSync(join(folder, name)) ? decodeText(readFileSync(join(folder, name))) : null
}

/** It runs in the app's folder, where `file:` dependencies and patches are. */
async function runInstaller(
  folder: string,
  path: string,
  manifest: Values,
  lock: string | undefined,
): Promise<ReturnType<typeof withoutRegistry>> {
  const aside = mkdtempSync(`${folder}-aside-`)
  const present = SET_ASIDE.filter((name) => existsSync(join(folder, name)))
  for (const name of present) renameSync(join(folder, name), join(aside, name))
  try {
    writeFileSync(join(folder, 'package.json'), JSON.stringify(manifest))
    if (lock) writeFileSync(join(folder, 'bun.lock'), lock)
    const flags = ['--no-progress', '--no-env-file', '--linker=hoisted', '--save-text-lockfile']
    await bun(['install', ...flags], folder, path, 'The dependencies cannot be installed')
    return withoutRegistry(textOf(folder, 'bun.lock') ?? '')
  } finally {
    for (const name of SET_ASIDE) rmSync(join(folder, name), { force: true })
    for (const name of present) renameSync(join(aside, name), join(folder, name))
    removeTree(aside)
  }
}

async function bun(args: string[], cwd: string, PATH: string, failure: string): Promise<void> {
  const hidden = Object.keys(process.env).flatMap((name) =>
    FOR_INSTALLER.test(name) ? [] : [[name, undefined]],
  )
  const env = { ...Object.fromEntries(hidden), PATH, NO_COLOR: '1' }
  const { ok, stderr } = await runCommand([process.execPath, ...args], { seconds: INSTALL_SECONDS, cwd, env })
  if (ok) return
  // A registry's address may hold a password.
  const lines = withoutUrlCredentials(stderr).trim().split('\n').slice(-SHOWN_LINES)
  const cause = lines.find((line) => line.startsWith('error: '))?.slice('error: '.length)
  throw new Refusal('invalid', cause ? `${failure}: ${cause}` : `${failure}.`, {
    problems: lines.map((message) => ({ path: 'package.json', message })),
  })
}
