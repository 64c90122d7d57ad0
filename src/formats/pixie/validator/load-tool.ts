import { readFile } from 'node:fs/promises'
import { join } from 'node:path'
import type { Project } from '../../../model/environments/service'
import { Refusal } from '../../../model/refusal'
import { runCommand } from '../../../runtimes/run-command'
import type { Target } from '../../../runtimes/runtime'
import type { LoadContext, LoadedPackage } from '../../format'
import { PackageFiles } from '../../package-files'
import { defineTool } from '../define'
import { readPyproject } from '../pyproject'
import { readToolJson, type Tool } from '../tool-json'
import { ToolFindings } from './checks'

const REQUIRED_FILES = ['tool.json', 'pyproject.toml', 'main.py']
const VERSION_SECONDS = 5

/** Checks 1 to 5, which run none of the tool's code. The first that fails ends the report. */
export async function loadTool(folder: string, context: LoadContext): Promise<LoadedPackage> {
  const { limits } = context
  const findings = new ToolFindings()
  const { checks } = findings
  const files = await findings.unlessRefused('folder_structure', PackageFiles.of(folder, limits))
  const hasManifest = files?.all.some(({ path }) => path === 'tool.json')
  const manifest = hasManifest ? readToolJson(await readFile(join(folder, 'tool.json')), limits) : null
  const { id: name = null, tool = null } = manifest ?? {}
  const failed = { name, checks, runnable: null }

  if (files) checkFiles(files, [...REQUIRED_FILES, tool?.entrypoint ?? 'main.py'], findings)
  if (!findings.conclude('folder_structure') || !files) return failed

  for (const { check, status, message } of manifest?.findings ?? []) findings[status](check, null, message)
  if (!findings.conclude('tool_json_parses') || !findings.conclude('schemas_coherent') || !tool) return failed

  const { project, problems, warnings } = readPyproject(
    await readFile(join(folder, 'pyproject.toml')),
    limits,
  )
  for (const problem of problems) findings.fail('pyproject_ok', null, problem)
  for (const warning of warnings) findings.warn('pyproject_ok', null, warning)
  if (!findings.conclude('pyproject_ok') || !project) return failed

  const target = await findings.unlessRefused(
    'venv_exists',
    install(folder, tool, project, context, findings),
  )
  if (!findings.conclude('venv_exists', `${target?.definition.environment.summary} is ready.`) || !target)
    return failed

  return {
    name,
    checks,
    runnable: {
      definition: target.definition,
      async test(_run, occasion, scope = {}) {
        const { testTool } = await import('./test-tool')
        const { masker } = await context.stateOf(tool.id)
        return testTool({ tool, target, files, context, scope, mask: (text) => masker.mask(text) }, occasion)
      },
    },
  }
}

function checkFiles(files: PackageFiles, required: string[], findings: ToolFindings): void {
  for (const path of required) {
    const alike = files.find(path)
    if (alike.ok && alike.value.path === path) continue
    const fix = alike.ok ? `Rename ${alike.value.path}: letter case counts.` : 'Every tool needs it.'
    const why = REQUIRED_FILES.includes(path) || alike.ok ? fix : 'tool.json names it as the entrypoint.'
    findings.fail('folder_structure', null, `${path} is missing. ${why}`)
  }
}

async function install(
  folder: string,
  tool: Tool,
  project: Project,
  { runtimes: { service }, stateOf, deployed }: LoadContext,
  findings: ToolFindings,
): Promise<Target> {
  const state = await stateOf(tool.id)
  const { environment, warnings } =
    deployed?.kind === 'service'
      ? { environment: deployed, warnings: [] }
      : await service.prepare(folder, project, state.dependencyGroups)
  for (const warning of warnings) findings.warn('venv_exists', null, warning)
  const definition = defineTool(tool, environment)
  const [fn] = definition.functions
  if (!fn) throw new Error('A tool has one function.')
  const target = { folder, definition, fn, state }
  const { ok, stderr } = await runCommand([await service.pythonOf(target), '--version'], {
    seconds: VERSION_SECONDS,
  })
  if (ok) return target
  throw new Refusal('invalid', `"python --version" fails in the tool's environment. ${stderr.trim()}`)
}
