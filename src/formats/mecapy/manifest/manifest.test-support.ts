import { DEFAULT_LIMITS } from '../../../model/limits'
import { PackageFiles } from '../../package-files'
import { Findings } from '../findings'
import { readManifest } from './read-manifest'

const STATIC_CHECKS = [
  'manifest_parses',
  'manifest_valid',
  'resources_valid',
  'types_supported',
  'constraints_coherent',
]

/** Reads a manifest beside empty files of these names. `said` has a line for each finding. */
export function read(text, { paths = [], limits = {} } = {}) {
  const findings = new Findings()
  const files = new PackageFiles(
    '.',
    paths.map((path) => ({ path, size: 0, executable: false })),
  )
  const manifest = readManifest(text, {
    file: 'mecapy.yml',
    files,
    limits: { ...DEFAULT_LIMITS, ...limits },
    findings,
  })
  const said = STATIC_CHECKS.map((name) => findings.check(name))
    .filter(({ status }) => status !== 'pass')
    .flatMap(({ message, details }) => (details ?? message).split('\n'))
  return { manifest, said, failed: findings.failures > 0 }
}

/** A manifest of one function, with the package on line 2, the runtime on 3 and the function on 5. */
export function manifestWith({ pkg = '', runtime = '', fn = '', entry = 'handler: "m:f"' }) {
  return [
    'version: "1"',
    `package: { name: p, version: 1.0.0, ${pkg} }`,
    `runtime: { ${runtime} }`,
    'functions:',
    `  f: { ${[entry, fn].filter(Boolean).join(', ')} }`,
  ].join('\n')
}
