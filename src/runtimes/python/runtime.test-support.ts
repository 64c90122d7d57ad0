import { temporaryFolder } from '../../../tests/support/folders'
import { DEFAULT_LIMITS } from '../../model/limits'
import { FolderBlobs } from '../../store/folder-blobs'
import { DEFAULT_APP_SETTINGS } from '../app/app-settings'
import { type RuntimeSettings, Runtimes } from '../runtimes'

export function openTestRuntime(settings: Partial<RuntimeSettings> = {}) {
  const runtime = new Runtimes({
    home: temporaryFolder(),
    scratch: temporaryFolder(),
    limits: DEFAULT_LIMITS,
    useSandbox: true,
    warmProcesses: 8,
    warmSeconds: 300,
    containers: { engine: 'off', jobs: 'sandbox' },
    apps: DEFAULT_APP_SETTINGS,
    images: new FolderBlobs(temporaryFolder(), temporaryFolder()),
    ...settings,
  })
  return { runtime, python: runtime.python, close: () => runtime.close() }
}

export function testState(secrets = {}) {
  const folders = { dataFolder: temporaryFolder(), homeFolder: temporaryFolder() }
  return { revision: crypto.randomUUID(), secrets, dependencyGroups: [], ...folders }
}
