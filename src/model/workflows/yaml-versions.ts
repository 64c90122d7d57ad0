import { Refusal } from '../refusal'
import { quote } from '../wording'
import type { YamlEntry } from '../yaml'
import type { Lookup, Signature, WorkflowSignature } from './graph'
import { addFinding } from './report'
import type { YamlForm } from './yaml-form'

/** Finds what a file names. A null version is the newest. Each throws a `Refusal` that says why it cannot. */
export interface Resolver {
  function(wanted: { package: string; version: string | null; name: string }): Promise<Signature>
  workflow(wanted: { slug: string; version: number | null }): Promise<WorkflowSignature>
  /** The id of the saved workflow that has the file's slug, which the file must not contain. */
  workflowId?(slug: string): Promise<string | undefined>
}

// A package or a workflow may have its owner before it, as in `acme/bolts@1.2.0/preload`.
const FUNCTION = /^((?:[^@/\s]+\/)?[^@/\s]+)(?:@([^/\s]+))?\/([^/]+)$/
const WORKFLOW = /^((?:[^@/\s]+\/)?[^@/\s]+)(?:@(\d{1,9}))?$/

/** Pins the versions that a file names. Each name is asked for once, so all its nodes get the same. */
export class FileVersions {
  private readonly functions = new Map<string, Signature>()
  private readonly workflows = new Map<string, WorkflowSignature>()
  private readonly asked = new Map<string, Promise<Signature>>()
  readonly lookup: Lookup = {
    function: (id) => this.functions.get(id),
    workflow: (id) => this.workflows.get(id),
  }

  constructor(
    private readonly resolver: Resolver,
    private readonly form: YamlForm,
  ) {}

  /** `entry` is the `function` or `workflow` of the node. */
  async pin(node_key: string, entry: YamlEntry): Promise<Signature | undefined> {
    const reference = this.form.text(entry) ?? ''
    const isFunction = entry.key === 'function'
    const question = `${entry.key} ${reference}`
    const answer =
      this.asked.get(question) ?? (isFunction ? this.function(reference) : this.workflow(reference))
    this.asked.set(question, answer)
    try {
      return await answer
    } catch (error) {
      if (!(error instanceof Refusal)) throw error
      const reason = `${quote(node_key)} cannot use ${quote(reference)}. ${error.message}`
      const kind = isFunction ? 'unknown_function_versions' : 'unknown_workflow_versions'
      addFinding(this.form.report, kind, { reason, node_key, line: entry.line })
      return undefined
    }
  }

  private async function(reference: string): Promise<Signature> {
    const [, packageName, version = null, name] = FUNCTION.exec(reference) ?? []
    if (!packageName || !name)
      throw new Refusal('invalid', 'Write package/function or package@version/function.')
    const signature = await this.resolver.function({ package: packageName, version, name })
    this.functions.set(signature.id, signature)
    return signature
  }

  private async workflow(reference: string): Promise<Signature> {
    const [, slug, version] = WORKFLOW.exec(reference) ?? []
    if (!slug) throw new Refusal('invalid', 'Write its slug, or slug@version as in shaft-check@2.')
    const signature = await this.resolver.workflow({ slug, version: version ? Number(version) : null })
    this.workflows.set(signature.id, signature)
    return signature
  }
}
