import type { Format } from '../format'
import { editor, lintFacts } from './authoring'
import { identify, reaches } from './identity'
import { loadPackage, MANIFEST_NAMES } from './load-package'
import { testCases } from './test-cases/from-job'

/** A folder with `mecapy.yml`: functions with typed physical ports. */
export const mecapy: Format = {
  name: 'mecapy',
  marker: 'mecapy.yml',
  recognises: (names) => names.some((name) => MANIFEST_NAMES.includes(name.toLowerCase())),
  load: loadPackage,
  identify,
  reaches,
  editor,
  lintFacts,
  testCases,
}
