import type { PackageDefinition } from '../../model/definition'
import type { AppEnvironment } from '../../model/environments/app'
import { counted } from '../../model/wording'
import type { AppTarget } from '../../runtimes/app/app-runtime'
import { EXPOSURE_WARNING, listensBeyondLoopback } from '../../runtimes/app/exposure'
import { Findings, withLines } from '../findings'
import type { LoadContext, LoadedPackage, Tested } from '../format'
import { checkCron } from './check-cron'
import { MANIFEST, type Manifest, nameIn, parseManifest, readManifest } from './package-json'

const SHOWN_LINES = 30

/** The checks in the order of the report, each with what it says when it finds nothing. */
const CHECKS = {
  package_json_parses: 'package.json names the app and its start command.',
  dependencies_install: 'The app needs only what Toolcrib supplies.',
  app_starts: 'The app starts and is healthy.',
  listens_on_loopback: 'The app was not seen to listen beyond this machine.',
  clean_shutdown: 'The app stops when it is asked to.',
}

type AppFindings = Findings<keyof typeof CHECKS>

export async function loadApp(code: string, context: LoadContext): Promise<LoadedPackage> {
  const { limits, runtimes, deployed } = context
  const findings: AppFindings = new Findings(CHECKS)
  const written = parseManifest(code, limits)
  const manifest = written.ok ? readManifest(written.value) : written
  if (!manifest.ok) {
    for (const { path, message } of manifest.problems) {
      findings.fail('package_json_parses', { file: MANIFEST, line: Number(path) }, message)
    }
    const name = written.ok ? nameIn(written.value) : written
    return {
      name: name.ok ? name.value : null,
      checks: [findings.check('package_json_parses')],
      runnable: null,
    }
  }

  const { name, script } = manifest.value
  const installed = await findings.unlessRefused(
    'dependencies_install',
    runtimes.app.installToCheck(code, deployed?.kind === 'app' ? deployed.lock : undefined),
  )
  const count = installed?.environment.dependencies.length
  const checks = [
    findings.check('package_json_parses'),
    findings.check('dependencies_install', count ? `Installed ${counted(count, 'npm package')}.` : undefined),
  ]
  if (!installed) return { name, checks, runnable: null }
  return {
    name,
    checks,
    runnable: {
      definition: define(manifest.value, installed.environment),
      test: () => tryApp({ name, folder: installed.folder }, script, context, findings),
    },
  }
}

function define({ script, tool, ...about }: Manifest, environment: AppEnvironment): PackageDefinition {
  return {
    ...about,
    // Apps are deployed many times a day under one npm version, so they get build numbers.
    version: null,
    visibility: 'private',
    secrets: [],
    keepsData: true,
    environment,
    functions: [],
    app: { script, tool },
  }
}

/** Really starts it, with a throwaway DATA_DIR. */
async function tryApp(
  place: Omit<AppTarget, 'state'>,
  script: string,
  context: LoadContext,
  findings: AppFindings,
): Promise<Tested> {
  const { runtimes, stateOf, occasion } = context
  const state = await stateOf(place.name)
  const app = runtimes.app.startToCheck({ ...place, state }, script)
  const { process } = app
  const printed = (): string =>
    Bun.stripANSI(state.masker.mask(process.tail.text)).replaceAll(`${place.folder}/`, '')
  const tested = (...names: (keyof typeof CHECKS)[]): Tested => ({
    checks: names.map((name) => findings.check(name)),
    gate: 'refuse',
    observations: { spawn_log: printed() || null },
  })

  const failure = await app.awaitStart()
  if (failure) {
    const lines = printed().trimEnd().split('\n').slice(-SHOWN_LINES).filter(Boolean)
    const error = lines.find((line) => /^(error|\w*Error): /.test(line))
    findings.fail('app_starts', null, withLines(error ? `${failure} ${error}` : failure, lines))
    return tested('app_starts')
  }
  if (listensBeyondLoopback(process.port)) findings.warn('listens_on_loopback', null, EXPOSURE_WARNING)
  // A deploy does not wait for an app that is slow to stop.
  if (occasion !== 'validate') process.kill()
  if ((await app.stop()).killed) {
    const text = `The app was still running ${runtimes.app.settings.stopSeconds} s after SIGTERM, and was killed. Let its handler end the process.`
    findings.warn('clean_shutdown', null, text)
  }
  const result = tested(
    'app_starts',
    'listens_on_loopback',
    ...(occasion === 'validate' ? ['clean_shutdown' as const] : []),
  )
  return { ...result, checks: [...result.checks, ...(await checkCron({ ...place, state }, context))] }
}
