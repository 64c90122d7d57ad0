import { fileURLToPath } from 'node:url'

/**
 * @param {string} relative
 * @returns {string}
 */
function ownFile(relative) {
  return fileURLToPath(new URL(relative, import.meta.url))
}

/**
 * What Bun is started with, ahead of the user's words. Bun takes its settings (.env, bunfig.toml,
 * tsconfig.json) from the folder that it starts in. So it starts in ours, and main.ts returns to the user's.
 * @param {string} workingFolder
 * @returns {string[]}
 */
export function bunArguments(workingFolder) {
  return [
    `--cwd=${ownFile('.')}`,
    '--no-env-file',
    '--no-install',
    ownFile('../src/cli/start.ts'),
    workingFolder,
  ]
}
