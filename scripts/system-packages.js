import { run, setUp } from './steps.js'

/**
 * @param {string} program
 * @returns {boolean}
 */
function isOnPath(program) {
  return run(['sh', '-c', 'command -v "$0"', program], { stdio: 'ignore' })
}

/** @returns {boolean} */
function canInstall() {
  return process.getuid?.() === 0 && isOnPath('apt-get')
}

/**
 * Installs Debian packages when this is root on Debian. Anyone else is told what to install.
 * @param {string[]} names
 * @returns {void}
 */
export function installSystemPackages(names) {
  const advice = `This needs ${names.join(' and ')}. On Debian: sudo apt-get install ${names.join(' ')}`
  if (!canInstall()) throw new Error(advice)
  setUp(['apt-get', 'update', '-qq'], advice)
  setUp(['apt-get', 'install', '-y', '-qq', '--no-install-recommends', ...names], advice)
}

/**
 * The programs that the tests drive. Those for the sandbox and for containers are used on Linux only.
 * @returns {void}
 */
export function ensureTestPrograms() {
  // Elsewhere than on Debian, any Chromium will do.
  const hasBrowser = Boolean(process.env.CHROMIUM_PATH) || (!canInstall() && isOnPath('chromium'))
  const programs = {
    git: 'git',
    ...(!hasBrowser && { 'chromium-headless-shell': 'chromium-headless-shell' }),
    ...(process.platform === 'linux' && {
      bubblewrap: 'bwrap',
      podman: 'podman',
      catatonit: 'catatonit',
      'busybox-static': 'busybox',
      'docker-registry': 'docker-registry',
      postgresql: 'pg_createcluster',
      debootstrap: '/usr/sbin/debootstrap',
    }),
  }
  const missing = Object.entries(programs).flatMap(([name, program]) => (isOnPath(program) ? [] : [name]))
  if (missing.length > 0) installSystemPackages(missing)
}
