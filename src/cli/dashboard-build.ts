import { dirname, join, resolve } from 'node:path'
import {
  DEFAULT_BUILD_FOLDER,
  isBuiltFrom,
  PROJECT_ROOT,
  sourceFingerprint,
} from '../client/dashboard-fingerprint'
import { Refusal } from '../model/refusal'
import { canWriteIn } from '../sources/can-write'

/** The folder of an up-to-date dashboard, built first if need be: in the install, else in the home. */
export async function ensureDashboard(home: string): Promise<string> {
  const fingerprint = sourceFingerprint()
  const inHome = resolve(home, 'dashboard')
  const current = [DEFAULT_BUILD_FOLDER, inHome].find((folder) => isBuiltFrom(folder, fingerprint))
  if (current) return current

  const folder = canWriteIn(dirname(DEFAULT_BUILD_FOLDER)) ? DEFAULT_BUILD_FOLDER : inHome
  await buildInChild(folder)
  return folder
}

// In a child, so that the bundler's memory goes back to the system.
async function buildInChild(folder: string): Promise<void> {
  const child = Bun.spawn([process.execPath, join(PROJECT_ROOT, 'src/web/build.ts'), folder], {
    cwd: PROJECT_ROOT,
    stdout: 'ignore',
    stderr: 'pipe',
  })
  const [reason, code] = await Promise.all([new Response(child.stderr).text(), child.exited])
  if (code !== 0) {
    throw new Refusal(
      'invalid',
      `The dashboard could not be built in ${folder}. If a library is missing, run "npm install" in ${PROJECT_ROOT}.\n${reason.trim()}`,
    )
  }
}
