import { existsSync, lstatSync, readlinkSync } from 'node:fs'
import { runCommand } from './run-command'

export interface Mount {
  source: string
  target: string
  writable?: boolean
}

export interface SandboxPlan {
  mounts: Mount[]
  /** Shown as `/tmp` and `/dev/shm`: on disk, so that it cannot be used to hold memory past the limit. */
  temporary: string
  workingFolder: string
  network: boolean
  /** An image's unpacked files, shown in place of the system's. Its mount points must exist, and hold no link. */
  image?: string
  /** A descriptor from which bubblewrap reads `variableArguments`. */
  variablesFrom?: number
}

export type SandboxSupport = { available: true; program: string } | { available: false; reason: string }

const SYSTEM_FOLDERS = ['/usr', '/bin', '/sbin', '/lib', '/lib32', '/lib64', '/nix/store']
const SYSTEM_FILES = [
  '/etc/ld.so.cache',
  '/etc/alternatives',
  '/etc/localtime',
  '/etc/fonts',
  '/sys/devices/system/cpu',
]
const NETWORK_FILES = [
  '/etc/resolv.conf',
  '/etc/hosts',
  '/etc/nsswitch.conf',
  '/etc/ssl/certs',
  '/etc/ssl/cert.pem',
  '/etc/pki/tls/certs',
  '/etc/pki/ca-trust',
  '/etc/ca-certificates',
]

// A process that root starts would otherwise keep its capabilities, and could undo the read-only mounts.
const ISOLATION = ['--unshare-all', '--cap-drop', 'ALL', '--die-with-parent', '--new-session']

// Under a server that root runs, the job's user owns the kernel's settings in /proc/sys.
const KERNEL = ['--proc', '/proc', '--remount-ro', '/proc', '--dev', '/dev']

const readOnlyIfPresent = (path: string): string[] => ['--ro-bind-try', path, path]

function systemMounts(): string[] {
  const folders = SYSTEM_FOLDERS.filter(existsSync).flatMap((path) =>
    lstatSync(path).isSymbolicLink() ? ['--symlink', readlinkSync(path), path] : readOnlyIfPresent(path),
  )
  return [...folders, ...SYSTEM_FILES.flatMap(readOnlyIfPresent), ...KERNEL]
}

function onSystem(network: boolean): string[] {
  return ['--as-pid-1', ...systemMounts(), ...(network ? NETWORK_FILES.flatMap(readOnlyIfPresent) : [])]
}

/** A first process ignores SIGTERM unless it has a handler, so here bubblewrap's own stays the first. */
function onImage(root: string): string[] {
  return ['--ro-bind', root, '/', ...KERNEL]
}

/**
 * Sets variables inside the sandbox alone. In bubblewrap's own environment LD_PRELOAD would act on the host,
 * and on its command line `ps` would show them.
 */
export function variableArguments(variables: Record<string, string>): string {
  const words = Object.entries(variables).flatMap(([name, value]) => {
    // It would end the value, and what follows would be read as options.
    if (`${name}${value}`.includes('\0')) {
      throw new Error(`The variable ${name} holds a NUL character, which no environment can carry.`)
    }
    return ['--setenv', name, value]
  })
  return words.map((word) => `${word}\0`).join('')
}

/** Starts a sandbox once, since an installed bubblewrap may still not be permitted to work. */
export async function probeSandbox(enabled: boolean): Promise<SandboxSupport> {
  if (!enabled) return { available: false, reason: 'TOOLCRIB_SANDBOX is off' }
  const program = Bun.which('bwrap', { PATH: process.env.PATH })
  if (!program) return { available: false, reason: 'bubblewrap (bwrap) is not installed' }
  const probe = await runCommand([program, ...ISOLATION, ...onSystem(false), '/bin/sh', '-c', ':'], {
    seconds: 20,
  })
  if (probe.ok) return { available: true, program }
  return { available: false, reason: `bubblewrap is not permitted here: ${probe.stderr.trim()}` }
}

/** The command that runs `command` with the system's programs and libraries, these mounts, and nothing else. */
export function sandboxCommand(program: string, plan: SandboxPlan, command: string[]): string[] {
  return [
    program,
    ...ISOLATION,
    ...(plan.image === undefined ? onSystem(plan.network) : onImage(plan.image)),
    ...(plan.network ? ['--share-net'] : []),
    ...(plan.variablesFrom === undefined ? [] : ['--args', String(plan.variablesFrom)]),
    ...['/tmp', '/dev/shm'].flatMap((target) => ['--bind', plan.temporary, target]),
    ...plan.mounts.flatMap(({ source, target, writable }) => [
      writable ? '--bind' : '--ro-bind',
      source,
      target,
    ]),
    ...['--remount-ro', '/dev', '--remount-ro', '/', '--chdir', plan.workingFolder, '--'],
    ...command,
  ]
}
