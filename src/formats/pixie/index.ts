import type { Format } from '../format'
import { editor, lintFacts } from './authoring'
import { testCases } from './fixtures/from-job'
import { identify, screenArchive } from './sharing'
import { loadTool } from './validator/load-tool'

/** A folder with `tool.json`: a small FastAPI service with rich inputs and outputs. */
export const pixie: Format = {
  name: 'pixie',
  marker: 'tool.json',
  // With the other two of its files, it is a tool that lacks its tool.json.
  recognises: (names) =>
    names.some((name) => name.toLowerCase() === 'tool.json') ||
    (names.includes('pyproject.toml') && names.includes('main.py')),
  load: loadTool,
  identify,
  reaches: async () => ['services'],
  editor,
  lintFacts,
  screenArchive,
  testCases,
}
