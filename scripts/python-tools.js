import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { ROOT, run, setUp } from './steps.js'
import { installSystemPackages } from './system-packages.js'

const PINS = join(ROOT, 'scripts/python-tools.txt')
const VENV = join(ROOT, '.cache/python-tools')
const STAMP = join(VENV, 'installed.txt')

/**
 * @param {string} code
 * @returns {boolean}
 */
function pythonRuns(code) {
  return run(['python3', '-c', code], { stdio: 'ignore' })
}

/**
 * Makes the environment of pinned Python tools, unless it is there already.
 * @returns {string} The folder of its programs.
 */
export function ensurePythonTools() {
  const programs = join(VENV, 'bin')
  const python = join(programs, 'python')
  // An environment does not survive a move, so its path is part of the stamp.
  const wanted = `${VENV}\n${readFileSync(PINS, 'utf8')}`
  if (existsSync(python) && existsSync(STAMP) && readFileSync(STAMP, 'utf8') === wanted) return programs

  if (!pythonRuns('import sys; sys.exit(sys.version_info < (3, 10))')) {
    throw new Error('This needs Python 3.10 or later, as python3 on the PATH.')
  }
  if (!pythonRuns('import ensurepip')) installSystemPackages(['python3-venv'])
  setUp(['python3', '-m', 'venv', '--clear', VENV], `Python could not make an environment in ${VENV}.`)
  setUp(
    [python, '-m', 'pip', 'install', '--quiet', '--disable-pip-version-check', '-r', PINS],
    'The Python tools could not be installed. pip gives the reason above.',
  )
  writeFileSync(STAMP, wanted)
  return programs
}
