import type { Resources } from '../../model/definition'
import type { PythonEnvironment } from '../../model/environments/python'
import type { HandlerInspection } from './inspection'

export interface PythonRequest {
  /** As the author wrote it (`3.12`), or null for any. */
  version: string | null
  requirements: boolean
  network: boolean
  /** Installs only wheels from the configured index, and runs nothing of theirs outside the sandbox. */
  wheelsOnly?: boolean
}

export interface PreparedPython {
  environment: PythonEnvironment
  /** For example, that another Python version stands in for the one asked for. */
  warnings: string[]
}

/** What a format needs of the Python runtime to read a package. */
export interface PythonToolchain {
  /** Finds an interpreter and installs the requirements. Throws a `Refusal` with the installer's reason. */
  prepare(folder: string, request: PythonRequest): Promise<PreparedPython>
  /** Imports each `module:function` inside the sandbox, and reads its signature. Keyed by handler. */
  inspect(
    folder: string,
    environment: PythonEnvironment,
    handlers: { handler: string; resources: Resources }[],
    secrets: Record<string, string>,
  ): Promise<Map<string, HandlerInspection>>
}
